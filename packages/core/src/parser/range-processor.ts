import { bounded, choice, flag, record, text, whole } from '../argument.js';
import { checkSlot, type Slot } from '../document/value.js';
import { Query } from '../query/query.js';

/** How a range is told from others: `$5..10` has a prefix, and `5..10kg` a suffix. */
export interface RangeProcessorOptions {
  /** Must stand before the start. */
  readonly prefix?: string;
  /** Must stand after the end. */
  readonly suffix?: string;
  /** The marker may be on the other end as well: `$5..$10`. */
  readonly repeated?: boolean;
}

/**
 * Reads `begin..end` as a range of strings in a slot. For another kind of range, override `range`.
 *
 * @example
 * parser.addRangeProcessor(new RangeProcessor('author', { prefix: 'author:' }));
 */
export class RangeProcessor {
  readonly slot: Slot;
  readonly #prefix: string;
  readonly #suffix: string;
  readonly #repeated: boolean;

  constructor(slot: Slot, { prefix = '', suffix = '', repeated = false }: RangeProcessorOptions = {}) {
    this.slot = checkSlot(slot);
    this.#prefix = text('prefix', prefix);
    this.#suffix = text('suffix', suffix);
    this.#repeated = flag('repeated', repeated);
  }

  /** The query for the two ends as they were typed, or `undefined` if the range is not this processor's. */
  check(begin: string, end: string): Query | undefined {
    const [prefix, suffix] = [this.#prefix, this.#suffix];
    if (!begin.startsWith(prefix) || !end.endsWith(suffix)) return undefined;
    let from = begin.slice(prefix.length);
    let to = end.slice(0, end.length - suffix.length);
    if (this.#repeated && to.startsWith(prefix)) to = to.slice(prefix.length);
    if (this.#repeated && from.endsWith(suffix)) from = from.slice(0, from.length - suffix.length);
    return this.range(from, to);
  }

  /** The same for ends without their markers. An open end is the empty string. */
  protected range(begin: string, end: string): Query | undefined {
    return Query.valueRange(this.slot, begin || null, end || null);
  }
}

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** Reads ranges of decimal numbers, for a slot that holds numbers. */
export class NumberRangeProcessor extends RangeProcessor {
  protected override range(begin: string, end: string): Query | undefined {
    if (![begin, end].every((written) => written === '' || NUMBER.test(written))) return undefined;
    return Query.valueRange(this.slot, begin === '' ? null : Number(begin), end === '' ? null : Number(end));
  }
}

/** Options of a `UnitRangeProcessor`. */
export interface UnitRangeProcessorOptions extends Pick<RangeProcessorOptions, 'prefix' | 'repeated'> {
  /** What each unit multiplies by. The default is `B`, `K`, `M` and `G`, for sizes in bytes. */
  readonly units?: Readonly<Record<string, number>>;
}

const BYTES = { B: 1, K: 2 ** 10, M: 2 ** 20, G: 2 ** 30 };

/**
 * Reads ranges of numbers with units, such as `500K..2M`, for a slot that holds numbers. In `3..10K`, the start takes
 * the unit of the end.
 *
 * @example
 * parser.addRangeProcessor(new UnitRangeProcessor('length', { units: { mm: 1, cm: 10, m: 1000 } }));
 */
export class UnitRangeProcessor extends RangeProcessor {
  readonly #units: readonly (readonly [unit: string, factor: number])[];

  constructor(slot: Slot, options: UnitRangeProcessorOptions = {}) {
    super(slot, options);
    this.#units = Object.entries(record('units', options.units ?? BYTES)).map(([unit, factor]) => [
      unit,
      bounded(`The unit "${unit}"`, factor, Number.MIN_VALUE, Number.MAX_VALUE),
    ]);
  }

  protected override range(begin: string, end: string): Query | undefined {
    const [from, to] = [this.#read(begin), this.#read(end)];
    if (begin === '') return to && Query.valueRange(this.slot, null, to.value);
    if (end === '') return from && Query.valueRange(this.slot, from.value, null);
    const start = from?.value ?? (to && NUMBER.test(begin) ? Number(begin) * to.factor : undefined);
    return to && start !== undefined ? Query.valueRange(this.slot, start, to.value) : undefined;
  }

  #read(written: string): { value: number; factor: number } | undefined {
    for (const [unit, factor] of this.#units) {
      const number = written.slice(0, written.length - unit.length);
      if (written.endsWith(unit) && NUMBER.test(number)) return { value: Number(number) * factor, factor };
    }
    return undefined;
  }
}

/** Options of a `DateRangeProcessor`. */
export interface DateRangeProcessorOptions extends RangeProcessorOptions {
  /** How to read `1/2/2024` when both orders give a range. The default is `dayFirst`. */
  readonly prefer?: 'dayFirst' | 'monthFirst';
  /** The earliest year that two digits can mean. With the default of 1970, `69` is 2069. */
  readonly epochYear?: number;
}

const YEAR_FIRST = /^\d{4}([-./]?)\d\d\1\d\d$/;
const YEAR_LAST = /^(\d\d?)[-./](\d\d?)[-./](\d{1,4})$/;
const LONGEST_MONTHS = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** Reads ranges of dates such as `2024-03-31`, `20240331` and `31/3/24`, for a slot that holds `YYYYMMDD` strings. */
export class DateRangeProcessor extends RangeProcessor {
  readonly #orders: readonly ('dayFirst' | 'monthFirst')[];
  readonly #epochYear: number;

  constructor(slot: Slot, options: DateRangeProcessorOptions = {}) {
    super(slot, options);
    const prefer = choice('prefer', options.prefer ?? 'dayFirst', ['dayFirst', 'monthFirst'] as const);
    this.#orders = [prefer, prefer === 'dayFirst' ? 'monthFirst' : 'dayFirst'];
    this.#epochYear = whole('epochYear', options.epochYear ?? 1970);
  }

  protected override range(begin: string, end: string): Query | undefined {
    if ([begin, end].every((written) => written === '' || YEAR_FIRST.test(written))) {
      return super.range(begin.replace(/\D/g, ''), end.replace(/\D/g, ''));
    }
    for (const order of this.#orders) {
      const [from, to] = [this.#read(begin, order), this.#read(end, order)];
      if (from === undefined || to === undefined) continue;
      // Ends that are out of order within one year are a sign that day and month were meant the other way round.
      if (from <= to || from.slice(0, 4) !== to.slice(0, 4)) return super.range(from, to);
    }
    return undefined;
  }

  #read(written: string, order: 'dayFirst' | 'monthFirst'): string | undefined {
    if (written === '') return '';
    const parts = YEAR_LAST.exec(written)?.map(Number);
    if (!parts) return undefined;
    const [day, month] = order === 'dayFirst' ? [parts[1], parts[2]] : [parts[2], parts[1]];
    if (!(day >= 1 && day <= LONGEST_MONTHS[month - 1])) return undefined;
    const epoch = this.#epochYear;
    const year = parts[3] < 100 ? epoch + ((parts[3] + 100 - (epoch % 100)) % 100) : parts[3];
    return String(year * 10_000 + month * 100 + day).padStart(8, '0');
  }
}
