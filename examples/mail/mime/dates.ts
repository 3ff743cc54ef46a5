const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

/** The hours east of UTC of the zones that RFC 5322 names. It says to take any other name as UTC. */
const ZONES: Record<string, number> = { EDT: -4, EST: -5, CDT: -5, CST: -6, MDT: -6, MST: -7, PDT: -7, PST: -8 };

const TIME = /(?<![\d+-])(\d\d?):(\d\d?)(?::(\d\d?)(?:\.\d+)?)?(?: ?([AP])M\b)?/i;
const OFFSET = /([+-])(\d\d?):?(\d\d)\b/;
const MONTH = `(?<month>${MONTHS.join('|')})[a-z]*`;
const DAYS = [
  new RegExp(String.raw`\b(?<day>\d\d?)[ -]${MONTH}[ ,-]+(?<year>\d+)`, 'i'),
  new RegExp(String.raw`\b${MONTH} (?<day>\d\d?),? (?:[a-z]+ |[+-]\d{4} )?(?<year>\d+)`, 'i'),
  /\b(?<year>\d{4})[-/](?<month>\d\d?)[-/](?<day>\d\d?)/,
];

/** A year outside these comes from a broken clock, or from a sender who wants to stay at the top of the list. */
const FIRST_YEAR = 1971;
const LAST_YEAR = 2099;
const YEAR_MS = 365 * 24 * 3600 * 1000;

function minutesEast(afterTime: string): number {
  const offset = OFFSET.exec(afterTime);
  if (!offset) return 60 * (ZONES[/\b[A-Z]{3}\b/.exec(afterTime.toUpperCase())?.[0] ?? ''] ?? 0);
  const minutes = 60 * Number(offset[2]) + Number(offset[3]);
  return minutes >= 24 * 60 ? 0 : offset[1] === '-' ? -minutes : minutes;
}

/**
 * The instant in a Date field, or `undefined` if it has none that can be believed. `Date.parse` will not do: it reads
 * a missing zone as the machine's, and finds a date in text such as "junk 1".
 */
export function parseDate(field: string): Date | undefined {
  const text = field.slice(0, 200).replace(/\([^()]*\)/g, ' ');
  const time = TIME.exec(text);
  const rest = text.replace(TIME, ' ').replace(/\s+/g, ' ');
  const parts = DAYS.map((pattern) => pattern.exec(rest)?.groups).find((groups) => groups !== undefined);
  if (!parts) return undefined;

  const written = Number(parts.year);
  const year = parts.year.length > 3 ? written : written + (written < 50 ? 2000 : 1900);
  const month = /\d/.test(parts.month) ? Number(parts.month) - 1 : MONTHS.indexOf(parts.month.toLowerCase());
  const day = new Date(Date.UTC(year, month, Number(parts.day)));
  if (year < FIRST_YEAR || year > LAST_YEAR || day.getUTCMonth() !== month) return undefined;
  if (!time) return day;

  const [hour, minute, second] = time.slice(1, 4).map((part) => Number(part ?? 0));
  if (hour > 24 || minute > 59 || second > 60) return undefined;
  const hours = time[4] ? (hour % 12) + (time[4].toUpperCase() === 'P' ? 12 : 0) : hour;
  const minutes = 60 * hours + minute - minutesEast(text.slice(time.index + time[0].length));
  return new Date(day.getTime() + 1000 * (60 * minutes + second));
}

/**
 * When a message was sent, from its Date and Received fields. The first Received is from the reader's own server, and
 * stands in for a date that is missing, or more than a year after it.
 */
export function dateOf(dates: readonly string[], received: readonly string[]): Date | undefined {
  const first = (fields: readonly string[]): Date | undefined =>
    fields.reduce<Date | undefined>((date, field) => date ?? parseDate(field), undefined);
  const sent = first(dates);
  const delivered = first(received.map((field) => field.slice(field.lastIndexOf(';') + 1)));
  return !sent || (delivered && +sent - +delivered > YEAR_MS) ? delivered : sent;
}
