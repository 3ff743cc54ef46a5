import { Readable } from 'node:stream';
import { InputError } from '../errors.js';
import { decodedText, detectEncoding } from './encoding.js';
import { openJson, withoutFeatures } from './json-rows.js';
import type { Expectation, Notify, ReadOptions, RowReader } from './rows.js';
import type { Source } from './source.js';

const HEAD_SIZE = 128 * 1024;
const COMMENTS = /^(?:\s|\/\/.*\n|```.*\n|\/\*[^]*?\*\/)*/;

const ZIP_MARK = 'PK\x03\x04';

/** Finds the header of a table in `head`, its first characters. */
async function openTable(
  { label, head, text }: { label: string; head: string; text: () => AsyncIterable<string> },
  options: ReadOptions,
  expected: Expectation,
  notify: Notify,
): Promise<RowReader> {
  const [{ findLayout }, { csvReader }] = await Promise.all([import('./csv-layout.js'), import('./csv-rows.js')]);
  const whole = head.length < HEAD_SIZE ? head : head.slice(0, head.lastIndexOf('\n') + 1) || head;
  return csvReader(text, findLayout(label, whole, options, expected, notify), options, expected.rules, notify);
}

async function openWorkbook(
  source: Source,
  options: ReadOptions,
  expected: Expectation,
  notify: Notify,
): Promise<RowReader> {
  const csv = await (await import('./workbook.js')).sheetAsCsv(source, options.sheet, notify);
  const table = { label: source.label, head: csv.slice(0, HEAD_SIZE), text: (): Readable => Readable.from(csv) };
  return openTable(table, { ...options, delimiter: ',', quotes: true }, expected, notify);
}

/**
 * Works out a file's encoding, format and layout. What it holds counts for more than its name, which pipes lack and
 * people get wrong.
 */
export async function openRows(
  source: Source,
  options: ReadOptions,
  expected: Expectation,
  notify: Notify,
): Promise<RowReader> {
  if ((await source.head()).toString('latin1', 0, 4) === ZIP_MARK)
    return openWorkbook(source, options, expected, notify);
  const encoding = await detectEncoding(source, options, notify);
  const text = (): AsyncIterable<string> => decodedText(source, encoding);
  let head = '';
  for await (const piece of text()) if ((head += piece).length >= HEAD_SIZE) break;
  const { label } = source;
  if (head.trim() === '' && head.length < HEAD_SIZE) throw new InputError(`${label} is empty.`);

  const start = head.replace(COMMENTS, '');
  const extension = /\.(csv|tsv|json|jsonl|ndjson)(?:\.gz)?$/i
    .exec(label)?.[1]
    .toLowerCase()
    .replace('ndjson', 'jsonl');
  const looksLikeJson = /^(?:\{\s*["}]|\[\s*[[{\]/])/.test(start);
  const named = extension?.startsWith('json') === looksLikeJson || /^[[{]/.test(start) ? extension : undefined;
  const format = options.format ?? (looksLikeJson && !named?.startsWith('json') ? 'json' : named);
  if (format === 'json' || format === 'jsonl') {
    const rows = await openJson({ label, text, start, format }, options, notify);
    const isWrapped = expected.fields.some((field) => field.split('.')[0] === 'properties');
    return expected.rules > 1 && !isWrapped ? withoutFeatures(rows) : rows;
  }
  if (!options.format && extension?.startsWith('json')) {
    const first = JSON.stringify(start.slice(0, 30));
    throw new InputError(`${label} starts with ${first}, which is not JSON. If it is a table, pass --format csv.`);
  }
  if (!options.format && /^<(?:\?xml|!doctype|html)/i.test(start)) {
    throw new InputError(`${label} is HTML or XML. Give CSV, TSV, JSON or JSON Lines.`);
  }
  return openTable({ label, head, text }, options, expected, notify);
}
