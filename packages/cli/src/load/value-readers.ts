import { AmbiguousInputError } from '../errors.js';
import type { Sighting } from '../infer/type-evidence.js';
import { parseJson } from '../input/json-rows.js';
import { isObject } from '../values/objects.js';
import { quoted } from '../values/printable.js';
import { dateFromNumber, readDate, type DateOrder, type EpochUnit } from '../values/dates.js';
import { readNumber, type DecimalMark } from '../values/numbers.js';
import { readPlace } from '../values/places.js';
import { isPlaceholder, readBoolean } from '../values/words.js';

/** Turns one value of a file into a field's type. `undefined` is no value. It throws `BadValue`. */
export type ValueReader = (value: unknown, line: number) => unknown;

/** A value that does not fit its field. The message follows the field's name and the value. */
export class BadValue extends Error {}

/** What a reader of one field needs in order to speak of it. */
export interface FieldContext {
  readonly label: string;
  readonly name: string;
  /** Tells the user something once for each `kind`, however many rows it is true of. */
  notifyOnce(kind: string, note: () => string): void;
}

const MARK_NAMES = { point: 'a decimal point', comma: 'a decimal comma' } as const;
const ORDER_NAMES = { dmy: 'the day first', mdy: 'the month first' } as const;

function because(proof: Sighting | undefined): string {
  return proof ? `, as in ${quoted(proof.value)} on line ${proof.line}` : '';
}

/** Blank text and words such as `n/a` are no value, and other text goes to `read` without its padding. */
function typed({ name, notifyOnce }: FieldContext, read: ValueReader): ValueReader {
  return (given, line) => {
    const value = typeof given === 'string' ? given.trim() : given;
    if (value === '') return undefined;
    if (typeof value !== 'string' || !isPlaceholder(value)) return read(value, line);
    notifyOnce('placeholder', () => `"${name}" has ${quoted(value)} on line ${line}. That and its like mean no value.`);
    return undefined;
  };
}

/** `proof` is the value that showed which mark the column uses. */
export function numberReader(
  field: FieldContext,
  mark: DecimalMark | undefined,
  proof: Sighting | undefined,
  { isGuess }: { isGuess: boolean },
): ValueReader {
  let first: { unit: string; line: number } | undefined;
  return typed(field, (value, line) => {
    if (Number.isFinite(value)) return value;
    const reading = typeof value === 'string' ? readNumber(value) : undefined;
    if (!reading) throw new BadValue('is not a number.');
    const { point, comma, unit } = reading;
    if (unit !== undefined && unit !== (first ??= { unit, line }).unit) {
      throw new BadValue(`is in ${unit}, but line ${first.line} is in ${first.unit}. Use one unit in a column.`);
    }
    if (point !== comma && point !== undefined && comma !== undefined) {
      if (!mark) {
        throw new AmbiguousInputError(
          `${field.label}, line ${line}: ${field.name} has ${quoted(value)}, and nothing in the file shows its decimal ` +
            `mark. Pass --decimal point to read it as ${point}, or --decimal comma to read it as ${comma}.`,
        );
      }
      if (isGuess && String(value).includes(',')) {
        field.notifyOnce(
          'mark',
          () => `${quoted(value)} on line ${line} was read as ${point}. --decimal changes that.`,
        );
      }
    }
    const number = mark ? reading[mark] : (point ?? comma);
    if (number === undefined) throw new BadValue(`is not a number with ${MARK_NAMES[mark!]}${because(proof)}.`);
    if (/^-?\d{16,}$/.test(value as string) && !Number.isSafeInteger(number)) {
      throw new BadValue("has more digits than a number can keep. Make the field's type string.");
    }
    return number;
  });
}

