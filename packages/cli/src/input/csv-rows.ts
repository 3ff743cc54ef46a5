import { Readable } from 'node:stream';
import { CsvError, parse } from 'csv-parse';
import { InputError } from '../errors.js';
import { counted, quoted } from '../values/printable.js';
import { isUnit } from '../values/numbers.js';
import { parserOptions, type CsvLayout } from './csv-layout.js';
import { MAX_RECORD_SIZE, type Notify, type ReadOptions, type Row, type RowReader } from './rows.js';
import { ColumnSums, looksLikeTotals } from './totals.js';

interface Cells {
  readonly line: number;
  readonly cells: string[];
  readonly hasOpenQuote: boolean;
}

const BATCH_SIZE = 256;
const QUOTE_MEND = 'Close it, or pass --no-quotes if quotation marks are ordinary text in this file.';

async function* fromLine(text: AsyncIterable<string>, firstLine: number): AsyncGenerator<string> {
  let line = 1;
  for await (const piece of text) {
    let at = 0;
    for (; line < firstLine && (at = piece.indexOf('\n', at) + 1) > 0;) line++;
    if (line === firstLine && at < piece.length) yield piece.slice(at);
  }
}

/** Removes padding, and what spreadsheets need in order to keep a cell as text: `="007"` and `'=1+1`. */
function plainCell(cell: string, raw: string): string {
  const text = cell.trim();
  if (text[0] === '=') return /^="[^"]*"$/.test(text) ? text.slice(2, -1) : text;
  if (text[0] === "'") return /^'+\s*[=+\-@＝＋－＠]/.test(text) ? text.slice(1) : text;
  // The parser leaves the quotes on a cell that has spaces after them.
  if (text[0] === '"' && text !== cell && text.endsWith('"') && !isQuotedIn(raw, cell)) return text.slice(1, -1).trim();
  return text.endsWith('\0') ? text.replace(/[\0 ]+$/, '') : text;
}

function isQuotedIn(raw: string, cell: string): boolean {
  return raw.includes(`"${cell.replaceAll('"', '""')}"`);
}

async function* cellBatches(
  text: AsyncIterable<string>,
  layout: CsvLayout,
  options: ReadOptions,
): AsyncGenerator<Cells[]> {
  let line = layout.firstLine;
  const input = Readable.from(fromLine(text, line), { highWaterMark: 1 });
  const parser = parse({
    ...parserOptions(layout.delimiter, options),
    max_record_size: MAX_RECORD_SIZE,
    raw: true,
    // Lines are counted here, since rows that the stream still holds are lost when it fails.
    on_record: (parsed: unknown): never => {
      const { record, raw } = parsed as { record: string[]; raw: string };
      const start = line++;
      for (const cell of record) for (let at = 0; (at = cell.indexOf('\n', at) + 1) > 0;) line++;
      // Stray quotes are allowed, so one that is left open would swallow the rows up to the next quote.
      const hasOpenQuote = record.some(
        (cell) => cell[0] === '"' && cell.includes('\n') && !/"\s+$/.test(cell) && !isQuotedIn(raw, cell),
      );
      return { line: start, cells: record.map((cell) => plainCell(cell, raw)), hasOpenQuote } satisfies Cells as never;
    },
  });
  input.on('error', (error) => parser.destroy(error)).pipe(parser);
  try {
    for await (const first of parser) {
      const batch = [first as Cells];
      for (let next; batch.length < BATCH_SIZE && (next = parser.read() as Cells | null);) batch.push(next);
      yield batch;
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const isOpen = error.code === 'CSV_QUOTE_NOT_CLOSED' || error.code === 'CSV_MAX_RECORD_SIZE';
    const problem = isOpen ? `a quote is opened and never closed. ${QUOTE_MEND}` : error.message;
    throw new InputError(`${layout.label}, line ${line}: ${problem}`, { cause: error });
  } finally {
    input.destroy();
  }
}

function isUnits(cells: readonly string[]): boolean {
  return (
    cells[0] === '' && cells.every((cell) => cell === '' || cell === '-' || isUnit(cell.replace(/^[([]|[)\]]$/g, '')))
  );
}

/** Reads the rows below a header. It skips empty rows, repeats of the header, a row of units and a last row of totals. */
export function csvReader(
  text: () => AsyncIterable<string>,
  layout: CsvLayout,
  options: ReadOptions,
  rules: number,
  notify: Notify,
): RowReader {
  const { delimiter, headings, columns } = layout;
  const needed = headings.findLastIndex(Boolean) + 1;

  function toRow({ line, cells, hasOpenQuote }: Cells): Row {
    if (hasOpenQuote) return { line, problem: `a quote is left open, and takes in the next line. ${QUOTE_MEND}` };
    const extra = cells.length > columns.length ? cells.slice(columns.length).find(Boolean) : undefined;
    if (extra !== undefined || (cells.length < needed && !options.shortRows)) {
      const mend =
        extra === undefined
          ? 'If the missing cells are the last ones, pass --short-rows.'
          : `${quoted(extra)} is left over. Put quotes around a value that contains ${quoted(delimiter)}.`;
      return { line, problem: `the row has ${counted(cells.length, 'cell')}, but the header has ${needed}. ${mend}` };
    }
    const record = Object.create(null) as Record<string, string>;
    for (let i = 0; i < columns.length; i++) if (cells[i]) record[columns[i]] = cells[i];
    return { line, record };
  }

  function isFiller({ cells }: Cells): boolean {
    if (cells.length === 1 && (cells[0] === '```' || cells[0] === '\x1a')) return true;
    return !cells.some(Boolean) || (needed > 1 && headings.every((heading, i) => heading === (cells[i] ?? '')));
  }

  async function* batches(): AsyncGenerator<Row[]> {
    let held: Cells | undefined;
    let count = 0;
    const sums = rules > 1 && !options.keepTotals ? new ColumnSums() : undefined;
    for await (const batch of cellBatches(text(), layout, options)) {
      const rows: Row[] = [];
      for (const next of batch) {
        if (isFiller(next)) continue;
        if (count++ === 0 && isUnits(next.cells)) notify(`Line ${next.line} is a row of units, and was skipped.`);
        else {
          if (held) {
            rows.push(toRow(held));
            sums?.add(held.cells);
          }
          held = next;
        }
      }
      yield rows;
    }
    if (!held) return;
    if (count > 2 && !options.keepTotals && looksLikeTotals(held.cells)) {
      if (sums?.areIn(held.cells) ?? true) {
        return notify(`Line ${held.line} is a row of totals, and was skipped. --keep-totals keeps it.`);
      }
      notify(`Line ${held.line} looks like a row of totals, but it is no sum of the rows above, so it was kept.`);
    }
    yield [toRow(held)];
  }

  return { delimiter, columns: columns.filter((_, i) => headings[i] !== ''), batches };
}
