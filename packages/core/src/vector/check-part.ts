import { vectorFault } from '../document/vector.js';
import { Pace } from '../store/pace.js';
import { Codes } from './codes.js';
import { fineCodeBytes, FineCoder } from './fine-codes.js';
import { codeBlockBytes, LANES } from './kernels.js';
import type { ClustersLayout } from './layout.js';
import { readClusters, readDocs, readMembers, readRows, type VectorPart } from './stored-part.js';

/** The first thing that is wrong with a part, as the rest of a sentence about it. */
export async function faultOfPart(part: VectorPart): Promise<string | undefined> {
  const { layout, segment } = part;
  const docs = await readDocs(part);
  if (docs.length !== layout.count || (!layout.docs && layout.count !== segment.size)) {
    return `has ${layout.count} vectors for ${layout.docs ? docs.length : segment.size} documents`;
  }
  if (!docs.every((doc, row) => doc > (docs[row - 1] ?? -1) && doc < segment.size)) {
    return 'has vectors out of order, or of documents that are not there';
  }
  const pace = new Pace();
  let row = 0;
  for await (const vectors of readRows(part, () => true)) {
    for (const vector of vectors) {
      const fault = vectorFault(vector, layout);
      if (fault) return `has a vector for document ${docs[row]} that ${fault}`;
      row++;
    }
    if (pace.due) await pace.rest();
  }
  return layout.clusters && faultOfIndex(part, layout.clusters, pace);
}

/** Every row must be in one cluster, under the codes that its vector gives there. */
async function faultOfIndex(part: VectorPart, layout: ClustersLayout, pace: Pace): Promise<string | undefined> {
  const { count, metric } = part.layout;
  const clusters = await readClusters(part, layout);
  const { frame, centres } = clusters;
  const clusterOf = new Int32Array(count).fill(-1);
  for (let cluster = 0; cluster < layout.count; cluster++) {
    for (const row of await readMembers(part, clusters, cluster)) {
      if (clusterOf[row] !== -1) return `lists row ${row} in two clusters, or has no such row`;
      clusterOf[row] = cluster;
    }
    if (pace.due) await pace.rest();
  }
  if (clusterOf.includes(-1)) return `lists row ${clusterOf.indexOf(-1)} in no cluster`;

  const codes = new Codes(count, frame.width, metric);
  const [point, centre] = [new Float32Array(frame.width), new Float32Array(frame.width)];
  const [coder, fineBytes] = [new FineCoder(frame.width), fineCodeBytes(frame.width)];
  let row = 0;
  for await (const vectors of readRows(part, () => true)) {
    const fine = await part.read([layout.fine + row * fineBytes, vectors.length * fineBytes]);
    for (const [i, vector] of vectors.entries()) {
      frame.place(vector, point);
      if (Buffer.compare(coder.code(point), fine.subarray(i * fineBytes, (i + 1) * fineBytes)) !== 0) {
        return `has a fine code for row ${row} that its vector does not give`;
      }
      centres.get(clusterOf[row], centre);
      codes.set(row++, point, centre);
    }
    if (pace.due) await pace.rest();
  }
  const block = new Uint8Array(codeBlockBytes(frame.width));
  for (let cluster = 0; cluster < layout.count; cluster++) {
    const rows = Int32Array.from(await readMembers(part, clusters, cluster));
    for (let from = 0, [at] = clusters.span(cluster); from < rows.length; from += LANES, at += block.length) {
      codes.block(rows.subarray(from, from + LANES), block);
      const stored = await part.read([at, block.length]);
      if (Buffer.compare(block, stored) !== 0) return `has codes in cluster ${cluster} that its vectors do not give`;
    }
    if (pace.due) await pace.rest();
  }
  return undefined;
}
