import type { ShownField } from '../src/page/layout.js';
import { valuesAt } from '../src/page/values-at.js';
import { layout } from './library.js';
import { say } from './words.js';

const { locale, currency } = layout;
const NAMES = {
  language: new Intl.DisplayNames(locale, { type: 'language' }),
  region: new Intl.DisplayNames(locale, { type: 'region' }),
};

export function formatNumber(value: number, means?: ShownField['means']): string {
  if (means === 'money') return formatMoney(value);
  // A number of four digits may be a year that nothing marks as one.
  const useGrouping = means !== 'year' && means !== 'code' && Math.abs(value) >= 10_000;
  return value.toLocaleString(locale, { maximumSignificantDigits: 15, useGrouping });
}

/** An amount with its currency, if that is known, and with no decimals if it is whole. */
export function formatMoney(value: number, code = currency && 'code' in currency ? currency.code : ''): string {
  const style = /^[a-z]{3}$/i.test(code) ? ({ style: 'currency', currency: code } as const) : {};
  const minimumFractionDigits = Number.isInteger(value) ? 0 : 2;
  return value.toLocaleString(locale, {
    ...style,
    minimumFractionDigits,
    maximumFractionDigits: Math.abs(value) < 1 ? 6 : 2,
  });
}

/** The name of a language or a country, or its code if that is not well formed. */
function nameOf(code: string, kind: keyof typeof NAMES): string {
  try {
    return NAMES[kind].of(code) ?? code;
  } catch {
    return code;
  }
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
  if (field.type === 'boolean') return String(value) === 'true' ? say('yes') : say('no');
  if (typeof value === 'number') return formatNumber(value, field.means);
  if (field.means === 'language' || field.means === 'region') return nameOf(String(value), field.means);
  const { lat, lon } = Object(value) as { lat?: unknown; lon?: unknown };
  if (typeof lat === 'number' && typeof lon === 'number') return `${lat}, ${lon}`;
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** The different values of a field in a document, as they are written. */
export function formatAll(record: object, field: ShownField): string[] {
  return [...new Set(valuesAt(record, field.name).map((value) => format(value, field)))];
}
