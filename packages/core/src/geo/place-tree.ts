import { partitionPoint } from '../codec/int-list.js';
import type { Column } from '../segment/column.js';
import { cosine, type Bounds } from './origin.js';
import { LAT_SHIFT, latUnits, LON_SHIFT, lonUnits, UNITS_PER_DEGREE } from './place.js';
import type { Region } from './region.js';

/** A cell with no more places than this is not divided. */
const LEAF_SIZE = 16;
const CELL_BYTES = 200;

/** The places whose ordinals run from `from` up to `to`, and its two halves unless it is small. */
export interface Cell extends Bounds {
  readonly from: number;
  readonly to: number;
  readonly lower: Cell | undefined;
  readonly upper: Cell | undefined;
}

/**
 * Finds the places of a column by where they are. The column's values follow a Z curve, so halving the map again and
 * again divides them into runs: the tree only records those runs, and is built when a column is first searched.
 */
export class PlaceTree {
  /** `undefined` if the column has no places. */
  readonly root: Cell | undefined;
  /** By ordinal, in units. */
  readonly lats: Int32Array;
  readonly lons: Int32Array;
  /** The documents at the place with ordinal `i` are `docs[starts[i]..starts[i + 1])`, ascending. */
  readonly starts: Int32Array;
  readonly docs: Int32Array;
  #cells = 0;

  constructor(column: Column) {
    const { values } = column;
    const count = column.countUpTo(Infinity);
    this.lats = new Int32Array(count);
    this.lons = new Int32Array(count);
    for (let i = 0; i < count; i++) {
      this.lats[i] = latUnits(values[i] as number);
      this.lons[i] = lonUnits(values[i] as number);
    }
    [this.starts, this.docs] = invert(column);
    this.root = count > 0 ? this.#cell(0, count) : undefined;
  }

  get bytes(): number {
    return 4 * (2 * this.lats.length + this.starts.length + this.docs.length) + CELL_BYTES * this.#cells;
  }

  /** Calls `found` with runs of `docs` that together are the documents at every place in the region. */
  within(region: Region, found: (start: number, end: number) => void, cell = this.root): void {
    const overlap = cell ? region.overlap(cell) : 'none';
    if (overlap === 'none') return;
    const { from, to, lower, upper } = cell!;
    const { lats, lons, starts } = this;
    if (overlap === 'all') return found(starts[from], starts[to]);
    if (lower) {
      this.within(region, found, lower);
      return this.within(region, found, upper);
    }
    for (let i = from; i < to; i++) {
      if (region.contains(lats[i] / UNITS_PER_DEGREE, lons[i] / UNITS_PER_DEGREE)) found(starts[i], starts[i + 1]);
    }
  }

  #cell(from: number, to: number): Cell {
    this.#cells++;
    const middle = to - from > LEAF_SIZE ? this.#middle(from, to) : undefined;
    const lower = middle === undefined ? undefined : this.#cell(from, middle);
    const upper = middle === undefined ? undefined : this.#cell(middle, to);
    let [south, north, west, east] = [Infinity, -Infinity, Infinity, -Infinity];
    if (lower && upper) {
      [south, north] = [Math.min(lower.south, upper.south), Math.max(lower.north, upper.north)];
      [west, east] = [Math.min(lower.west, upper.west), Math.max(lower.east, upper.east)];
    }
    for (let i = from; !lower && i < to; i++) {
      south = Math.min(south, this.lats[i] / UNITS_PER_DEGREE);
      north = Math.max(north, this.lats[i] / UNITS_PER_DEGREE);
      west = Math.min(west, this.lons[i] / UNITS_PER_DEGREE);
      east = Math.max(east, this.lons[i] / UNITS_PER_DEGREE);
    }
    const leastCosine = cosine(Math.max(-south, north));
    const mostCosine = cosine(Math.max(0, south, -north));
    return { south, north, west, east, leastCosine, mostCosine, from, to, lower, upper };
  }

  /** Where a run crosses the first line of the halving that parts its ends. */
  #middle(from: number, to: number): number {
    const { lats, lons } = this;
    const sharedLat = Math.clz32((lats[from] + LAT_SHIFT) ^ (lats[to - 1] + LAT_SHIFT));
    const sharedLon = Math.clz32((lons[from] + LON_SHIFT) ^ (lons[to - 1] + LON_SHIFT));
    const [units, shift] = sharedLat <= sharedLon ? [lats, LAT_SHIFT] : [lons, LON_SHIFT];
    const bit = 1 << (31 - Math.min(sharedLat, sharedLon));
    const middle = from + partitionPoint(to - from, (i) => ((units[from + i] + shift) & bit) === 0);
    // Numbers that are not encoded places need not follow the curve.
    return middle > from && middle < to ? middle : (from + to) >>> 1;
  }
}

/** The documents that have each value of a column. */
function invert({ values, ordinals, starts: own, size }: Column): [starts: Int32Array, docs: Int32Array] {
  // Each count goes two entries on, so that filling `docs` moves every start into its place.
  const starts = new Int32Array(values.length + 2);
  for (let i = 0; i < ordinals.length; i++) if (ordinals[i] >= 0) starts[ordinals[i] + 2]++;
  for (let i = 2; i < starts.length; i++) starts[i] += starts[i - 1];
  const docs = new Int32Array(starts[starts.length - 1]);
  for (let doc = 0; doc < size; doc++) {
    const end = own ? own[doc + 1] : doc + 1;
    for (let at = own ? own[doc] : doc; at < end; at++) if (ordinals[at] >= 0) docs[starts[ordinals[at] + 1]++] = doc;
  }
  return [starts, docs];
}
