import type { FieldDefinition } from 'xapling';
import { isNamedAs, underscored } from '../values/name-hints.js';
import { coordinatePairs, isOnEarth } from '../values/places.js';
import type { ColumnProfile } from './column-profile.js';
import type { Survey } from './survey.js';

/** Two columns that are one place. */
export interface PlaceColumns {
  /** The name of the field for the place. */
  readonly name: string;
  readonly lat: string;
  readonly lon: string;
}

/** Longer arrays are more likely series of measurements than embeddings. */
const MAX_DIMENSIONS = 4096;

/** The field for a column whose every value is a place or a vector. */
export function structuredField({ path, places, vectors, keys, values }: ColumnProfile): FieldDefinition | undefined {
  // Two numbers in a text could be anything, so the column's name must agree.
  const isPlace = places.fits > 0 && places.misfits === 0 && (keys.size > 0 || isNamedAs('place', path));
  if (isPlace) return { GEO: true };
  const { count, dimensions, hasFraction, hasZero } = vectors;
  if (count === 0 || count !== values.count || !(dimensions <= MAX_DIMENSIONS)) return undefined;
  // A vector of zeros has no direction for the cosine to compare.
  return hasFraction || isNamedAs('vector', path)
    ? { VECTOR: { dimensions, metric: hasZero ? 'l2' : 'cosine' } }
    : undefined;
}

/** The pairs of columns that are named as a latitude and a longitude. */
export function placeColumns(paths: readonly string[]): PlaceColumns[] {
  return coordinatePairs(paths).map(({ lat, lon, rest }) => {
    const outer = lat.slice(0, lat.lastIndexOf('.') + 1);
    const own = rest.slice(underscored(outer).length);
    let name = outer + (own === '' ? 'place' : `${own}_place`);
    while (paths.some((path) => path === name || path.startsWith(`${name}.`))) name += '_point';
    return { name, lat, lon };
  });
}

/** Whether two columns hold nothing but coordinates in degrees. */
export function holdCoordinates(lat: ColumnProfile, lon: ColumnProfile): boolean {
  const areNumbers = [lat, lon].every(({ numbers, isList }) => numbers.fits > 0 && numbers.misfits === 0 && !isList);
  return (
    areNumbers && (['lowest', 'highest'] as const).every((end) => isOnEarth({ lat: lat.span[end], lon: lon.span[end] }))
  );
}

/** The outermost arrays of objects with several searchable fields, whose values belong together as a variant's do. */
export function scopedPaths({ columns }: Survey, fields: Readonly<Record<string, FieldDefinition>>): string[] {
  const searchable = Object.keys(fields).filter((name) => fields[name].type !== undefined);
  const lists = [...columns.values()].filter(({ isList, keys }) => isList && keys.size > 0).map(({ path }) => path);
  return lists
    .filter((path) => !lists.some((outer) => path.startsWith(`${outer}.`)))
    .filter((path) => searchable.filter((name) => name.startsWith(`${path}.`)).length > 1);
}
