import { bounded, choice, record, refuse } from '../argument.js';
import { InvalidArgumentError } from '../errors.js';
import { Origin, separationBound, toMetres, type Bounds } from './origin.js';
import { checkPlace, type Place } from './place.js';
import { checkPolygon, Polygon } from './polygon.js';
import type { Overlap, Region } from './region.js';

/** The places within `radius` metres of a centre. With `minRadius` it is a ring, and with no `radius` it has no end. */
export interface Circle extends Place {
  readonly radius?: number;
  readonly minRadius?: number;
}

/** A rectangle of coordinates. It runs east from `west`, so it crosses the date line if `east` is the lower. */
export interface Box {
  readonly north: number;
  readonly south: number;
  readonly east: number;
  readonly west: number;
}

/** A part of the Earth, with its edge. A polygon ends with the place that it starts with. */
export type Area = Circle | { readonly box: Box } | { readonly polygon: readonly Place[] };

function checkKeys(name: string, object: object, known: readonly string[]): void {
  for (const key of Object.keys(object)) choice(`A property of ${name}`, key, known);
}

function checkBox(box: Box): Box {
  checkKeys('a box', record('A box', box), ['north', 'south', 'east', 'west']);
  const [north, south] = [bounded('north', box.north, -90, 90), bounded('south', box.south, -90, 90)];
  if (south > north) {
    throw new InvalidArgumentError(`A box has its south, ${south}, above its north, ${north}. Swap them.`);
  }
  return { north, south, east: bounded('east', box.east, -180, 180), west: bounded('west', box.west, -180, 180) };
}

function checkCircle(circle: Circle): Circle {
  const { radius, minRadius } = circle;
  if (radius === undefined && minRadius === undefined) {
    refuse('An area', '{ lat, lon, radius }, { box } or { polygon }, with the radius in metres', circle);
  }
  checkKeys('a circle', circle, ['lat', 'lon', 'radius', 'minRadius']);
  return {
    ...checkPlace('The centre of a circle', circle),
    ...(radius !== undefined && { radius: Math.min(bounded('radius', radius, 0), Number.MAX_VALUE) }),
    ...(minRadius !== undefined && { minRadius: bounded('minRadius', minRadius, 0, Number.MAX_VALUE) }),
  };
}

/** A frozen copy of an area that a caller gave. Throws `InvalidArgumentError`. */
export function checkArea(area: Area): Area {
  record('An area', area);
  if (!('box' in area || 'polygon' in area)) return Object.freeze(checkCircle(area));
  checkKeys('this area', area, ['box' in area ? 'box' : 'polygon']);
  return Object.freeze(
    'box' in area ? { box: Object.freeze(checkBox(area.box)) } : { polygon: checkPolygon(area.polygon) },
  );
}

class Ring implements Region {
  readonly #origin: Origin;
  readonly #least: number;
  readonly #most: number;
  /** Separations just inside and just outside each edge. Only between those is the distance itself worked out. */
  readonly #inner: readonly [number, number];
  readonly #outer: readonly [number, number];

  constructor(circle: Circle) {
    const { minRadius = 0, radius = Infinity } = circle;
    this.#origin = new Origin(circle);
    this.#least = minRadius;
    this.#most = radius;
    this.#inner =
      minRadius > 0 ? [separationBound(minRadius, -1), separationBound(minRadius, 1) + Number.MIN_VALUE] : [0, 0];
    this.#outer = [separationBound(radius, -1), separationBound(radius, 1)];
  }

  contains(lat: number, lon: number): boolean {
    const separation = this.#origin.separation(lat, lon);
    if (separation > this.#outer[1] || separation < this.#inner[0]) return false;
    if (separation < this.#outer[0] && separation >= this.#inner[1]) return true;
    const metres = toMetres(separation);
    return metres >= this.#least && metres <= this.#most;
  }

  overlap(bounds: Bounds): Overlap {
    const least = this.#origin.leastSeparation(bounds);
    if (least > this.#outer[1]) return 'none';
    const most = this.#origin.mostSeparation(bounds);
    if (most < this.#inner[0]) return 'none';
    return most < this.#outer[0] && least >= this.#inner[1] ? 'all' : 'some';
  }
}

class Rectangle implements Region {
  readonly #box: Box;

  constructor(box: Box) {
    this.#box = box;
  }

  contains(lat: number, lon: number): boolean {
    const { south, north } = this.#box;
    if (lat < south || lat > north) return false;
    return this.#spans(lon) || Math.abs(lat) === 90 || (Math.abs(lon) === 180 && this.#spans(-lon));
  }

  overlap(bounds: Bounds): Overlap {
    const { south, north, west, east } = this.#box;
    if (bounds.north < south || bounds.south > north) return 'none';
    const isCrossing = east < west;
    const isBetween = isCrossing
      ? bounds.west >= west || bounds.east <= east
      : bounds.west >= west && bounds.east <= east;
    if (isBetween && bounds.south >= south && bounds.north <= north) return 'all';
    const isApart = isCrossing ? bounds.west > east && bounds.east < west : bounds.west > east || bounds.east < west;
    // A pole, and a place on the date line, have more than one longitude.
    return isApart && bounds.leastCosine > 0 && bounds.west > -180 && bounds.east < 180 ? 'none' : 'some';
  }

  #spans(lon: number): boolean {
    const { west, east } = this.#box;
    return east < west ? lon >= west || lon <= east : lon >= west && lon <= east;
  }
}

/** `area` has been through `checkArea`. */
export function regionOf(area: Area): Region {
  if ('box' in area) return new Rectangle(area.box);
  return 'polygon' in area ? new Polygon(area.polygon) : new Ring(area);
}
