import { InputError } from '../errors.js';
import { decodedText, detectEncoding } from './encoding.js';
import { parseJson } from './json-rows.js';
import { MAX_RECORD_SIZE, type Notify } from './rows.js';
import type { Source } from './source.js';

/** Reads a file that holds one JSON value, however an editor saved it. `subject` is what an error calls it. */
export async function readJsonFile(source: Source, subject: string, notify: Notify): Promise<unknown> {
  // `--encoding` is about the data file, so neither the note nor the error here may advise it.
  const guessed: Notify = () => notify(`${source.label} is not UTF-8, so its code page was guessed.`);
  const encoding = await detectEncoding(source, {}, guessed).catch((cause: unknown) => {
    if (!(cause instanceof Error && cause.message.includes('--encoding'))) throw cause;
    throw new InputError(`${source.label} is not UTF-8. Save it as UTF-8.`, { cause });
  });
  let text = '';
  for await (const piece of decodedText(source, encoding)) {
    if ((text += piece).length > MAX_RECORD_SIZE) break;
  }
  try {
    return parseJson(text);
  } catch (cause) {
    const { message } = cause as Error;
    const position = /at position (\d+)/.exec(message)?.[1];
    const line = position ? `, line ${text.slice(0, +position).split('\n').length}` : '';
    throw new InputError(`${source.label}${line}: ${subject} is not valid JSON. ${message}`, { cause });
  }
}
