// Vectors in segments: their stored part with its approximate index, and the search for the nearest. The folder is
// loaded only when an index holds vectors, so other code imports nothing from it but types.
import { floatsOf, shapeOfPart } from '../document/vector.js';
import type { PartEntries, PartKind, PartTarget } from '../segment/reading/part-kind.js';
import { faultOfPart } from './check-part.js';
import { findNeighbours } from './find-neighbours.js';
import type { VectorLayout } from './layout.js';
import { mergeParts } from './merge-parts.js';
import type { FindNeighbours } from './neighbours.js';
import { SegmentVectors } from './segment-vectors.js';
import { CHUNK_BYTES } from './stored-part.js';
import { writePart } from './write-part.js';

export type { Haystack, Neighbour } from './neighbours.js';

/** The kind of part that holds vectors, and searches them. */
export interface VectorKind extends PartKind<VectorLayout> {
  readonly findNeighbours: FindNeighbours;
}

/** Bytes that did not come through `vectorPart`, and are no vector of the shape that the name states, are left out. */
function build({ docs, bytes }: PartEntries, target: PartTarget): Promise<VectorLayout> {
  const shape = shapeOfPart(target.name) ?? { metric: 'l2', dimensions: 1 };
  const kept = [...docs.keys()].filter((i) => bytes[i].length === 4 * shape.dimensions);
  const perChunk = Math.ceil(CHUNK_BYTES / (4 * shape.dimensions));
  function* read(): Iterable<Float32Array[]> {
    for (let from = 0; from < kept.length; from += perChunk) {
      yield kept.slice(from, from + perChunk).map((i) => floatsOf(bytes[i]));
    }
  }
  return writePart({ shape, docs: Int32Array.from(kept, (i) => docs[i]), read }, target);
}

/** What the engine's table of kinds loads. */
export const VECTORS: VectorKind = {
  build,
  merge: mergeParts,
  async check(part, report) {
    const fault = await faultOfPart(part);
    if (fault) report(fault);
  },
  read: (segment, layout, doc, loader) => SegmentVectors.of(segment, layout).vector(doc, loader),
  findNeighbours,
};
