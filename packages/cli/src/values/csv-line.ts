import { valueText } from './printable.js';

/** Text that a spreadsheet would run as a formula, or that would be mistaken for such text after its guard. */
const FORMULA = /^'*\s*[=+\-@＝＋－＠]|^[\t\r]/;

function cell(value: unknown): string {
  if (value == null) return '';
  const text = typeof value === 'string' && FORMULA.test(value) ? `'${value}` : valueText(value);
  // A spreadsheet may split at semicolons or tabs, which would put the middle of a text at the start of a cell.
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One row of CSV in which text stays text in a spreadsheet. Lists and objects are JSON. */
export function csvLine(values: readonly unknown[]): string {
  return `${values.map(cell).join(',')}\r\n`;
}
