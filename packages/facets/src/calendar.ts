import { tzOffset } from '@date-fns/tz/tzOffset';
import { UTCDateMini } from '@date-fns/utc/date/mini';
import { addDays } from 'date-fns/addDays';
import { addHours } from 'date-fns/addHours';
import { addMonths } from 'date-fns/addMonths';
import { startOfDay } from 'date-fns/startOfDay';
import { startOfHour } from 'date-fns/startOfHour';
import { startOfISOWeek } from 'date-fns/startOfISOWeek';
import { startOfMonth } from 'date-fns/startOfMonth';
import { startOfQuarter } from 'date-fns/startOfQuarter';
import { startOfYear } from 'date-fns/startOfYear';
import { InvalidArgumentError, type ValueCountMatchSpy } from 'xapling/core';
import { numberTally } from './range-counts.js';
import type { ClosedRange } from './range.js';
import { lowerBound } from './value-counts.js';

/** The units that dates can be grouped by, from the shortest. A week starts on Monday. */
export const CALENDAR_UNITS = ['hour', 'day', 'week', 'month', 'quarter', 'year'] as const;

/** A unit that dates can be grouped by. */
export type CalendarUnit = (typeof CALENDAR_UNITS)[number];

/** A period of the calendar, from its first millisecond to its last. */
export interface CalendarRange extends ClosedRange {
  /** Such as `2024`, `2024-Q1`, `2024-03` or `2024-03-31`. A week has the date of its Monday. */
  readonly label: string;
}

/** How to group dates. */
export interface CalendarOptions {
  /** By default, the shortest unit that spans the dates in `limit` periods. */
  readonly interval?: CalendarUnit | undefined;
  /** The most periods when no `interval` is given: 12 by default. */
  readonly limit?: number | undefined;
  /** An IANA zone. UTC by default. */
  readonly timeZone?: string | undefined;
}

/** Arithmetic on what a clock in the zone shows, held as if it were a time in UTC. */
interface Period {
  readonly length: number;
  start(clock: Date): Date;
  next(start: Date): Date;
  label(start: Date): string;
}

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const YEAR = 365.2425 * DAY;
const LAST_INSTANT = 8.64e15;

const day = (start: Date): string => start.toISOString().slice(0, -14);
const year = (start: Date): string => day(start).slice(0, -6);

const PERIODS: Record<CalendarUnit, Period> = {
  hour: {
    length: HOUR,
    start: startOfHour,
    next: (start) => addHours(start, 1),
    label: (start) => start.toISOString().slice(0, -8),
  },
  day: { length: DAY, start: startOfDay, next: (start) => addDays(start, 1), label: day },
  week: { length: 7 * DAY, start: startOfISOWeek, next: (start) => addDays(start, 7), label: day },
  month: {
    length: YEAR / 12,
    start: startOfMonth,
    next: (start) => addMonths(start, 1),
    label: (start) => day(start).slice(0, -3),
  },
  quarter: {
    length: YEAR / 4,
    start: startOfQuarter,
    next: (start) => addMonths(start, 3),
    label: (start) => `${year(start)}-Q${start.getUTCMonth() / 3 + 1}`,
  },
  year: { length: YEAR, start: startOfYear, next: (start) => addMonths(start, 12), label: year },
};

function years(count: number): Period {
  return {
    length: count * YEAR,
    start: (clock) => addMonths(startOfYear(clock), -12 * (((clock.getUTCFullYear() % count) + count) % count)),
    next: (start) => addMonths(start, 12 * count),
    label: (start) => `${year(start)}–${start.getUTCFullYear() + count - 1}`,
  };
}

/** What a choice is made from. Weeks are left out because they do not nest in months. */
const CHOICES: readonly Period[] = [
  ...CALENDAR_UNITS.filter((unit) => unit !== 'week').map((unit) => PERIODS[unit]),
  ...[1, 10, 100, 1000, 10_000].flatMap((power) => [2, 5, 10].map((digit) => years(digit * power))),
];

function clockAt(instant: number, timeZone: string | undefined): number {
  return timeZone === undefined ? instant : instant + Math.round(tzOffset(timeZone, new Date(instant)) * 60_000);
}

/** The first instant at which the zone's clocks, which skip and repeat times, show `clock` or later. */
export function instantAt(clock: number, timeZone: string | undefined): number {
  if (timeZone === undefined) return clock;
  const [a, b] = [clock - DAY, clock + DAY].map((near) => clock - (clockAt(near, timeZone) - near));
  const earlier = Math.min(a, b);
  return clockAt(earlier, timeZone) >= clock ? earlier : Math.max(a, b);
}

function periodAround(instant: number, period: Period, timeZone: string | undefined): CalendarRange {
  let start = period.start(new UTCDateMini(clockAt(instant, timeZone)));
  let end = instantAt(+period.next(start), timeZone);
  while (end <= instant) {
    // The clocks have gone back into a period that had already ended.
    start = period.next(start);
    end = instantAt(+period.next(start), timeZone);
  }
  // A period is cut short where it would pass either end of what a Date can hold.
  const min = instantAt(+start, timeZone);
  return {
    min: Number.isNaN(min) ? instant : min,
    max: Number.isNaN(end) ? (instant > 0 ? LAST_INSTANT : instant) : end - 1,
    label: Number.isNaN(+start) ? year(new Date(instant)) : period.label(start),
  };
}

function periodsOf(instants: readonly number[], period: Period, timeZone: string | undefined): CalendarRange[] {
  const ranges: CalendarRange[] = [];
  for (let i = 0; i < instants.length;) {
    const range = periodAround(instants[i], period, timeZone);
    ranges.push(range);
    i = lowerBound(instants, range.max + 1, i + 1);
  }
  return ranges;
}

/**
 * The periods of the calendar that hold the instants (milliseconds since 1970) that a spy counted, in order. Periods
 * that hold none are left out.
 *
 * @example
 * calendarRanges(spy, { interval: 'month', timeZone: 'Europe/Oslo' }); // [{ min, max, label: '2024-03' }, ...]
 */
export function calendarRanges(spy: ValueCountMatchSpy, options: CalendarOptions = {}): CalendarRange[] {
  const { interval, limit = 12 } = options;
  const timeZone = options.timeZone === 'UTC' ? undefined : options.timeZone;
  if (Number.isNaN(clockAt(0, timeZone))) {
    throw new InvalidArgumentError(`There is no time zone "${timeZone}". Use an IANA name such as "Europe/Oslo".`);
  }
  if (interval !== undefined && !CALENDAR_UNITS.includes(interval)) {
    throw new InvalidArgumentError(`An interval is one of ${CALENDAR_UNITS.join(', ')}, not "${interval}".`);
  }
  const { values } = numberTally(spy);
  if (values.length === 0) return [];
  const first = values[0];
  const last = values[values.length - 1];
  if (first < -LAST_INSTANT || last > LAST_INSTANT) {
    throw new InvalidArgumentError(`The values from ${first} to ${last} are not all dates in milliseconds.`);
  }
  if (interval !== undefined) return periodsOf(values, PERIODS[interval], timeZone);

  for (const period of CHOICES) {
    // Hours would be a strange way to show a single date.
    if (last - first > limit * period.length || (period === PERIODS.hour && first === last)) continue;
    const ranges = periodsOf(values, period, timeZone);
    if (ranges.length <= limit) return ranges;
  }
  return [{ min: first, max: last, label: `${year(new Date(first))}–${year(new Date(last))}` }];
}
