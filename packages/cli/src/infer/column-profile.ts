import { dateFromNumber, epochUnit, readDate, type DateOrder, type EpochUnit } from '../values/dates.js';
import { bracketedList, LIST_SEPARATORS, splitList } from '../values/lists.js';
import { isCode, readNumber, type DecimalMark } from '../values/numbers.js';
import { readPlace } from '../values/places.js';
import { isPlaceholder, readBoolean } from '../values/words.js';
import { TypeEvidence, type Sighting } from './type-evidence.js';
import { ValueTally } from './value-tally.js';

/** What a column would be if its cells were split at one separator. */
export interface Splitting {
  readonly items: ValueTally;
  /** The numbers of items that cells have. */
  readonly sizes: Set<number>;
}

const MAX_SAMPLE = 20_000;
const MAX_LIST_CELL = 2000;
/** Fewer numbers than this are a list, and no vector. */
const LEAST_DIMENSIONS = 16;

/** What has been seen under one column or path, in bounded memory. */
export class ColumnProfile {
  readonly path: string;
  readonly values = new ValueTally();
  readonly numbers = new TypeEvidence<DecimalMark>(['point', 'comma']);
  readonly dates = new TypeEvidence<DateOrder>(['dmy', 'mdy']);
  readonly booleans = new TypeEvidence<'word'>(['word', 'word']);
  readonly splittings = new Map<string, Splitting>();
  /** The keys of the objects here. */
  readonly keys = new Set<string>();
  /** Whether it is an array, or lies within one. */
  isList = false;
  /** Whether its shape is too irregular for fields, so that it can only be stored. */
  isIrregular = false;
  /** How many values are JSON numbers, and how many are numbers that could be dates. */
  jsonNumbers = 0;
  dateNumbers = 0;
  /** The unit of the first number that is surely a count from 1970 if it is a date at all, and how many such there are. */
  epochUnit: EpochUnit | undefined;
  epochNumbers = 0;
  /** The lowest and highest of its numbers, and whether all are whole. */
  readonly span = { lowest: Infinity, highest: -Infinity, isWhole: true };
  /** How many values are places, and how many are something else. */
  readonly places = { fits: 0, misfits: 0 };
  /** Its long arrays of numbers. `dimensions` is their length, or `NaN` if they differ. */
  readonly vectors = { count: 0, dimensions: 0, hasFraction: false, hasZero: false };
  /** The first digits that would be harmed as a number. */
  code: Sighting | undefined;
  /** Whether every value is a whole number of at most nine digits, written plainly. */
  isSmallInteger = true;
  /** Some of its text, to tell the language by. */
  sample = '';
  #unit: string | undefined;
  /** How many more cells are lists in brackets than are not. */
  #bracketLead = 0;

  constructor(path: string) {
    this.path = path;
  }

  /** Takes note of whether a value is a place. */
  addPlace(value: unknown): void {
    if (this.places.misfits === 0) this.places[readPlace(value) ? 'fits' : 'misfits']++;
  }

  /** Adds an array if it is a long one of numbers, and says whether it was. Its first number stands for all. */
  addVector(items: readonly unknown[], line: number): boolean {
    if (items.length < LEAST_DIMENSIONS || !items.every((item) => typeof item === 'number')) return false;
    const { vectors } = this;
    vectors.dimensions = vectors.count++ === 0 || vectors.dimensions === items.length ? items.length : NaN;
    vectors.hasFraction ||= !items.every(Number.isInteger);
    vectors.hasZero ||= items.every((item) => item === 0);
    this.add(items[0], line);
    return true;
  }

  add(value: string | number | boolean, line: number): void {
    const text = String(value).trim();
    if (text === '') return;
    this.values.add(text, line);
    this.isSmallInteger &&= /^(?:0|[1-9]\d{0,8})(?:\.0)?$/.test(text);
    if (this.sample.length < MAX_SAMPLE) this.sample += ` ${text.slice(0, 400)}`;
    if (isPlaceholder(text)) return;
    this.addPlace(text);
    if (!this.numbers.isHopeless) this.#addNumber(typeof value === 'number' ? value : text, line);
    if (!this.dates.isHopeless) this.dates.add(typeof value === 'string' ? readDate(text) : undefined, value, line);
    if (!this.booleans.isHopeless)
      this.booleans.add(readBoolean(text) === undefined ? undefined : { word: 1 }, value, line);
  }

  /** Adds a cell of a table, which may be a list. A few cells in brackets among many others are only text. */
  addCell(cell: string, line: number): void {
    const items = bracketedList(cell);
    if (items?.every((item) => item === null || typeof item !== 'object')) {
      this.#bracketLead++;
      if (!this.addVector(items, line)) {
        for (const item of items) if (item !== null) this.add(item as string | number | boolean, line);
      }
    } else {
      this.#bracketLead--;
      this.#addSplittings(cell, line);
      this.add(cell, line);
    }
    this.isList = this.#bracketLead > 0;
  }

  #addSplittings(cell: string, line: number): void {
    if (cell.length > MAX_LIST_CELL) return;
    for (const separator of LIST_SEPARATORS) {
      let splitting = this.splittings.get(separator);
      if (!splitting && cell.includes(separator)) {
        // The cells so far were lists of one.
        splitting = { items: new ValueTally(), sizes: new Set(this.values.count > 0 ? [1] : []) };
        for (const [earlier, at] of this.values.lines) splitting.items.add(earlier, at);
        this.splittings.set(separator, splitting);
      }
      if (!splitting || splitting.items.isFull) continue;
      const items = splitList(cell, separator);
      splitting.sizes.add(items.length);
      for (const item of items) splitting.items.add(item, line);
    }
  }

  #addNumber(value: string | number, line: number): void {
    let reading = typeof value === 'number' ? { point: value, comma: value, unit: undefined } : readNumber(value);
    if (typeof value === 'number') this.jsonNumbers++;
    else if (isCode(value)) this.code ??= { line, value };
    // Amounts in different currencies or units cannot be compared.
    if (reading?.unit !== undefined && reading.unit !== (this.#unit ??= reading.unit)) reading = undefined;
    const amount = reading?.point ?? reading?.comma ?? 0;
    if (this.dateNumbers === this.numbers.fits && amount >= 10_000 && dateFromNumber(amount)) this.dateNumbers++;
    this.numbers.add(reading, value, line);
    if (!reading) return;
    const unit = epochUnit(amount);
    this.epochUnit ??= unit;
    if (unit) this.epochNumbers++;
    // Under the wrong decimal mark a number is only ever too large, so the smaller reading is the one to judge by.
    const { span } = this;
    const smaller = Math.abs(reading.comma ?? Infinity) < Math.abs(amount) ? reading.comma! : amount;
    span.lowest = Math.min(span.lowest, smaller);
    span.highest = Math.max(span.highest, smaller);
    span.isWhole &&= Number.isInteger(smaller);
  }
}
