import type { ShownField } from '../src/page/layout.js';

/** Every value at a dotted path, through any arrays on the way. */
export function valuesAt(record: unknown, path: string): unknown[] {
  const step = (value: unknown, key: string): unknown =>
    typeof value === 'object' && value !== null && Object.hasOwn(value, key) ? (value as never)[key] : undefined;
  const keys = step(record, path) === undefined ? path.split('.') : [path];
  return keys
    .reduce<unknown[]>((values, key) => values.flatMap((value) => step(value, key)), [record])
    .filter((value) => value != null && value !== '');
}

export function formatNumber(value: number): string {
  // A year has no separator.
  return value.toLocaleString('en', { maximumSignificantDigits: 15, useGrouping: Math.abs(value) >= 10_000 });
}

/** The day of an instant in the field's zone, as `2024-03-31`. */
export function dayOf(time: number | string, { timeZone = 'UTC' }: ShownField): string {
  return new Date(time).toLocaleDateString('sv', { timeZone }).padStart(10, '0');
}

/** The first instant of a day in the field's zone. Zones are whole minutes apart, and under a day from UTC. */
export function startOfDay(day: string, field: ShownField, daysLater = 0): number {
  const midnight = Date.parse(day) + daysLater * 86_400_000;
  const wanted = new Date(midnight).toISOString().slice(0, 10);
  let [low, high] = [-1440, 1440];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (dayOf(midnight + middle * 60_000, field) < wanted) low = middle + 1;
    else high = middle;
  }
  return midnight + low * 60_000;
}

export function format(value: unknown, field: ShownField): string {
  if (field.type === 'date') return dayOf(value as string, field);
  if (field.type === 'boolean') return String(value) === 'true' ? 'Yes' : 'No';
  if (typeof value === 'number') return formatNumber(value);
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}
