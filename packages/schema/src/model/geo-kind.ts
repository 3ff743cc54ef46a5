import { encodePlace, Query, type Area, type Place } from 'xapling/core';
import { describeValue, isRecord } from 'xapling/core/internal';
import { FieldUsageError } from './errors.js';
import type { Field } from './field.js';
import { toStoredJson } from './stored-json.js';
import { WrongValue, type FieldKind, type ValueCodec } from './field-kind.js';

function checkCoordinate(place: Record<string, unknown>, key: keyof Place, most: number): void {
  const value = place[key];
  if (typeof value === 'number' && Math.abs(value) <= most) return;
  const isSwapped = key === 'lat' && typeof value === 'number' && Math.abs(value) <= 180;
  const mend = isSwapped ? 'Check that lat and lon are not swapped.' : 'Give it as { lat, lon }, in degrees.';
  throw new WrongValue(
    `has ${describeValue(value)} as its ${key}, which is a number from -${most} to ${most}. ${mend}`,
  );
}

const PLACES: ValueCodec<number> = {
  holds: 'places',
  isList: Array.isArray,
  encode(value) {
    if (!isRecord(value)) {
      throw new WrongValue(`is ${describeValue(value)}, but the field holds places. Give it as { lat, lon }.`);
    }
    checkCoordinate(value, 'lat', 90);
    checkCoordinate(value, 'lon', 180);
    return encodePlace(value as unknown as Place);
  },
  stored(value) {
    const { lat, lon } = value as Place;
    try {
      // A place may carry more, such as its address.
      return { ...(toStoredJson({ ...(value as Place) }) as object), lat, lon };
    } catch (error) {
      throw new WrongValue(`holds ${(error as Error).message}, which cannot be stored. Convert it to JSON.`);
    }
  },
};

/** Finds a field's places within an area, and sorts and ranks by their distance. */
export const GEO: FieldKind<number> = {
  decorator: 'Geo',
  settings: {},
  codec: () => PLACES,
  label: (sink, { slot }, places) => sink.setValue(slot, places),
};

/** Throws `FieldUsageError` unless the field holds places. */
export function checkGeo(field: Field): Field {
  if (field.geo) return field;
  throw new FieldUsageError(field.name, `"${field.name}" holds no places. Declare it with @Geo() or GEO.`);
}

/** What `queryWithin` returns. */
export function withinQuery(field: Field, area: Area): Query {
  return Query.within(checkGeo(field).slot, area);
}
