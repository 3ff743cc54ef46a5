import type { ScalarType } from 'xapling';
import { READING_RULES, type Notify } from '../input/rows.js';
import { quoted } from '../values/printable.js';
import { LIST_SEPARATORS, splitNames } from '../values/lists.js';
import { readBoolean } from '../values/words.js';
import type { ColumnProfile } from './column-profile.js';
import { isNamedAs } from '../values/name-hints.js';

/** A column of nothing but `F` or `no` may be a sex or a language, so such words must come with their opposite. */
function isBoolean({ booleans, values }: ColumnProfile): boolean {
  const meanings = new Set([...values.lines.keys()].flatMap((word) => readBoolean(word) ?? []));
  return (
    booleans.fits > 0 && booleans.misfits === 0 && (meanings.size === 2 || values.share(/^(?:true|false|yes)$/i) > 0)
  );
}

/** Without a name that says so, fewer zeros and ones than this may be the start of any count. */
const LEAST_UNNAMED_FLAGS = 20;

function isFlag({ path, numbers, span, values, isList }: ColumnProfile): boolean {
  const isBinary = span.isWhole && span.lowest >= 0 && span.highest <= 1 && values.share(/^[+-]?\d+[^\d]|^\d\d/) === 0;
  if (!isBinary || isList || numbers.fits === 0 || numbers.misfits > 0 || isNamedAs('id', path)) return false;
  return (
    isNamedAs('flag', path) ||
    (numbers.fits >= LEAST_UNNAMED_FLAGS && span.lowest < span.highest && !isNamedAs('amount', path))
  );
}

function holdsDates({ path, numbers, dateNumbers, epochNumbers }: ColumnProfile): boolean {
  const isEpoch = epochNumbers * 2 >= numbers.fits;
  return isNamedAs('date', path) ? isEpoch || dateNumbers === numbers.fits : isEpoch && isNamedAs('time', path);
}

/** Without a name that says so, fewer numbers than this may look like years by chance. */
const LEAST_UNNAMED_YEARS = 5;

/** Whether a column's numbers are ones that people type to find a row: years, or codes such as an invoice's number. */
export function isTypedNumber({ path, span, values }: ColumnProfile): boolean {
  if (!span.isWhole) return false;
  if (isNamedAs('year', path)) return span.highest >= 1000 && span.highest <= 2200;
  if (span.lowest >= 1400 && span.highest <= 2100 && !isNamedAs('amount', path) && values.count >= LEAST_UNNAMED_YEARS)
    return true;
  if (isNamedAs('serial', path) || isNamedAs('code', path)) return span.lowest >= 1000;
  const isOneLength = span.lowest >= 100_000 && String(span.lowest).length === String(span.highest).length;
  return isOneLength && values.variety > 0.9 && !isNamedAs('amount', path);
}

/** The narrowest type that every value of a column fits. If most fit a narrower one, the user is told why it is text. */
export function columnType(column: ColumnProfile, notify: Notify): ScalarType {
  const { path, numbers, dates, booleans } = column;
  if (isNamedAs('title', path) || (isNamedAs('list', path) && column.splittings.size > 0)) return 'string';
  if (isBoolean(column) || isFlag(column)) return 'boolean';
  if (dates.fits > 0 && dates.misfits === 0) return 'date';
  const isCode = column.code !== undefined || (isNamedAs('code', path) && column.jsonNumbers < numbers.fits);
  if (numbers.fits > 0 && numbers.misfits === 0) {
    // Microseconds since 1970 have the length of a code.
    if (holdsDates(column) && (!isCode || column.epochNumbers === numbers.fits)) return 'date';
    if (!isCode) return 'number';
  }
  for (const [type, { fits, misfits, firstMisfit }] of Object.entries({
    number: numbers,
    date: dates,
    boolean: booleans,
  })) {
    const odd = firstMisfit ?? (type === 'number' && !isNamedAs('code', path) ? column.code : undefined);
    if (!odd || fits < misfits * 2 || fits === 0) continue;
    notify(
      `"${path}" is indexed as text, because line ${odd.line} has ${quoted(odd.value)}. ` +
        `With --type ${path}=${type} it holds ${type}s, and a row with anything else is a bad row.`,
    );
    break;
  }
  return 'string';
}

/** The surest separator that a column's cells contain. */
export function firstSeparator({ splittings }: ColumnProfile): string | undefined {
  return LIST_SEPARATORS.find((separator) => splittings.has(separator));
}

/** Whether a column with commas is named for people, or most of its items have several words, as names do. */
export function holdsNames({ path, splittings }: ColumnProfile): boolean {
  return isNamedAs('people', path) || (splittings.get(',')?.items.share(/ /) ?? 0) >= 0.6;
}

/** Whether the few cells with commas are lists: their items stand alone in other rows, or are full names of people. */
function hasRareLists({ path, values }: ColumnProfile): boolean {
  const standsAlone = (item: string): boolean => values.lines.has(item);
  const lists = [...values.lines.keys()]
    .map((cell) => splitNames(cell, standsAlone))
    .filter(({ length }) => length > 1);
  const isItem = (item: string): boolean => standsAlone(item) || (isNamedAs('people', path) && item.includes(' '));
  const sure = lists.filter((items) => items.every(isItem)).length;
  return sure > 0 && sure * 2 >= lists.length && !isNamedAs('address', path);
}

/** What separates the items in a column's cells, if they are lists. Commas also occur in names, places and prose. */
export function listSeparator(column: ColumnProfile, rules = READING_RULES): string | undefined {
  const { path, splittings, values } = column;
  const separator = firstSeparator(column);
  if (separator === undefined || isNamedAs('title', path) || isNamedAs('prose', path)) return undefined;
  const { items, sizes } = splittings.get(separator)!;
  if (rules > 1 && items.share(/^https?:\/\/\S+$/i) === 1) return separator;
  if (items.meanLength > 30) return undefined;
  const itemsRepeat = sizes.size > 2 && items.variety < 0.5 && items.lines.size < values.lines.size;
  const isMarked =
    separator !== ',' && values.share(/[|;]/) >= 0.1 && (items.variety < 0.9 || values.share(/\|/) >= 0.3);
  const isList =
    isNamedAs('list', path) || itemsRepeat || isMarked || (rules > 1 && separator === ',' && hasRareLists(column));
  return isList ? separator : undefined;
}
