import { AmbiguousInputError, InputError } from '../errors.js';
import { quoted } from '../values/printable.js';
import { isObject } from '../values/objects.js';
import { JsonScanner, JsonStructureError, type JsonText } from './json-scanner.js';
import { MAX_RECORD_SIZE, type Notify, type ReadOptions, type Row, type RowReader } from './rows.js';

interface JsonFile {
  readonly label: string;
  readonly text: () => AsyncIterable<string>;
  /** Its first characters, after any comments. */
  readonly start: string;
  readonly format: 'json' | 'jsonl';
}

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
const LONG_INTEGER = new RegExp(String.raw`${STRING}|(?<![\d.eE+-])-?\d{16,}(?![\d.eE])`, 'g');
const COMMENT = new RegExp(String.raw`${STRING}|//.*|/\*[^]*?\*/`, 'g');
const LAX = new RegExp(String.raw`${STRING}|,(?=\s*(?:[\]}]|$))|\bNaN\b`, 'g');

/** Also takes comments, trailing commas and Python's `NaN`. An integer that a double would round is kept as text. */
export function parseJson(text: string): unknown {
  const exact = /[:,[]\s*-?\d{16}/.test(text)
    ? text.replace(LONG_INTEGER, (token) => (token[0] === '"' || Number.isSafeInteger(+token) ? token : `"${token}"`))
    : text;
  try {
    return JSON.parse(exact);
  } catch {
    // Spaces take the place of what is dropped, so that an error's position is still right.
    const mend = (token: string): string =>
      token[0] === '"' ? token : token === 'NaN' ? 'null' : token.replace(/./g, ' ');
    return JSON.parse(exact.replace(COMMENT, mend).replace(LAX, mend));
  }
}

/** A GeoJSON feature is a record of its properties, with its id and its geometry. */
function unwrapped(record: Record<string, unknown>): Record<string, unknown> {
  const { type, properties, ...rest } = record;
  return type === 'Feature' && 'geometry' in rest && isObject(properties) ? { ...properties, ...rest } : record;
}

/** The same records, with those that are GeoJSON features unwrapped. */
export function withoutFeatures(rows: RowReader): RowReader {
  async function* batches(): AsyncGenerator<Row[]> {
    for await (const batch of rows.batches()) {
      yield batch.map((row) => (row.record ? { line: row.line, record: unwrapped(row.record) } : row));
    }
  }
  return { ...rows, batches };
}

function toRow({ line, text }: JsonText): Row {
  try {
    const record = parseJson(text);
    return isObject(record) ? { line, record } : { line, problem: `a record is a JSON object, not ${quoted(record)}.` };
  } catch (error) {
    const [, cause, position] = /^(.*?)(?: in JSON at position (\d+).*)?$/s.exec((error as Error).message)!;
    const within = text.slice(0, Number(position ?? 0)).split('\n').length - 1;
    const faulty = text.split('\n')[within].trim();
    return {
      line: line + within,
      problem: `this is not valid JSON (${cause.replace(/, .*/s, '')}): ${quoted(faulty)}`,
    };
  }
}

async function* lineRows({ label, text }: JsonFile): AsyncGenerator<Row[]> {
  let line = 0;
  let rest = '';
  const rowsOf = (lines: string[]): Row[] =>
    lines.flatMap((whole) => {
      const text = whole.trim();
      line++;
      return text === '' || text.startsWith('//') || text.startsWith('```') ? [] : toRow({ line, text });
    });
  for await (const piece of text()) {
    const lines = piece.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    yield rowsOf(lines);
    if (rest.length > MAX_RECORD_SIZE) throw new InputError(`${label}, line ${line + 1} is longer than 64 MB.`);
  }
  yield rowsOf([rest]);
}

async function* scanned({ label, text }: JsonFile, scanner: JsonScanner): AsyncGenerator<Row[]> {
  try {
    for await (const piece of text()) yield scanner.push(piece).map(toRow);
    yield scanner.end().map(toRow);
  } catch (error) {
    if (!(error instanceof JsonStructureError)) throw error;
    throw new InputError(`${label}, line ${error.line}: ${error.message.replace(/\w$/, '$&.')}`);
  }
}

/** If the file is one object that wraps its records, as in `{ "items": [...] }`, the key that holds them. */
async function findRecordsKey(file: JsonFile, given: string | undefined, notify: Notify): Promise<string | undefined> {
  const scanner = new JsonScanner('\0');
  const pieces = scanned(file, scanner);
  while (scanner.topValues < 2 && !(await pieces.next()).done);
  await pieces.return(undefined);
  const keys = [...scanner.listKeys];
  const names = keys.map(quoted).join(' and ');
  if (given !== undefined) {
    if (keys.includes(given)) return given;
    throw new InputError(`${file.label} has no list of records under ${quoted(given)}. It has ${names || 'none'}.`);
  }
  if (scanner.topValues > 1 || keys.length === 0 || scanner.keys.has('id')) return undefined;
  if (keys.length > 1) {
    throw new AmbiguousInputError(`${file.label} has records under ${names}. Choose with --records ${keys[0]}.`);
  }
  notify(`The records were taken from the list under ${names}. With --format jsonl, a whole line is one record.`);
  return keys[0];
}

/** Reads JSON Lines, an array of objects, objects one after another, or an object that wraps an array of them. */
export async function openJson(file: JsonFile, options: ReadOptions, notify: Notify): Promise<RowReader> {
  const { start, format } = file;
  const reader = (batches: () => AsyncIterable<Row[]>): RowReader => ({ delimiter: undefined, columns: [], batches });
  // Lines are read apart where possible, since one that is broken then does no harm to the next.
  const hasLines = format === 'jsonl' ? !/^(?:\[|\{\s*\n)/.test(start) : /^\{.*[^\s[,{:] *\n\s*\{/.test(start);
  if (hasLines && options.records === undefined) return reader(() => lineRows(file));
  const key = start[0] === '{' ? await findRecordsKey(file, options.records, notify) : undefined;
  return reader(() => scanned(file, new JsonScanner(key)));
}
