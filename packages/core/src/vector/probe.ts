import { hasBit } from '../codec/bitset.js';
import type { Loader } from '../store/loader.js';
import type { Clusters } from './clusters.js';
import { CODE_ERROR, writeTables, type TableScale } from './codes.js';
import type { FramedQuery } from './framed-query.js';
import { Heap } from './heap.js';
import { blocksFor, codeBlockBytes, LANES } from './kernels.js';
import type { Shortlist } from './shortlist.js';
import type { Workspace } from './workspace.js';

/** A vector is looked at more closely if its estimate, plus so many standard deviations, could put it among the best. */
const DOUBT = 2.5;
/** Progress is judged by at least so many of the best, since a few would say too little. */
const FEWEST_WATCHED = 64;
/** The search ends once the later half of the clusters that it has scanned gave at most this share of those. */
const LATE_SHARE = 0.04;
/** The highest products are scattered over more clusters than the nearest points are. */
const DOT_LATE_SHARE = 0.02;
const FEWEST_SCANNED = 8;
/** Under the dot product, a wide cluster is more promising than its centre, by so many standard deviations. */
const REACH = 2;
/** Otherwise a wide cluster is less so. Its points lie a radius farther out on average, and its best about half of that. */
const WIDTH_COST = 0.5;

/** A segment, with the query's tables for its codes. */
interface Probed {
  readonly query: FramedQuery;
  /** The number of its first cluster among those of all segments. */
  readonly first: number;
  readonly tables: number;
  readonly scale: TableScale;
}

/**
 * The approximate search. It scans the codes of clusters, the nearest centre of any segment first, until further
 * clusters stop adding to the best estimates. So an easy query scans few, and a hard one or one whose filter lets little
 * through scans many. The vectors that may be among the best go on to a shortlist.
 */
export class Probe {
  readonly #workspace: Workspace;
  readonly #loader: Loader;
  readonly #isDot: boolean;
  readonly #probed: Probed[] = [];
  /** The clusters that are still to scan, the most promising at hand. */
  readonly #waiting: Heap;
  /** Each cluster's centre's closeness. */
  readonly #centres: Float64Array;
  /** The best estimates, each with the turn of the cluster that gave it. */
  readonly #watched: Heap;
  readonly #k: number;
  readonly #candidates: { query: FramedQuery; row: number; estimate: number; bound: number }[] = [];
  readonly #blocks: number;
  readonly #out: number;

