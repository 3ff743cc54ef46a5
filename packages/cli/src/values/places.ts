import { underscored } from './name-hints.js';

/** A point on the earth, in degrees. */
export interface Place {
  readonly lat: number;
  readonly lon: number;
}

const LATITUDE = /(?<=^|[_.])lat(?:itude)?(?=$|_)/;
const LONGITUDE = /(?<=^|[_.])(?:lon|lng|long|longitude)(?=$|_)/;
const DEGREES = String.raw`\s*([+-]?\d{1,3}\.\d+)\s*`;
const PAIR = new RegExp(String.raw`^\(?${DEGREES}[,;]${DEGREES}\)?$`);
const WELL_KNOWN_TEXT = /^POINT ?\(([+-]?[\d.]+) ([+-]?[\d.]+)\)$/i;

/** Whether two numbers can be a latitude and a longitude. */
export function isOnEarth({ lat, lon }: Place): boolean {
  return Math.abs(lat) <= 90 && Math.abs(lon) <= 180;
}

/** The names that are a latitude and its longitude, with what else they share, such as `pickup`. */
export function coordinatePairs(names: readonly string[]): { lat: string; lon: string; rest: string }[] {
  const without = (pattern: RegExp, name: string): string | undefined =>
    pattern.test(underscored(name)) ? underscored(name).replace(pattern, '') : undefined;
  return names.flatMap((lat) => {
    const rest = without(LATITUDE, lat);
    const lon = rest === undefined ? undefined : names.find((name) => without(LONGITUDE, name) === rest);
    return lon === undefined ? [] : { lat, lon, rest: rest!.replace(/^_|_$|(?<=[_.])_/g, '') };
  });
}

function degrees(value: unknown): number {
  return typeof value === 'number' || (typeof value === 'string' && value.trim() !== '') ? +value : NaN;
}

function coordinatesOf(value: unknown): readonly [lat: unknown, lon: unknown] | undefined {
  if (typeof value === 'string') {
    const [pair, point] = [PAIR.exec(value), WELL_KNOWN_TEXT.exec(value)];
    return pair ? [pair[1], pair[2]] : point ? [point[2], point[1]] : undefined;
  }
  if (typeof value !== 'object' || value === null) return undefined;
  const object = value as Record<string, unknown>;
  // GeoJSON has the longitude first.
  if (object.type === 'Point' && Array.isArray(object.coordinates))
    return [object.coordinates[1], object.coordinates[0]];
  const keys = Object.keys(object);
  const pair = keys.length === 2 ? coordinatePairs(keys).at(0) : undefined;
  return pair && [object[pair.lat], object[pair.lon]];
}

/** Reads `{ lat, lon }` under its usual names, a GeoJSON point, `59.91, 10.75` or `POINT (10.75 59.91)`. */
export function readPlace(value: unknown): Place | undefined {
  const [lat, lon] = coordinatesOf(value) ?? [];
  const place = { lat: degrees(lat), lon: degrees(lon) };
  return isOnEarth(place) ? place : undefined;
}
