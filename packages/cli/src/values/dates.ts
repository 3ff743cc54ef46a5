import { isExists } from 'date-fns/isExists';

/** Whether the day or the month comes first in a date such as 03/04/2024. */
export type DateOrder = 'dmy' | 'mdy';

/** A date as ISO 8601 text under each order. Without an offset, it is left for the field's time zone to place. */
export type DateReading = Readonly<Record<DateOrder, string | undefined>>;

const TIME =
  /(?:T|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\.?)? ?(Z|UTC|GMT)? ?(?:([+-]\d\d):?(\d\d)?)?(?: \(.+\))?$/i;
const YEAR_FIRST = /^(\d{4})(?:([-/.]) ?(\d\d?)\2 ?(\d\d?)\.?|[年년] ?(\d\d?)[月월] ?(\d\d?)[日일])$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|er|\.)?(?: de | of |[-/ ])?(\p{L}+)\.?,?(?: de |[-/ ])?(\d{4}|\d\d)$/u;
const NAME_THEN_DAY = /^(\p{L}+)\.?[-/ ](\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(\d{4}|\d\d)$/u;
const MONTH_LOCALES = ['en', 'de', 'fr', 'es', 'it', 'pt', 'nl', 'sv', 'da', 'nb'];
/** Spreadsheets count days from 30 December 1899. */
const SERIAL_OF_1970 = 25_569;

let months: Map<string, number> | undefined;

function monthNumber(name: string): number {
  months ??= new Map(
    MONTH_LOCALES.flatMap((locale) => {
      const [long, short] = (['long', 'short'] as const).map(
        (month) => new Intl.DateTimeFormat(locale, { month, timeZone: 'UTC' }),
      );
      return Array.from({ length: 12 }, (_, i) => Date.UTC(2001, i)).flatMap((date, i) =>
        [long.format(date), short.format(date)].map((text) => [text.toLowerCase().replace('.', ''), i + 1] as const),
      );
    }),
  );
  return months.get(name.toLowerCase()) ?? NaN;
}

const twoDigits = (value: number | string): string => String(value).padStart(2, '0');

/** A year of two digits is from 1969 to 2068, as in POSIX. */
function isoDay(year: string, month: number, day: number): string | undefined {
  const full = year.length === 4 ? +year : +year + (+year < 69 ? 2000 : 1900);
  // The calendar repeats every 400 years, and recent years have no day that a time zone skipped.
  if (!isExists(2400 + (full % 400), month - 1, day)) return undefined;
  return `${String(full).padStart(4, '0')}-${twoDigits(month)}-${twoDigits(day)}`;
}

function isoTime(parts: readonly (string | undefined)[]): string | undefined {
  const [, hours = '', minutes = '', seconds = '00', fraction, half, utc, offsetHours, offsetMinutes = '00'] = parts;
  if (+hours > (half ? 12 : 23) || +minutes > 59 || +seconds > 59) return undefined;
  const hour = half ? (+hours % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : +hours;
  const zone = offsetHours ? `${offsetHours}:${offsetMinutes}` : utc ? 'Z' : '';
  return `T${twoDigits(hour)}:${minutes}:${seconds}${fraction ? `.${fraction}` : ''}${zone}`;
}

function readDay(text: string): DateReading | undefined {
  const both = (iso: string | undefined): DateReading => ({ dmy: iso, mdy: iso });
  let parts: RegExpExecArray | null;
  if ((parts = YEAR_FIRST.exec(text))) return both(isoDay(parts[1], +(parts[3] ?? parts[5]), +(parts[4] ?? parts[6])));
  if ((parts = YEAR_LAST.exec(text))) {
    const [, first, separator, second, year] = parts;
    // 1.2.10 is a version.
    if (separator === '.' && year.length === 2 && text.length < 8) return undefined;
    return { dmy: isoDay(year, +second, +first), mdy: isoDay(year, +first, +second) };
  }
  if ((parts = DAY_THEN_NAME.exec(text))) return both(isoDay(parts[3], monthNumber(parts[2]), +parts[1]));
  if ((parts = NAME_THEN_DAY.exec(text))) return both(isoDay(parts[3], monthNumber(parts[1]), +parts[2]));
  return /^(?:19|20)\d\d-(?:0[1-9]|1[0-2])$/.test(text) ? both(text) : undefined;
}

/** Reads a date, with or without a time, in the spellings that spreadsheets and programs write. */
export function readDate(written: string): DateReading | undefined {
  if (written.length < 6 || written.length > 80 || !/\d\d/.test(written.normalize('NFKC'))) return undefined;
  const text = written.normalize('NFKC').replace(/ +/g, ' ').replace(WEEKDAY, '');
  const clock = TIME.exec(text);
  const time = clock ? isoTime(clock) : '';
  const day = readDay(clock ? text.slice(0, clock.index) : text);
  if (time === undefined || !(day?.dmy ?? day?.mdy)) return undefined;
  return { dmy: day!.dmy && day!.dmy + time, mdy: day!.mdy && day!.mdy + time };
}

/** A unit in which programs count time from 1970, and its length in milliseconds. */
export interface EpochUnit {
  readonly name: string;
  readonly ms: number;
}

const EPOCH_UNITS: readonly EpochUnit[] = [
  { name: 'seconds', ms: 1000 },
  { name: 'milliseconds', ms: 1 },
  { name: 'microseconds', ms: 1e-3 },
  { name: 'nanoseconds', ms: 1e-6 },
];
/** From 1973 to 2128, or as long before 1970, no count in one unit could be a count in another. */
const CLEAR_MS = { least: 1e11, most: 5e12 };

/** The unit that a count from 1970 must be in, if its size shows that. */
export function epochUnit(value: number): EpochUnit | undefined {
  return EPOCH_UNITS.find(({ ms }) => Math.abs(value) * ms >= CLEAR_MS.least && Math.abs(value) * ms < CLEAR_MS.most);
}

/**
 * The date that a number stands for where a date is expected, by its size: a year, a spreadsheet's serial number,
 * 20240131, or a count from 1970. The ranges do not overlap. A count near 1970 is small, so it is known only by
 * `columnUnit`, the unit of the other numbers in its column.
 */
export function dateFromNumber(
  value: number,
  columnUnit?: EpochUnit,
): { readonly iso: string; readonly form: string } | undefined {
  const instant = (ms: number): string => new Date(Math.round(ms)).toISOString();
  const unit = epochUnit(value) ?? columnUnit;
  if (unit) {
    const ms = value * unit.ms;
    return Math.abs(ms) < 2 * CLEAR_MS.most ? { iso: instant(ms), form: `${unit.name} since 1970` } : undefined;
  }
  const digits = String(value);
  if (/^[12]\d{3}$/.test(digits)) return { iso: digits, form: 'a year' };
  if (value >= 10_000 && value < 80_000) {
    const iso = instant(Math.round((value - SERIAL_OF_1970) * 86_400) * 1000).slice(
      0,
      Number.isInteger(value) ? 10 : 19,
    );
    return { iso, form: "a spreadsheet's serial date" };
  }
  const day = /^[12]\d{7}$/.test(digits) && isoDay(digits.slice(0, 4), +digits.slice(4, 6), +digits.slice(6));
  return day ? { iso: day, form: 'a year, month and day' } : undefined;
}
