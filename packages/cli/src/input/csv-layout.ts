import type { Options } from 'csv-parse';
import { parse } from 'csv-parse/sync';
import { AmbiguousInputError, InputError } from '../errors.js';
import { quoted } from '../values/printable.js';
import { readDate } from '../values/dates.js';
import { readNumber } from '../values/numbers.js';
import { columnNames, matchName } from '../values/column-names.js';
import type { Expectation, Notify, ReadOptions } from './rows.js';

/** Where a table's data is in its file. */
export interface CsvLayout {
  readonly label: string;
  readonly delimiter: string;
  /** The cells of the header, as written. */
  readonly headings: readonly string[];
  readonly columns: readonly string[];
  /** The line after the header. */
  readonly firstLine: number;
}

interface SampleRow {
  readonly cells: readonly string[];
  readonly filled: readonly string[];
  readonly line: number;
  readonly nextLine: number;
  /** Whether a space follows a delimiter, as in a sentence. */
  readonly isSpaced: boolean;
}

/** The first is in no text, so where no other is better, each line is one cell. */
const DELIMITERS = ['\x1f', '\t', ',', ';', '|'];
const SAMPLE_ROWS = 60;

/** How cells are parsed, for the sample and the whole file alike. */
export function parserOptions(delimiter: string, { quotes }: ReadOptions): Options {
  const quote = quotes === false ? null : '"';
  return { delimiter, quote, record_delimiter: '\n', relax_column_count: true, relax_quotes: true, ltrim: true };
}

/** The first rows that are not empty, from `firstLine` on. */
function sample(head: string, firstLine: number, delimiter: string, options: ReadOptions): SampleRow[] {
  const lines = head.split('\n');
  const text = lines.slice(firstLine - 1).join('\n');
  const records = parse(text, { ...parserOptions(delimiter, options), skip_records_with_error: true, to: SAMPLE_ROWS });
  let nextLine = firstLine;
  return records.flatMap((record) => {
    const line = nextLine;
    nextLine += record.join('').split('\n').length;
    const cells = record.map((cell) => cell.trim());
    const filled = cells.filter(Boolean);
    return filled.length > 0
      ? { cells, filled, line, nextLine, isSpaced: lines[line - 1].includes(`${delimiter} `) }
      : [];
  });
}

/** The right delimiter gives the most rows the same number of cells, and then the most cells. */
function regularity(rows: readonly SampleRow[]): number {
  const split = rows.filter(({ cells }) => cells.length > 1);
  if (split.length === 0) return 0;
  const above = rows.indexOf(split[0]);
  // Below a single heading, what splits few rows is punctuation, and what splits only numbers is a decimal comma.
  const isRare = split.length < 2 || split.length * 2 <= rows.length - above;
  if (above > 0 && (isRare || split.every(hasValue))) return 0;
  const counts = new Map<number, number>();
  for (const { cells } of split) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return Math.max(...[...counts].map(([width, count]) => count / rows.length + Math.min(width, 20) / 100));
}

/** Years are often headings. */
function isValue(cell: string): boolean {
  return !/^(?:19|20)\d\d$/.test(cell) && (readNumber(cell) !== undefined || readDate(cell) !== undefined);
}

function hasValue({ filled }: SampleRow): boolean {
  return filled.some(isValue);
}

/** Whether the first of some rows has only words, and one of them stands over a column of numbers or dates. */
function headsValues([first, ...rest]: readonly SampleRow[]): boolean {
  if (rest.length === 0 || hasValue(first) || rest.some(({ cells }) => cells.length !== first.cells.length))
    return false;
  return first.cells.some((heading, i) => heading !== '' && rest.every(({ cells }) => isValue(cells[i])));
}

/** Passes over titles, notes and group names, which have fewer cells than the table. */
function findHeader(rows: readonly SampleRow[], { fields, rules }: Expectation): SampleRow {
  const matches = rows.map(({ filled }) => new Set(filled.flatMap((cell) => matchName(cell, fields) ?? [])).size);
  if (Math.max(...matches) > 1) return rows[matches.indexOf(Math.max(...matches))];
  const widths = rows.map(({ filled }) => filled.length).sort((a, b) => a - b);
  const width = widths[Math.floor(widths.length * 0.75)];
  // Rows that fill different columns, as in an outline, make a table wider than any one of them.
  const span = new Set(rows.flatMap(({ cells }) => cells.flatMap((cell, i) => (cell === '' ? [] : i)))).size;
  const isAbove = (row: SampleRow, i: number): boolean => {
    const { cells, filled } = row;
    if (/^(?:# \S|```)/.test(cells[0]) && (cells[0].includes(':') || filled.length < width)) return true;
    if (rules > 1 && filled.length === 1 && span > 2) return true;
    if (cells[0] === '' && filled.length === width - 1) return false;
    if (filled.length * 2 <= width || (cells[0].endsWith(':') && filled.length <= 2)) return true;
    const next = rows.at(i + 1);
    if (!next || filled.length > width) return false;
    const standsApart = next.line > row.nextLine;
    if (filled.length < width && (standsApart || hasValue(row))) return true;
    // A title with commas in it can have as many cells as the table.
    return (filled.length < width || standsApart || (row.isSpaced && !next.isSpaced)) && headsValues(rows.slice(i + 1));
  };
  const header = rows.find((row, i) => !isAbove(row, i)) ?? rows[0];
  return hasValue(header) && rows[0].filled.length > 1 ? rows[0] : header;
}

/** Finds the delimiter and the header in `head`, the first lines of a table. */
export function findLayout(
  label: string,
  head: string,
  options: ReadOptions,
  expected: Expectation,
  notify: Notify,
): CsvLayout {
  const { fields } = expected;
  const declared = /^"?sep=(.)"?[,;\t ]*\n/i.exec(head)?.[1];
  const start = options.headerLine ?? (declared ? 2 : 1);
  const given = options.delimiter ?? declared ?? (options.format === 'tsv' ? '\t' : undefined);
  const candidates = given ? [given] : DELIMITERS;
  const [{ delimiter, rows }] = candidates
    .map((delimiter) => ({ delimiter, rows: sample(head, start, delimiter, options) }))
    .map((reading) => ({ ...reading, score: regularity(reading.rows) }))
    .sort((a, b) => b.score - a.score);
  if (options.columns) {
    const firstLine = options.headerLine === undefined ? start : (rows.at(0)?.nextLine ?? start);
    return { label, delimiter, headings: options.columns, columns: columnNames(options.columns, fields), firstLine };
  }
  if (rows.length === 0) throw new InputError(`${label} has no header from line ${start} on. Is a quote left open?`);

  const header = options.headerLine === undefined ? findHeader(rows, expected) : rows[0];
  const values = header.filled.filter((cell) => isValue(cell) && !matchName(cell, fields));
  if (options.headerLine === undefined && values.length > 0) {
    throw new AmbiguousInputError(
      `${label}, line ${header.line}: the header has the value ${quoted(values[0])}, so it may be data. If there is ` +
        `no header, name the columns with --columns a,b,c. If there is, say where with --header-line ${header.line}.`,
    );
  }
  if (header !== rows[0]) {
    notify(`Line ${header.line} is the header, and what is above it was skipped. --header-line changes that.`);
  }
  const columns = columnNames(header.cells, fields);
  const repeated = header.cells.findIndex((cell, i) => cell !== '' && header.cells.indexOf(cell) < i);
  if (repeated >= 0)
    notify(`The header repeats ${quoted(header.cells[repeated])}. The second is "${columns[repeated]}".`);
  return { label, delimiter, headings: header.cells, columns, firstLine: header.nextLine };
}
