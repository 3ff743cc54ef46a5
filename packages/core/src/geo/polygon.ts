import { array } from '../argument.js';
import { InvalidArgumentError, QueryLimitError } from '../errors.js';
import type { Bounds } from './origin.js';
import { checkPlace, type Place } from './place.js';
import type { Overlap, Region } from './region.js';

/** The most corners that a polygon may have. */
const MAX_CORNERS = 10_000;
/** Edges are listed by bands of latitude, so that a place is tested against a few of them. */
const MAX_BANDS = 256;
/** The same longitude, a turn to either side. */
const TURNS = [0, 360, -360];

/** The ring on a flat map, where a longitude goes on past 180 when an edge takes the short way over the date line. */
export function flatten(ring: readonly Place[]): Place[] {
  let turn = 0;
  const flat = ring.map(({ lat, lon }, i) => {
    const step = i === 0 ? 0 : lon - ring[i - 1].lon;
    if (Math.abs(step) > 180 && Math.abs(step) < 360) turn -= Math.sign(step) * 360;
    return { lat, lon: lon + turn };
  });
  const [first, last] = [flat[0], flat[flat.length - 1]];
  if (last.lon === first.lon) return flat;
  // The ring goes round the Earth, so what it encloses is the nearer pole.
  const lat = flat.reduce((sum, place) => sum + place.lat, 0) < 0 ? -90 : 90;
  return [...flat, { lat, lon: last.lon }, { lat, lon: first.lon }, first];
}

function extent(values: readonly number[]): [least: number, most: number] {
  return [Math.min(...values), Math.max(...values)];
}

/** A frozen copy of a polygon that a caller gave. Throws `InvalidArgumentError` or `QueryLimitError`. */
export function checkPolygon(polygon: readonly Place[]): readonly Place[] {
  const { length } = array('A polygon', polygon);
  if (length > MAX_CORNERS + 1) {
    throw new QueryLimitError(`A polygon has ${length - 1} corners, and the limit is ${MAX_CORNERS}. Simplify it.`);
  }
  const ring = Array.from(polygon, (place, i) => Object.freeze(checkPlace(`Place ${i} of a polygon`, place)));
  if (length > 2 && (ring[0].lat !== ring[length - 1].lat || ring[0].lon !== ring[length - 1].lon)) {
    throw new InvalidArgumentError(
      'A polygon is open: it does not end where it starts. Repeat its first place at the end.',
    );
  }
  if (length < 4) {
    throw new InvalidArgumentError(`A polygon needs three corners and then the first again, but has ${length} places.`);
  }
  const [west, east] = extent(flatten(ring).map(({ lon }) => lon));
  if (east - west >= 540) {
    throw new InvalidArgumentError('A polygon winds round the Earth more than once. Check the order of its corners.');
  }
  return Object.freeze(ring);
}

/** A polygon whose edges are straight on a map of latitude and longitude. What it encloses twice is outside it. */
export class Polygon implements Region {
  readonly #ring: readonly Place[];
  readonly #lats: readonly [number, number];
  readonly #lons: readonly [number, number];
  /** For each band, the edges that reach into it. Edge `i` runs from corner `i` to the next. */
  readonly #bands: number[][];

  constructor(polygon: readonly Place[]) {
    const ring = (this.#ring = flatten(polygon));
    this.#lats = extent(ring.map(({ lat }) => lat));
    this.#lons = extent(ring.map(({ lon }) => lon));
    this.#bands = Array.from({ length: Math.min(MAX_BANDS, ring.length) }, () => []);
    for (let edge = 0; edge + 1 < ring.length; edge++) {
      const [south, north] = extent([ring[edge].lat, ring[edge + 1].lat]);
      for (let band = this.#bandOf(south); band <= this.#bandOf(north); band++) this.#bands[band].push(edge);
    }
  }

  contains(lat: number, lon: number): boolean {
    if (lat < this.#lats[0] || lat > this.#lats[1]) return false;
    return Math.abs(lat) === 90 || TURNS.some((turn) => this.#encloses(lat, lon + turn));
  }

  overlap(bounds: Bounds): Overlap {
    if (bounds.north < this.#lats[0] || bounds.south > this.#lats[1]) return 'none';
    if (bounds.leastCosine === 0 || TURNS.some((turn) => this.#meetsEdge(bounds, turn))) return 'some';
    return this.contains(bounds.south, bounds.west) ? 'all' : 'none';
  }

  #bandOf(lat: number): number {
    const [south, north] = this.#lats;
    const last = this.#bands.length - 1;
    return north === south ? 0 : Math.max(0, Math.min(last, Math.floor(((lat - south) / (north - south)) * last)));
  }

  /** Counts the edges that lie east of a place: an odd number means that it is inside. */
  #encloses(lat: number, lon: number): boolean {
    if (lon < this.#lons[0] || lon > this.#lons[1]) return false;
    let isInside = false;
    for (const edge of this.#bands[this.#bandOf(lat)]) {
      const from = this.#ring[edge];
      const to = this.#ring[edge + 1];
      if ((from.lat < lat && to.lat < lat) || (from.lat > lat && to.lat > lat)) continue;
      const side = (to.lon - from.lon) * (lat - from.lat) - (lon - from.lon) * (to.lat - from.lat);
      if (side === 0 && (from.lon - lon) * (to.lon - lon) <= 0) return true;
      if (from.lat > lat !== to.lat > lat && side > 0 === to.lat > from.lat) isInside = !isInside;
    }
    return isInside;
  }

  /** Whether the rectangle around some edge meets the bounds, moved east by `turn`. */
  #meetsEdge({ south, north, west, east }: Bounds, turn: number): boolean {
    if (east + turn < this.#lons[0] || west + turn > this.#lons[1]) return false;
    for (let band = this.#bandOf(south), last = this.#bandOf(north); band <= last; band++) {
      for (const edge of this.#bands[band]) {
        const from = this.#ring[edge];
        const to = this.#ring[edge + 1];
        if (Math.max(from.lat, to.lat) < south || Math.min(from.lat, to.lat) > north) continue;
        if (Math.max(from.lon, to.lon) >= west + turn && Math.min(from.lon, to.lon) <= east + turn) return true;
      }
    }
    return false;
  }
}
