import { readNumber, type DecimalMark } from '../values/numbers.js';

const LABEL = /^(?:(?:grand )?totals?|sum|summe|gesamt|totale|totaal|summa|suma|итого|合计|合計):?$/i;
const MARKS: readonly DecimalMark[] = ['point', 'comma'];
/** The cells above a sum may have been rounded for display. */
const TOLERANCE = 0.005;
/** After this many more texts than numbers, a column is not added up any further. */
const MOST_TEXTS = 50;

/** Whether a row is a word such as "Total" and then nothing but numbers. */
export function looksLikeTotals(cells: readonly string[]): boolean {
  const [label, ...sums] = cells.filter(Boolean);
  return LABEL.test(label) && sums.length > 0 && sums.every((cell) => readNumber(cell));
}

/** The running sums of a table's columns, under either decimal mark, by which a row of totals is known. */
export class ColumnSums {
  readonly #columns: { point: number; comma: number; numbers: number; texts: number }[] = [];

  add(cells: readonly string[]): void {
    for (const [i, cell] of cells.entries()) {
      const column = (this.#columns[i] ??= { point: 0, comma: 0, numbers: 0, texts: 0 });
      if (cell === '' || column.texts > column.numbers + MOST_TEXTS) continue;
      const reading = readNumber(cell);
      column[reading ? 'numbers' : 'texts']++;
      for (const mark of MARKS) column[mark] += reading?.[mark] ?? 0;
    }
  }

  /** Whether one of a row's numbers is the sum of the column above it. */
  areIn(cells: readonly string[]): boolean {
    return cells.some((cell, i) => {
      const [reading, column] = [readNumber(cell), this.#columns.at(i)];
      return MARKS.some((mark) => {
        const total = reading?.[mark];
        return total && column && Math.abs(total - column[mark]) <= Math.abs(total) * TOLERANCE;
      });
    });
  }
}
