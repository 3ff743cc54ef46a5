import { tzOffset } from '@date-fns/tz/tzOffset';
import { UTCDateMini } from '@date-fns/utc/date/mini';
import { addDays } from 'date-fns/addDays';
import { addMonths } from 'date-fns/addMonths';
import { parseISO } from 'date-fns/parseISO';
import { instantAt } from 'xapling/facets';

/** The first and last millisecond of a period, counted from 1970. They are equal for an instant. */
export interface DateSpan {
  readonly first: number;
  readonly last: number;
}

const PERIOD = /^(\d{4})(?:-(\d\d)(?:-(\d\d))?)?$/;
/** ISO 8601's basic form of a day, which is also how Xappy writes one. */
const BASIC_DAY = /^(\d{4})(\d\d)(\d\d)$/;
const INSTANT =
  /^((?:\d{4}|[+-]\d{6})-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:[.,]\d+)?)?) ?(Z|[+-](?:[01]\d|2[0-3])(?::?\d\d)?)?$/i;

/** Whether `timeZone` is one that dates can be read in. */
export function isTimeZone(timeZone: string): boolean {
  return !Number.isNaN(tzOffset(timeZone, new Date(0)));
}

/** Text always gets an offset before date-fns sees it, since without one it would use the machine's zone. */
function readText(text: string, timeZone: string | undefined): DateSpan | undefined {
  const period = PERIOD.exec(text) ?? BASIC_DAY.exec(text);
  if (period) {
    const [, year, month, day] = period as (string | undefined)[];
    const start = new UTCDateMini(+parseISO(`${year}-${month ?? '01'}-${day ?? '01'}T00:00Z`));
    const end = day ? addDays(start, 1) : addMonths(start, month ? 1 : 12);
    return { first: instantAt(+start, timeZone), last: instantAt(+end, timeZone) - 1 };
  }
  const parts = INSTANT.exec(text);
  if (!parts) return undefined;
  const [, date, time, offset] = parts as (string | undefined)[];
  const clock = +parseISO(`${date}T${time}${offset?.toUpperCase() ?? 'Z'}`);
  const instant = offset ? clock : instantAt(clock, timeZone);
  return { first: instant, last: instant };
}

/**
 * What a date stands for, or `undefined` if it is none. A `Date`, a number of milliseconds and ISO text with a time
 * are instants; `2024`, `2024-03` and `2024-03-31` are whole periods. Text without an offset is read in `timeZone`.
 */
export function dateSpan(value: unknown, timeZone?: string): DateSpan | undefined {
  let span: DateSpan | undefined;
  if (typeof value === 'string') span = readText(value, timeZone);
  else if (value instanceof Date || typeof value === 'number') span = { first: +value, last: +value };
  return span && Number.isFinite(span.first) ? span : undefined;
}