  constructor(queries: readonly FramedQuery[], k: number, workspace: Workspace, loader: Loader) {
    const segments = queries.map(({ searched }) => searched);
    this.#workspace = workspace;
    this.#loader = loader;
    const { shape, width } = segments[0].clusters.frame;
    this.#isDot = shape.metric === 'dot';
    const most = (of: (clusters: Clusters) => number): number => Math.max(...segments.map((one) => of(one.clusters)));
    const blocks = most(({ mostBlocks }) => mostBlocks);
    const centreBytes = most(({ centres }) => centres.blocks.byteLength);
    this.#blocks = workspace.reserve(Math.max(blocks * codeBlockBytes(width), centreBytes));
    this.#out = workspace.reserve(Math.max(12 * LANES * blocks, centreBytes / (1 + width)));
    const total = segments.reduce((count, { clusters }) => count + clusters.sizes.length, 0);
    this.#waiting = new Heap(total);
    this.#centres = new Float64Array(total);
    this.#watched = new Heap(Math.max(k, FEWEST_WATCHED));
    this.#k = k;
    queries.reduce((first, query) => first + this.#enter(query, first), 0);
  }

  /** Hands over the likely neighbours. `known` is the closeness of each of the best in segments without an index. */
  run(known: Float64Array, shortlist: Shortlist): void {
    for (const closeness of known) this.#watched.offer(closeness, 0);
    for (let turn = 1; this.#waiting.size > 0; turn++) {
      if (!this.#scan(this.#waiting.take(), turn)) return this.#loadAhead(3 * turn + 4 * FEWEST_SCANNED);
      if (turn >= FEWEST_SCANNED && turn % 2 === 0 && this.#hasSettled(turn)) break;
    }
    // The best estimates go first. They err upwards, so it is their fine codes that say what the others have to reach.
    const { keys, size } = this.#watched;
    const leading = keys.slice(0, size).sort()[Math.max(0, size - this.#k)];
    for (const { query, row, estimate } of this.#candidates) if (estimate >= leading) shortlist.consider(query, row);
    for (const { query, row, estimate, bound } of this.#candidates) {
      if (estimate < leading && bound >= shortlist.threshold) shortlist.consider(query, row);
    }
  }

  /** Queues a segment's clusters, and returns how many it has. */
  #enter(query: FramedQuery, first: number): number {
    const { searched, point, factor, shift } = query;
    const { frame, centres, sizes, radii } = searched.clusters;
    const { width } = frame;
    const tables = this.#workspace.reserve(8 * width);
    const { bytes, floats, kernels } = this.#workspace;
    const scale = writeTables(floats.subarray(point >>> 2, (point >>> 2) + width), bytes, tables);
    this.#probed.push({ query, first, tables, scale });

    floats.set(centres.blocks, this.#blocks >>> 2);
    kernels.affinities(point, this.#blocks, blocksFor(centres.count), width, this.#out);
    const [reach, cost] = this.#isDot ? [REACH / Math.sqrt(width), 0] : [0, WIDTH_COST / 2];
    for (let cluster = 0; cluster < centres.count; cluster++) {
      const affinity = floats[(this.#out >>> 2) + cluster] - (this.#isDot ? centres.bias(cluster) : 0);
      const closeness = (this.#centres[first + cluster] = factor * affinity + shift);
      const promise = closeness + factor * radii[cluster] * (reach - cost * radii[cluster]);
      if (sizes[cluster] > 0) this.#waiting.offer(-promise, first + cluster);
    }
    return centres.count;
  }

  #segmentOf(cluster: number): Probed {
    let at = this.#probed.length - 1;
    while (this.#probed[at].first > cluster) at--;
    return this.#probed[at];
  }

  /** Tells whether the cluster's codes were in memory. */
  #scan(cluster: number, turn: number): boolean {
    const { query, first, tables, scale } = this.#segmentOf(cluster);
    const { searched, factor } = query;
    const { vectors, clusters, docs, allowed } = searched;
    const codes = vectors.codes(clusters, cluster - first, this.#loader);
    if (!codes) return false;
    const { bytes, ints, floats, kernels } = this.#workspace;
    const centre = this.#centres[cluster];
    const distance = this.#isDot ? 1 : Math.sqrt(Math.max(0, (-2 * centre) / factor));
    const margin = DOUBT * Math.sqrt((CODE_ERROR * distance) ** 2 + scale.error ** 2);
    const watched = this.#watched;
    bytes.set(codes, this.#blocks);
    const found = kernels.scan(
      tables,
      this.#blocks,
      blocksFor(clusters.sizes[cluster - first]),
      clusters.frame.width,
      scale.step,
      scale.offset + margin,
      (watched.threshold - centre) / factor,
      this.#out,
    );
    for (let at = this.#out >>> 2, end = at + 3 * found; at < end; at += 3) {
      const row = ints[at];
      if (allowed !== undefined && !hasBit(allowed, docs ? docs[row] : row)) continue;
      const bound = centre + factor * floats[at + 1];
      const estimate = bound - factor * margin * floats[at + 2];
      this.#candidates.push({ query, row, estimate, bound });
      if (estimate > watched.threshold) watched.offer(estimate, turn);
    }
    return true;
  }

  #hasSettled(turn: number): boolean {
    const { items, size } = this.#watched;
    if (size < items.length) return false;
    let allowed = Math.floor((this.#isDot ? DOT_LATE_SHARE : LATE_SHARE) * size);
    for (let i = 0, half = turn >>> 1; i < size; i++) if (items[i] > half && --allowed < 0) return false;
    return true;
  }

  /** Asks for the next clusters' codes in the same round trip. */
  #loadAhead(count: number): void {
    for (; count > 0 && this.#waiting.size > 0; count--) {
      const cluster = this.#waiting.take();
      const { query, first } = this.#segmentOf(cluster);
      const { searched } = query;
      searched.vectors.codes(searched.clusters, cluster - first, this.#loader);
    }
  }
}
