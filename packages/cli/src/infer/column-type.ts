import type { ScalarType } from 'xapling';
import type { Notify } from '../input/rows.js';
import { quoted } from '../terminal/printable.js';
import { LIST_SEPARATORS } from '../values/lists.js';
import { readBoolean } from '../values/words.js';
import type { ColumnProfile } from './column-profile.js';
import { isNamedAs } from './name-hints.js';

/** A column of nothing but `F` or `no` may be a sex or a language, so such words must come with their opposite. */
function isBoolean({ booleans, values }: ColumnProfile): boolean {
  const meanings = new Set([...values.lines.keys()].flatMap((word) => readBoolean(word) ?? []));
  return (
    booleans.fits > 0 && booleans.misfits === 0 && (meanings.size === 2 || values.share(/^(?:true|false|yes)$/i) > 0)
  );
}

/** The narrowest type that every value of a column fits. If most fit a narrower one, the user is told why it is text. */
export function columnType(column: ColumnProfile, notify: Notify): ScalarType {
  const { path, numbers, dates, booleans } = column;
  if (isNamedAs('title', path) || (isNamedAs('list', path) && column.splittings.size > 0)) return 'string';
  if (isBoolean(column)) return 'boolean';
  if (dates.fits > 0 && dates.misfits === 0) return 'date';
  const isCode = column.code !== undefined || (isNamedAs('code', path) && column.jsonNumbers < numbers.fits);
  if (numbers.fits > 0 && numbers.misfits === 0 && !isCode) {
    return column.dateNumbers === numbers.fits && isNamedAs('date', path) ? 'date' : 'number';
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

/** What separates the items in a column's cells, if they are lists. Commas also occur in names, places and prose. */
export function listSeparator(column: ColumnProfile): string | undefined {
  const { path, splittings, values } = column;
  const separator = firstSeparator(column);
  if (separator === undefined || isNamedAs('title', path) || isNamedAs('prose', path)) return undefined;
  const { items, sizes } = splittings.get(separator)!;
  if (items.meanLength > 30) return undefined;
  const itemsRepeat = sizes.size > 2 && items.variety < 0.5 && items.lines.size < values.lines.size;
  const isMarked =
    separator !== ',' && values.share(/[|;]/) >= 0.1 && (items.variety < 0.9 || values.share(/\|/) >= 0.3);
  return isNamedAs('list', path) || itemsRepeat || isMarked ? separator : undefined;
}