/** `proof` is the value that showed which order the column uses, and `unit` is that of its counts from 1970. */
export function dateReader(
  field: FieldContext,
  order: DateOrder | undefined,
  proof: Sighting | undefined,
  unit: EpochUnit | undefined,
): ValueReader {
  return typed(field, (value, line) => {
    const reading = typeof value === 'string' ? readDate(value) : undefined;
    if (!reading) {
      const text = String(value);
      // Years before 0 and after 9999 are written so by `export`.
      if (/^[+-]\d{6}-\d\d-\d\d/.test(text)) return value;
      const date = /^-?\d+(?:[.,]\d+)?$/.test(text) ? dateFromNumber(+text.replace(',', '.'), unit) : undefined;
      if (!date) throw new BadValue('is not a date. Write it as 2024-03-31.');
      field.notifyOnce(
        date.form,
        () => `"${field.name}" has ${text} on line ${line}, read as ${date.form}: ${date.iso}.`,
      );
      return date.iso;
    }
    const { dmy, mdy } = reading;
    if (!order && dmy && mdy && dmy !== mdy) {
      throw new AmbiguousInputError(
        `${field.label}, line ${line}: ${field.name} has ${quoted(value)}, and no date in the file shows whether the ` +
          `day or the month comes first. Pass --date-order dmy to read it as ${dmy.slice(0, 10)}, ` +
          `or --date-order mdy to read it as ${mdy.slice(0, 10)}.`,
      );
    }
    const iso = order ? reading[order] : (dmy ?? mdy);
    if (iso === undefined) throw new BadValue(`is not a date with ${ORDER_NAMES[order!]}${because(proof)}.`);
    if (/^\d\d?[-/.]\d\d?[-/.]\d\d(?!\d)/.test(value as string)) {
      field.notifyOnce(
        'year',
        () => `"${field.name}" has years of two digits: ${quoted(value)} on line ${line} is ${iso}.`,
      );
    }
    return iso;
  });
}

export function booleanReader(field: FieldContext): ValueReader {
  return typed(field, (value) => {
    const text = String(value);
    const truth = text === '1' || text === '0' ? text === '1' : readBoolean(text);
    if (truth === undefined) throw new BadValue('is not true or false. It may also be yes, no, 1 or 0.');
    return truth;
  });
}

/** Free text, with its accents in one form. */
export const readText: ValueReader = (value) => {
  if (typeof value === 'object') throw new BadValue('is not text. To keep it, give the field only STORE_CONTENT.');
  return String(value).normalize();
};

/** A value that is counted or matched whole, where a difference that cannot be seen would make two of one. */
export const readLabel: ValueReader = (value, line) =>
  (readText(value, line) as string).replaceAll('\u00a0', ' ').trim() || undefined;

/** A cell under a field that may hold any JSON. */
export const readJsonCell: ValueReader = (value) => {
  if (!/^[[{]/.test(value as string)) return value;
  try {
    return parseJson(value as string);
  } catch {
    return value;
  }
};

/** A place, or a list of places, in any form that `readPlace` takes. */
export const readPlaces: ValueReader = (cell, line) => {
  const value = typeof cell === 'string' ? readJsonCell(cell.trim(), line) : cell;
  if (value === '' || (typeof value === 'string' && isPlaceholder(value))) return undefined;
  if (Array.isArray(value)) return value.flatMap((item) => (item === null ? [] : (readPlaces(item, line) ?? [])));
  const place = readPlace(value);
  if (place) return place;
  throw new BadValue(
    'is not a place. Give a latitude from -90 to 90 and a longitude from -180 to 180, as in 59.9, 10.7.',
  );
};

/** An array of numbers. The schema checks its length. */
export const readVector: ValueReader = (cell, line) => {
  const value = typeof cell === 'string' ? readJsonCell(cell, line) : cell;
  if (!Array.isArray(value)) throw new BadValue('is not a vector. Write it as [0.1, 0.2, 0.3].');
  return value.length === 0 ? undefined : value;
};

/** An id of the given type, or without one, of the type that it has in the file. */
export function idReader(type: string | undefined): ValueReader {
  return (value) => {
    if (isObject(value) || Array.isArray(value) || typeof value === 'boolean') {
      throw new BadValue('cannot be an id, which is one string or number.');
    }
    const text = String(value);
    if (typeof value === 'string' && /^\d[.,]\d+E\+\d\d$/.test(text)) {
      throw new BadValue('is an id that a spreadsheet has rounded. Format the column as text, and save it again.');
    }
    if (type !== 'number') return type === undefined ? value : text;
    if (typeof value === 'number' || (/^-?(?:0|[1-9]\d*)(?:\.0+)?$/.test(text) && Number.isSafeInteger(+text)))
      return +text;
    throw new BadValue("is not a plain whole number, as this index's ids are. Make the id's type string.");
  };
}
