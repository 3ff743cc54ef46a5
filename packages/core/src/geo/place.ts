// Places on the Earth: how one is kept in a slot, the areas that they are tested against, and a tree that finds them.
import { bounded, record } from '../argument.js';

/** A point on the Earth, in degrees. */
export interface Place {
  /** From -90 at the South Pole to 90 at the North Pole. */
  readonly lat: number;
  /** From -180 to 180, rising to the east. */
  readonly lon: number;
}

/** Coordinates are whole numbers of these units, about a centimetre. Those with up to seven decimals stay exact. */
export const UNITS_PER_DEGREE = 1e7;
/** What makes a latitude in units, and a longitude, a number from 0 up. */
export const [LAT_SHIFT, LON_SHIFT] = [90 * UNITS_PER_DEGREE, 180 * UNITS_PER_DEGREE];

const bytes = new DataView(new ArrayBuffer(8));

/** Moves the 16 low bits of a number to the even bits. */
function spread(half: number): number {
  let bits = half & 0xffff;
  bits = (bits | (bits << 8)) & 0x00ff00ff;
  bits = (bits | (bits << 4)) & 0x0f0f0f0f;
  bits = (bits | (bits << 2)) & 0x33333333;
  return (bits | (bits << 1)) & 0x55555555;
}

/** The inverse of `spread`. */
function gather(word: number): number {
  let bits = word & 0x55555555;
  bits = (bits | (bits >>> 1)) & 0x33333333;
  bits = (bits | (bits >>> 2)) & 0x0f0f0f0f;
  bits = (bits | (bits >>> 4)) & 0x00ff00ff;
  return (bits | (bits >>> 8)) & 0xffff;
}

/** A copy of a place that a caller gave. Throws `InvalidArgumentError` if a coordinate is out of range. */
export function checkPlace(name: string, place: Place): Place {
  const { lat, lon } = record(name, place);
  return { lat: bounded(`${name}: lat`, lat, -90, 90), lon: bounded(`${name}: lon`, lon, -180, 180) };
}

/**
 * A place as one number for a slot. The 63 bits of its coordinates take turns in the bits of a positive double, so a
 * column's ordered values follow a Z curve, on which places that are near each other mostly stay together.
 *
 * @example
 * document.setValue('place', encodePlace({ lat: 59.91, lon: 10.75 }));
 */
export function encodePlace(place: Place): number {
  const { lat, lon } = checkPlace('A place', place);
  const y = Math.round(lat * UNITS_PER_DEGREE) + LAT_SHIFT;
  const x = Math.round(lon * UNITS_PER_DEGREE) + LON_SHIFT;
  bytes.setInt32(0, spread(x >>> 16) | (spread(y >>> 16) << 1));
  bytes.setInt32(4, spread(x) | (spread(y) << 1));
  return bytes.getFloat64(0);
}

/** The latitude of an encoded place, in units. */
export function latUnits(code: number): number {
  bytes.setFloat64(0, code);
  return ((gather(bytes.getInt32(0) >>> 1) << 16) | gather(bytes.getInt32(4) >>> 1)) - LAT_SHIFT;
}

/** The longitude of an encoded place, in units. */
export function lonUnits(code: number): number {
  bytes.setFloat64(0, code);
  return gather(bytes.getInt32(0)) * 0x10000 + gather(bytes.getInt32(4)) - LON_SHIFT;
}

/** The inverse of `encodePlace`. */
export function decodePlace(code: number): Place {
  return { lat: latUnits(code) / UNITS_PER_DEGREE, lon: lonUnits(code) / UNITS_PER_DEGREE };
}
