import { createRequire } from 'node:module';
import type { Chrono, ParsedResult } from 'chrono-node';
import { tzOffset } from '@date-fns/tz/tzOffset';
import { InvalidArgumentError, QueryLimitError } from 'xapling/core';
import { describeValue } from 'xapling/core/internal';
import { instantAt } from 'xapling/facets';
import { type DateSpan } from '../model/index.js';

// Days and times are held here as "clocks": the instant at which UTC shows what the field's zone shows.

const MINUTE = 60_000;
const DAY = 86_400_000;
const MAX_LENGTH = 100;
const WHICH = /^(last|this|next) /;
const UP_TO_NOW = /^(?:the )?(?:past |last (?=\S+ \S))/;

/** Each takes far longer to read than a word does. */
const MAX_DATES = 1000;

let english: Chrono | undefined;

/** Reads the dates in words of one query, all from the same moment. */
export class DateWords {
  readonly #clock: () => Date | number;
  #now: Date | number | undefined;
  #count = 0;

  constructor(clock: () => Date | number) {
    this.#clock = clock;
  }

  span(text: string, timeZone: string | undefined): DateSpan | undefined {
    if (++this.#count > MAX_DATES) {
      throw new QueryLimitError(`The query has more than ${MAX_DATES} dates in words. Write them as 2024-03-31.`);
    }
    const now = (this.#now ??= this.#clock());
    if (Number.isFinite(+now)) return spanInWords(text, +now, timeZone);
    throw new InvalidArgumentError(`The clock must give a Date or milliseconds, not ${describeValue(now)}.`);
  }
}

/**
 * chrono counts in the machine's zone, so it is given a local noon with the date that the field's zone has, and only
 * the parts of its answer are read. Noon is an hour that no change to summer time skips.
 */
function ask(text: string, today: Date, day = today.getUTCDate()): ParsedResult | undefined {
  english ??= (createRequire(import.meta.url)('chrono-node/en') as { casual: Chrono }).casual;
  const [result] = english.parse(text, new Date(today.getUTCFullYear(), today.getUTCMonth(), day, 12));
  const unread = result && text.replace(result.text, '');
  return unread === '' || /^(?:(?:last|this|next|the) )$/.test(unread ?? '') ? result : undefined;
}

function clockOf(parts: ParsedResult['start']): number {
  const [year, month, day, hour, minute, second] = (['year', 'month', 'day', 'hour', 'minute', 'second'] as const).map(
    (part) => parts.get(part) ?? 0,
  );
  return Date.UTC(year, month - 1, day, hour, minute, second);
}

function startOfDay(clock: number): number {
  return Math.floor(clock / DAY) * DAY;
}

/**
 * The period that English words such as `yesterday`, `last march` or `3 days ago` stand for, seen from `now` in a time
 * zone. People search for what has happened, so a month or weekday alone is the latest one that has begun.
 */
export function spanInWords(written: string, now: number, timeZone: string | undefined): DateSpan | undefined {
  if (written.length > MAX_LENGTH) return undefined;
  const text = written
    .toLowerCase()
    .replace(/[\s_]+/g, ' ')
    .trim();
  const today = new Date(now + (timeZone === undefined ? 0 : tzOffset(timeZone, new Date(now)) * MINUTE));
  const result = ask(text, today);
  if (!result) return undefined;
  const span = elapsed(text, result, now) ?? inZone(period(text, result, today), result, timeZone);
  if (!Number.isFinite(span.first) || !Number.isFinite(span.last)) return undefined;
  return UP_TO_NOW.test(text) && result.tags().has('result/relativeDate') ? { first: span.first, last: now } : span;
}

/** `now` and `3 hours ago` count from the instant. They are measured in a season when no zone changes its clocks. */
function elapsed(text: string, result: ParsedResult, now: number): DateSpan | undefined {
  if (!result.tags().has('result/relativeDateAndTime') && !result.tags().has('casualReference/now')) return undefined;
  const quiet = new Date(Date.UTC(2001, 6, 31, 12));
  const instant = now + clockOf((ask(text, quiet) ?? result).start) - +quiet;
  return { first: instant, last: instant };
}

function inZone([from, to]: readonly [number, number], { start }: ParsedResult, timeZone?: string): DateSpan {
  const offset = start.isCertain('timezoneOffset') ? start.get('timezoneOffset') : null;
  const instant = (clock: number): number => (offset === null ? instantAt(clock, timeZone) : clock - offset * MINUTE);
  return { first: instant(from), last: instant(to) - (to > from ? 1 : 0) };
}

/** The clocks at which the period starts and the next one does; the same twice for a time of day. */
function period(text: string, result: ParsedResult, today: Date): [number, number] {
  const { start, end } = result;
  const clock = clockOf(start);
  if (end) {
    const [from, to] = [start, end].map((parts) => wholeUnit(parts, clockOf(parts)));
    return [from[0], to[1]];
  }
  if (/^(?:last|this|next) week$/.test(text)) {
    const day = startOfDay(text.startsWith('this') ? +today : clock);
    const monday = day - ((new Date(day).getUTCDay() + 6) % 7) * DAY;
    return [monday, monday + 7 * DAY];
  }
  if (result.tags().has('result/relativeDate') && !start.isCertain('day') && !start.isCertain('hour')) {
    return monthsAway(text, today);
  }
  return wholeUnit(start, latest(WHICH.exec(text)?.[1], start, clock, today));
}

/** `last month` is a month, and `2 months ago` a day. Counting from the 15th keeps the 31st out of a shorter month. */
function monthsAway(text: string, today: Date): [number, number] {
  const { start } = ask(text, today, 15) as ParsedResult;
  if (/^(?:last|next) \S+$/.test(text)) return wholeUnit(start, clockOf(start));
  const [year, month] = [start.get('year') ?? 0, start.get('month') ?? 0];
  const day = Math.min(Date.UTC(year, month - 1, today.getUTCDate()), Date.UTC(year, month, 0));
  return [day, day + DAY];
}

/** Settles the year or the week that the words leave open. */
function latest(which: string | undefined, parts: ParsedResult['start'], clock: number, today: Date): number {
  if (parts.isCertain('year')) return clock;
  if (!parts.isCertain('month')) {
    const isAhead = parts.isCertain('weekday') && which === undefined && startOfDay(clock) > +today;
    return isAhead ? clock - 7 * DAY : clock;
  }
  const inYear = (year: number): number => new Date(clock).setUTCFullYear(year);
  const thisYear = today.getUTCFullYear();
  const [from, to] = wholeUnit(parts, inYear(thisYear));
  const shift = { this: 0, last: to > +today ? -1 : 0, next: from > +today ? 0 : 1 }[which ?? ''];
  let year = thisYear + (shift ?? (from > +today ? -1 : 0));
  while (new Date(inYear(year)).getUTCDate() !== new Date(clock).getUTCDate()) year += which === 'next' ? 1 : -1;
  return inYear(year);
}

/** The smallest unit that the words name, around `clock`. */
function wholeUnit(parts: ParsedResult['start'], clock: number): [number, number] {
  if (parts.isCertain('hour')) return [clock, clock];
  const [year, month] = [new Date(clock).getUTCFullYear(), new Date(clock).getUTCMonth()];
  if (!parts.isCertain('day')) {
    if (parts.isCertain('month')) return [Date.UTC(year, month), Date.UTC(year, month + 1)];
    if (parts.isCertain('year')) return [Date.UTC(year, 0), Date.UTC(year + 1, 0)];
  }
  return [startOfDay(clock), startOfDay(clock) + DAY];
}
