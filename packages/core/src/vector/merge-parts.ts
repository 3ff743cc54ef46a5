import type { PartTarget } from '../segment/reading/part-kind.js';
import type { VectorLayout } from './layout.js';
import { readClusters, readDocs, readMembers, readRows, type VectorPart } from './stored-part.js';
import { writePart, type Rows } from './write-part.js';

/** Centres are kept until the segment has grown or shrunk by this factor since they were found. */
const MOST_DRIFT = 2.5;

/** A source, with each row's document in the merged segment, or -1. */
interface Source {
  readonly part: VectorPart;
  readonly newDocs: Int32Array;
  readonly liveDocs: Int32Array;
}

/** Writes the live vectors of some parts as one. */
export async function mergeParts(parts: readonly VectorPart[], target: PartTarget): Promise<VectorLayout | undefined> {
  const sources: Source[] = [];
  for (const part of parts) {
    const newDocs = (await readDocs(part)).map((doc) => part.renumbered[doc]);
    sources.push({ part, newDocs, liveDocs: newDocs.filter((doc) => doc >= 0) });
    if (target.file.due) await target.file.rest();
  }
  const docs = new Int32Array(sources.reduce((count, { liveDocs }) => count + liveDocs.length, 0));
  sources.reduce((at, { liveDocs }) => (docs.set(liveDocs, at), at + liveDocs.length), 0);
  if (docs.length === 0) return undefined;
  async function* read(): AsyncIterable<Float32Array[]> {
    for (const { part, newDocs } of sources) yield* readRows(part, (row) => newDocs[row] >= 0);
  }
  return writePart({ shape: parts[0].layout, docs, read, kept: await keptClustering(sources, docs, target) }, target);
}

/** The largest source's clustering, if it still suits the whole. Its own rows then need no search for their centre. */
async function keptClustering(
  sources: readonly Source[],
  docs: Int32Array,
  { file }: PartTarget,
): Promise<Rows['kept']> {
  const largest = sources.reduce((a, b) => (b.liveDocs.length > a.liveDocs.length ? b : a));
  const { part, newDocs, liveDocs } = largest;
  const layout = part.layout.clusters;
  if (!layout) return undefined;
  const { trainedOn } = layout;
  const suits =
    docs.length <= MOST_DRIFT * Math.min(trainedOn, liveDocs.length) && trainedOn <= MOST_DRIFT * docs.length;
  if (!suits) return undefined;
  const clusters = await readClusters(part, layout);
  const byOldRow = new Int32Array(newDocs.length);
  for (let cluster = 0; cluster < layout.count; cluster++) {
    for (const row of await readMembers(part, clusters, cluster)) byOldRow[row] = cluster;
    if (file.due) await file.rest();
  }
  const clusterOf = new Int32Array(docs.length).fill(-1);
  for (let old = 0, row = docs.indexOf(liveDocs[0]); old < newDocs.length; old++) {
    if (newDocs[old] >= 0) clusterOf[row++] = byOldRow[old];
  }
  return { clustering: { frame: clusters.frame, centres: clusters.centres, trainedOn }, clusterOf };
}
