import { floatsOf } from '../document/vector.js';
import type { PartSource } from '../segment/reading/part-kind.js';
import { Clusters } from './clusters.js';
import { rowsOfBlocks } from './codes.js';
import type { ClustersLayout, VectorLayout } from './layout.js';

/** Rows are handed over about so many bytes at a time. */
export const CHUNK_BYTES = 2 ** 17;

/** A part as a merge or a check reads it: front to back, and past the cache. */
export type VectorPart = PartSource<VectorLayout>;

/** Each row's document. */
export async function readDocs(part: VectorPart): Promise<Int32Array> {
  const { docs, count } = part.layout;
  return docs ? new Int32Array(new Uint8Array(await part.read(docs)).buffer) : new Int32Array(count).map((_, i) => i);
}

/** The rows that `wanted` accepts, in order, some at a time. */
export async function* readRows(part: VectorPart, wanted: (row: number) => boolean): AsyncIterable<Float32Array[]> {
  const { count, dimensions, rows } = part.layout;
  const perChunk = Math.ceil(CHUNK_BYTES / (4 * dimensions));
  for (let first = 0; first < count; first += perChunk) {
    const length = Math.min(perChunk, count - first);
    const floats = floatsOf(await part.read([rows + 4 * dimensions * first, 4 * dimensions * length]));
    const vectors: Float32Array[] = [];
    for (let i = 0; i < length; i++) {
      if (wanted(first + i)) vectors.push(floats.subarray(i * dimensions, (i + 1) * dimensions));
    }
    yield vectors;
  }
}

/** The head of the approximate index. */
export async function readClusters(part: VectorPart, layout: ClustersLayout): Promise<Clusters> {
  return new Clusters(part.layout, layout, new Uint8Array(await part.read(layout.head)));
}

/** The rows of one cluster. */
export async function readMembers(part: VectorPart, clusters: Clusters, cluster: number): Promise<number[]> {
  const size = clusters.sizes[cluster];
  return size === 0 ? [] : rowsOfBlocks(await part.read(clusters.span(cluster)), clusters.frame.width).slice(0, size);
}
