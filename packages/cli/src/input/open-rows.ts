import { InputError } from '../errors.js';
import { decodedText, detectEncoding } from './encoding.js';
import { openJson } from './json-rows.js';
import type { Notify, ReadOptions, RowReader } from './rows.js';
import type { Source } from './source.js';

const HEAD_SIZE = 128 * 1024;
const COMMENTS = /^(?:\s|\/\/.*\n|```.*\n|\/\*[^]*?\*\/)*/;

/**
 * Works out a file's encoding, format and layout. What it holds counts for more than its name, which pipes lack and
 * people get wrong. `fields` are the names that its header is expected to have, if any are known.
 */
export async function openRows(
  source: Source,
  options: ReadOptions,
  fields: readonly string[],
  notify: Notify,
): Promise<RowReader> {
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
  if (format === 'json' || format === 'jsonl') return openJson({ label, text, start, format }, options, notify);
  if (!options.format && extension?.startsWith('json')) {
    const first = JSON.stringify(start.slice(0, 30));
    throw new InputError(`${label} starts with ${first}, which is not JSON. If it is a table, pass --format csv.`);
  }
  if (!options.format && /^<(?:\?xml|!doctype|html)/i.test(start)) {
    throw new InputError(`${label} is HTML or XML. Give CSV, TSV, JSON or JSON Lines.`);
  }
  const [{ findLayout }, { csvReader }] = await Promise.all([import('./csv-layout.js'), import('./csv-rows.js')]);
  const whole = head.length < HEAD_SIZE ? head : head.slice(0, head.lastIndexOf('\n') + 1) || head;
  return csvReader(text, findLayout(label, whole, options, fields, notify), options, notify);
}
