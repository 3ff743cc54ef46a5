import { latUnits, lonUnits, UNITS_PER_DEGREE, type Place } from './place.js';

/** The Earth's mean radius, in metres. */
const EARTH_RADIUS = 6_371_008.8;
const RADIANS = Math.PI / 180;
/** A bound is widened by this share, which is far more than any rounding error. */
const MARGIN = 1e-9;

/** The smallest rectangle of coordinates around some places, in degrees. It never crosses the date line. */
export interface Bounds {
  readonly south: number;
  readonly north: number;
  readonly west: number;
  readonly east: number;
  /** The lowest and the highest cosine of a latitude in it. */
  readonly leastCosine: number;
  readonly mostCosine: number;
}

/** The cosine of a latitude. It is exactly 0 at a pole, where all longitudes are one place. */
export function cosine(lat: number): number {
  return Math.abs(lat) === 90 ? 0 : Math.cos(lat * RADIANS);
}

function haversine(degrees: number): number {
  const sine = Math.sin(degrees * (RADIANS / 2));
  return sine * sine;
}

// The first terms of the sine's series lie below and above it in turn, and take far less time.
function haversineFloor(degrees: number): number {
  const x = degrees * (RADIANS / 2);
  const sine = x - (x * x * x) / 6;
  return sine * sine;
}

function haversineCeiling(degrees: number): number {
  const x = degrees * (RADIANS / 2);
  const sine = x * (1 - ((x * x) / 6) * (1 - (x * x) / 20));
  return sine * sine;
}

/** How many degrees a longitude is from the nearest one in `bounds`, going either way round. */
function gapTo(lon: number, { west, east }: Bounds): number {
  if (lon < west) return Math.min(west - lon, lon + 360 - east);
  return lon > east ? Math.min(lon - east, west + 360 - lon) : 0;
}

/** The distance in metres that a separation stands for. */
export function toMetres(separation: number): number {
  return 2 * EARTH_RADIUS * Math.asin(Math.sqrt(Math.min(1, separation)));
}

/** The inverse of `toMetres`. */
function toSeparation(metres: number): number {
  return metres >= Math.PI * EARTH_RADIUS ? 1 : haversine(metres / EARTH_RADIUS / RADIANS);
}

/** A separation that is surely below, or with `sign` 1 above, that of a distance. */
export function separationBound(metres: number, sign: 1 | -1): number {
  return toSeparation(metres) * (1 + sign * MARGIN);
}

/**
 * The place that distances are measured from, along great circles. A separation is the haversine of the angle between
 * two places: it runs from 0 to 1 and rises with their distance, and is quicker to work out.
 */
export class Origin {
  readonly #lat: number;
  readonly #lon: number;
  readonly #cosine: number;

  constructor({ lat, lon }: Place) {
    // Rounded as stored places are, so that a document is at a distance of 0 from its own place.
    this.#lat = Math.round(lat * UNITS_PER_DEGREE) / UNITS_PER_DEGREE;
    this.#lon = Math.round(lon * UNITS_PER_DEGREE) / UNITS_PER_DEGREE;
    this.#cosine = cosine(this.#lat);
  }

  separation(lat: number, lon: number): number {
    const across = Math.abs(lon - this.#lon);
    return haversine(lat - this.#lat) + this.#cosine * cosine(lat) * haversine(Math.min(across, 360 - across));
  }

  /** The distance in metres to an encoded place. */
  metresTo(code: number): number {
    return toMetres(this.separation(latUnits(code) / UNITS_PER_DEGREE, lonUnits(code) / UNITS_PER_DEGREE));
  }

  /** No place within the bounds has a lower separation. */
  leastSeparation(bounds: Bounds): number {
    const along = Math.max(0, bounds.south - this.#lat, this.#lat - bounds.north);
    const across = this.#cosine * bounds.leastCosine * haversineFloor(gapTo(this.#lon, bounds));
    return (haversineFloor(along) + across) * (1 - MARGIN);
  }

  /** No place within the bounds has a higher separation. */
  mostSeparation(bounds: Bounds): number {
    const along = Math.max(bounds.north - this.#lat, this.#lat - bounds.south);
    const opposite = this.#lon > 0 ? this.#lon - 180 : this.#lon + 180;
    const across = this.#cosine * bounds.mostCosine * haversineCeiling(180 - gapTo(opposite, bounds));
    return (haversineCeiling(along) + across) * (1 + MARGIN);
  }
}
