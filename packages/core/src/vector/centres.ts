import type { Steps } from '../store/pace.js';
import { lengthOf } from './frame.js';
import { blocksFor, centreBlockBytes, LANES } from './kernels.js';
import { Workspace } from './workspace.js';

const ROUNDS = 8;
/** So many multiplications take about a millisecond. */
const WORK_PER_STEP = 4e6;

/** The centres of clusters, in the blocks that `Kernels.affinities` reads. A centre's bias is minus half its square. */
export class Centres {
  readonly count: number;
  readonly width: number;
  readonly blocks: Float32Array;

  constructor(count: number, width: number, blocks?: Float32Array) {
    this.count = count;
    this.width = width;
    this.blocks = blocks ?? new Float32Array((blocksFor(count) * centreBlockBytes(width)) / 4);
  }

  bias(cluster: number): number {
    return this.blocks[this.#start(cluster)];
  }

  get(cluster: number, point: Float32Array): void {
    for (let i = 0, at = this.#start(cluster); i < this.width; i++) point[i] = this.blocks[(at += LANES)];
  }

  set(cluster: number, point: Float32Array): void {
    let at = this.#start(cluster);
    this.blocks[at] = -(lengthOf(point) ** 2) / 2;
    for (let i = 0; i < this.width; i++) this.blocks[(at += LANES)] = point[i];
  }

  #start(cluster: number): number {
    return (cluster - (cluster % LANES)) * (1 + this.width) + (cluster % LANES);
  }
}

/** Finds the centre nearest to a point. It has a workspace of its own, since searches run between its steps. */
export class CentreFinder {
  /** How many points it can take between two pauses. */
  readonly pointsPerStep: number;
  readonly #centres: Centres;
  readonly #workspace = new Workspace();
  readonly #blocks: number;
  readonly #point: number;
  readonly #out: number;

  constructor(centres: Centres) {
    this.pointsPerStep = Math.min(128, Math.ceil(WORK_PER_STEP / centres.blocks.length));
    this.#centres = centres;
    this.#blocks = this.#workspace.reserve(centres.blocks.byteLength);
    this.#point = this.#workspace.reserve(4 * centres.width);
    this.#out = this.#workspace.reserve(4 * LANES * blocksFor(centres.count));
    this.refresh();
  }

  /** Takes in the centres again, after they have moved. */
  refresh(): void {
    this.#workspace.floats.set(this.#centres.blocks, this.#blocks >>> 2);
  }

  nearest(point: Float32Array): number {
    const { floats, kernels } = this.#workspace;
    const { count, width } = this.#centres;
    floats.set(point, this.#point >>> 2);
    kernels.affinities(this.#point, this.#blocks, blocksFor(count), width, this.#out);
    const first = this.#out >>> 2;
    let best = 0;
    for (let i = 1, most = floats[first]; i < count; i++) {
      if (floats[first + i] <= most) continue;
      most = floats[first + i];
      best = i;
    }
    return best;
  }
}

/** Centres for a sample of points, by k-means. A centre that loses all its points starts again at a random one. */
export function* trainCentres(points: readonly Float32Array[], count: number, random: () => number): Steps<Centres> {
  const width = points[0].length;
  const centres = new Centres(count, width);
  for (let cluster = 0; cluster < count; cluster++) {
    centres.set(cluster, points[Math.floor((cluster * points.length) / count)]);
    if (cluster % 64 === 0) yield;
  }
  const finder = new CentreFinder(centres);
  for (let round = 0; round < ROUNDS; round++) {
    const sums = new Float32Array(count * width);
    const sizes = new Int32Array(count);
    for (let at = 0; at < points.length; at++) {
      const point = points[at];
      const cluster = finder.nearest(point);
      sizes[cluster]++;
      for (let i = 0; i < width; i++) sums[cluster * width + i] += point[i];
      if (at % finder.pointsPerStep === 0) yield;
    }
    for (let cluster = 0; cluster < count; cluster++) {
      const mean = sums.subarray(cluster * width, (cluster + 1) * width);
      for (let i = 0; i < width; i++) mean[i] /= sizes[cluster];
      centres.set(cluster, sizes[cluster] > 0 ? mean : points[Math.floor(random() * points.length)]);
      if (cluster % 64 === 0) yield;
    }
    finder.refresh();
  }
  return centres;
}
