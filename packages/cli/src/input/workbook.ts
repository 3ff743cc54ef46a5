import readWorkbook from 'read-excel-file/node';
import { InputError } from '../errors.js';
import { quoted } from '../values/printable.js';
import { matchName } from '../values/column-names.js';
import { csvLine } from '../values/csv-line.js';
import type { Notify } from './rows.js';
import type { Source } from './source.js';

/** A workbook is unpacked in memory, where it takes many times its size. */
const MAX_BYTES = 50 * 2 ** 20;
/** A spreadsheet shows this many digits, which hides the errors of binary fractions. */
const SHOWN_DIGITS = 15;

interface Sheet {
  readonly sheet: string;
  readonly data: readonly (readonly unknown[])[];
}

async function readSheets(source: Source): Promise<Sheet[]> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of source.bytes()) {
    if ((size += chunk.length) > MAX_BYTES) {
      throw new InputError(`${source.label} is a workbook or zip archive of over 50 MB. Save the sheet as CSV.`);
    }
    chunks.push(chunk);
  }
  try {
    return await readWorkbook(Buffer.concat(chunks));
  } catch (cause) {
    throw new InputError(
      `${source.label} is an Excel workbook or a zip archive, and no sheet can be read from it. ` +
        'Save the sheet as .xlsx or CSV, or unpack the archive.',
      { cause },
    );
  }
}

/** A workbook's dates have no time zone, so they are written without one and the field's zone places them. */
function cellText(cell: unknown): unknown {
  if (typeof cell === 'string') return cell.replace(/\r\n?/g, '\n');
  if (typeof cell === 'number') return Number.isInteger(cell) ? BigInt(cell) : +cell.toPrecision(SHOWN_DIGITS);
  if (!(cell instanceof Date)) return cell;
  const iso = new Date(Math.round(+cell / 1000) * 1000).toISOString().slice(0, 19);
  // A time of day is stored as a moment of the day from which spreadsheets count.
  return iso.startsWith('1899-12-3') ? iso.slice(11) : iso.replace('T00:00:00', '');
}

/** Whether a sheet has a header and a row of several cells each, which a cover or a page of notes has not. */
function isTable({ data }: Sheet): boolean {
  return data.filter((row) => row.filter((cell) => cell !== null).length > 1).length > 1;
}

/** One sheet of an `.xlsx` workbook as CSV: the named one, or the first that holds a table. */
export async function sheetAsCsv(source: Source, name: string | undefined, notify: Notify): Promise<string> {
  const sheets = (await readSheets(source)).filter(({ data }) => data.length > 0);
  const names = sheets.map(({ sheet }) => sheet);
  const listed = names.map(quoted).join(', ');
  if (names.length === 0) throw new InputError(`${source.label} is empty.`);
  const chosen = name === undefined ? (sheets.find(isTable) ?? sheets[0]).sheet : matchName(name, names);
  if (chosen === undefined) throw new InputError(`${source.label} has no sheet ${quoted(name)}. It has: ${listed}.`);
  if (name === undefined && names.length > 1) {
    notify(`Of the sheets ${listed}, ${quoted(chosen)} was read. --sheet chooses another.`);
  }
  return sheets[names.indexOf(chosen)].data.map((row) => `${csvLine(row.map(cellText)).slice(0, -2)}\n`).join('');
}
