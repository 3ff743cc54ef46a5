import { countsToStarts } from '../codec/int-list.js';
import { bytesOf, type VectorShape } from '../document/vector.js';
import type { PartTarget } from '../segment/reading/part-kind.js';
import type { FileWriter } from '../store/file-writer.js';
import type { Steps } from '../store/pace.js';
import { CentreFinder, trainCentres, type Centres } from './centres.js';
import { Clusters } from './clusters.js';
import { Codes } from './codes.js';
import { FineCoder } from './fine-codes.js';
import { Frame, randomNumbers, widthOf } from './frame.js';
import { codeBlockBytes, LANES } from './kernels.js';
import type { ClustersLayout, VectorLayout } from './layout.js';

/** With fewer vectors than this, comparing them all is about as quick as choosing among clusters. */
const FEWEST_CLUSTERED = 1024;
const SAMPLE_PER_CLUSTER = 128;
const MOST_SAMPLE_BYTES = 64 * 2 ** 20;

/** Where points and clusters lie. A merge may take it over from one of its sources. */
export interface Clustering {
  readonly frame: Frame;
  readonly centres: Centres;
  readonly trainedOn: number;
}

/** The vectors of a new segment. */
export interface Rows {
  readonly shape: VectorShape;
  /** Each row's document, ascending. */
  readonly docs: Int32Array;
  /** All the rows in order, some at a time. It may be called several times. */
  read(): AsyncIterable<readonly Float32Array[]> | Iterable<readonly Float32Array[]>;
  /** A clustering to keep, and each row's cluster in it, or -1 where that is not known. */
  readonly kept?: { readonly clustering: Clustering; readonly clusterOf: Int32Array } | undefined;
}

/** Writes a segment's vectors, and an approximate index of them if there are enough. Only the short codes stay in memory. */
export async function writePart(rows: Rows, { file, size }: PartTarget): Promise<VectorLayout> {
  const count = rows.docs.length;
  const clustering = count < FEWEST_CLUSTERED ? undefined : (rows.kept?.clustering ?? (await train(rows, file)));
  const docs = count < size ? await file.append(bytesOf(rows.docs)) : undefined;
  const start = file.offset;
  for await (const vectors of rows.read()) {
    for (const vector of vectors) file.out.bytes(bytesOf(vector));
    if (file.due) await file.rest();
  }
  const index =
    clustering && new IndexBuilder(clustering, rows.kept?.clusterOf ?? new Int32Array(count).fill(-1), file);
  if (index) for await (const vectors of rows.read()) await file.run(index.add(vectors));
  const { metric, dimensions } = rows.shape;
  return { metric, dimensions, count, rows: start, docs, clusters: await index?.finish() };
}

async function train({ shape, docs, read }: Rows, file: FileWriter): Promise<Clustering> {
  const width = widthOf(shape.dimensions);
  const mostSampled = Math.min(docs.length, MOST_SAMPLE_BYTES / (4 * width));
  const count = Math.floor(Math.min(2 * Math.sqrt(docs.length), mostSampled / 16));
  const random = randomNumbers(docs.length);
  const share = Math.min(mostSampled, SAMPLE_PER_CLUSTER * count) / docs.length;
  const sample: Float32Array[] = [];
  for await (const vectors of read()) {
    for (const vector of vectors) {
      if (random() >= share) continue;
      const copy = new Float32Array(width);
      copy.set(vector);
      sample.push(copy);
    }
    if (file.due) await file.rest();
  }
  const frame = await file.run(Frame.around(shape, sample));
  for (const point of sample) {
    frame.place(point, point);
    if (file.due) await file.rest();
  }
  return { frame, centres: await file.run(trainCentres(sample, count, random)), trainedOn: docs.length };
}

/** Puts each row in its cluster and codes it. Fine codes are written at once, and the others cluster by cluster at the end. */
class IndexBuilder {
  readonly #clustering: Clustering;
  readonly #clusterOf: Int32Array;
  readonly #finder: CentreFinder;
  readonly #codes: Codes;
  /** For each cluster, the sum of its points' squared distances from its centre. */
  readonly #squares: Float64Array;
  readonly #file: FileWriter;
  readonly #fine: number;
  #row = 0;

  constructor(clustering: Clustering, clusterOf: Int32Array, file: FileWriter) {
    const { frame, centres } = clustering;
    this.#file = file;
    this.#fine = file.offset;
    this.#clustering = clustering;
    this.#clusterOf = clusterOf;
    this.#finder = new CentreFinder(centres);
    this.#codes = new Codes(clusterOf.length, frame.width, frame.shape.metric);
    this.#squares = new Float64Array(centres.count);
  }

  *add(vectors: readonly Float32Array[]): Steps {
    const { frame, centres } = this.#clustering;
    const [point, centre] = [new Float32Array(frame.width), new Float32Array(frame.width)];
    const coder = new FineCoder(frame.width);
    for (const vector of vectors) {
      const row = this.#row++;
      frame.place(vector, point);
      this.#file.out.bytes(coder.code(point));
      if (this.#clusterOf[row] < 0) this.#clusterOf[row] = this.#finder.nearest(point);
      const cluster = this.#clusterOf[row];
      centres.get(cluster, centre);
      this.#squares[cluster] += this.#codes.set(row, point, centre);
      if (row % this.#finder.pointsPerStep === 0) yield;
    }
  }

  async finish(): Promise<ClustersLayout> {
    const file = this.#file;
    const { frame, centres, trainedOn } = this.#clustering;
    const clusterOf = this.#clusterOf;
    const sizes = new Int32Array(centres.count);
    for (let row = 0; row < clusterOf.length; row++) sizes[clusterOf[row]]++;
    const ends = sizes.slice();
    const ordered = new Int32Array(countsToStarts(ends));
    for (let row = 0; row < clusterOf.length; row++) ordered[ends[clusterOf[row]]++] = row;

    const radii = Float32Array.from(this.#squares, (sum, cluster) => Math.sqrt(sum / (sizes[cluster] || 1)));
    const head = await file.append(Clusters.head(frame, centres, sizes, radii));
    const block = new Uint8Array(codeBlockBytes(frame.width));
    for (const [cluster, end] of ends.entries()) {
      for (let from = end - sizes[cluster]; from < end; from += LANES) {
        this.#codes.block(ordered.subarray(from, Math.min(end, from + LANES)), block);
        file.out.bytes(block);
        if (file.due) await file.rest();
      }
    }
    return { count: centres.count, trainedOn, unit: frame.unit, fine: this.#fine, head };
  }
}
