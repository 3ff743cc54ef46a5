import { isUtf8 } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import { AmbiguousInputError, InputError, UsageError } from '../errors.js';
import { quoted } from '../values/printable.js';
import type { Notify, ReadOptions } from './rows.js';
import type { Source } from './source.js';

/** First bytes, in hexadecimal. UTF-32's mark begins like UTF-16's, so it comes first. */
const MARKS = Object.entries({ fffe0000: 'utf-32le', '0000feff': 'utf-32be', fffe: 'utf-16le', feff: 'utf-16be' });
const OTHER_FILES = Object.entries({
  '5841504c494e4701': 'a backup of an index. Read it with "xapling restore"',
  '504b0304': 'an Excel workbook or a zip archive. Save the sheet as CSV, or unpack it',
  d0cf11e0: 'an Excel workbook in the old format, or one with a password. Save the sheet as .xlsx or CSV',
  '53514c69746520666f726d6174': 'a SQLite database. The data file comes first, and the database after --db',
  '255044462d': 'a PDF document. Give CSV, TSV, JSON or JSON Lines',
  '5041523115': 'a Parquet file. Convert it to CSV or JSON Lines',
  '28b52ffd': 'compressed with zstd. Unpack it into a pipe',
  fd377a585a: 'compressed with xz. Unpack it into a pipe',
  '425a6839314159': 'compressed with bzip2. Unpack it into a pipe',
});
const SAMPLE_WORDS = 2000;

/** Without a mark, UTF-16 shows as a zero in every other byte of the header. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const zeros = [0, 0];
  for (const [i, byte] of head.entries()) if (byte === 0) zeros[i % 2]++;
  if (zeros[1] > head.length / 8 && zeros[0] < zeros[1] / 8) return 'utf-16le';
  return zeros[0] > head.length / 8 && zeros[1] < zeros[0] / 8 ? 'utf-16be' : undefined;
}

/** The bytes in pieces that end with an ASCII character where there is one, so that none splits a character. */
async function* wholeCharacters(source: Source): AsyncGenerator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of source.bytes()) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    let end = bytes.findLastIndex((byte) => byte < 0x41 && byte !== 0x0d) + 1;
    if (end === 0) end = bytes.findLastIndex((byte) => byte >> 6 !== 2);
    if (end < 0) end = bytes.length;
    yield bytes.subarray(0, end);
    rest = bytes.subarray(end);
  }
  yield rest;
}

async function isAllUtf8(source: Source): Promise<boolean> {
  for await (const bytes of wholeCharacters(source)) if (!isUtf8(bytes)) return false;
  return true;
}

/** Some of the words that are not UTF-8, the line of the first, and how many words beyond ASCII are UTF-8. */
async function foreignWords(source: Source): Promise<{ words: Buffer[]; line: number; valid: number }> {
  const found = { words: [] as Buffer[], line: 1, valid: 0 };
  for await (const bytes of wholeCharacters(source)) {
    for (const [token] of bytes.toString('latin1').matchAll(/\r\n?|\n|(?:[\x80-\xff][@[-`{-~]?|[\dA-Za-z])+/g)) {
      if (token[0] === '\r' || token[0] === '\n') found.line += found.words.length === 0 ? 1 : 0;
      if (!/[\x80-\xff]/.test(token)) continue;
      const word = Buffer.from(token, 'latin1');
      if (isUtf8(word)) found.valid++;
      else if (found.words.push(word) === SAMPLE_WORDS) return found;
    }
  }
  return found;
}

/** The encoding of a source: by its byte-order mark, else as the user says, else by its bytes. */
export async function detectEncoding(source: Source, { encoding }: ReadOptions, notify: Notify): Promise<string> {
  const head = await source.head();
  const start = head.toString('hex', 0, 16);
  const other = OTHER_FILES.find(([magic]) => start.startsWith(magic));
  if (other) throw new InputError(`${source.label} is ${other[1]}.`);
  const marked = MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  if (encoding !== undefined) {
    const { default: iconv } = await import('iconv-lite');
    if (iconv.encodingExists(encoding)) return /^utf-?8$/i.test(encoding) ? 'utf-8' : encoding;
    throw new UsageError(`--encoding takes a name such as utf-8, windows-1252 or shift_jis, not ${quoted(encoding)}.`);
  }
  const wide = unmarkedUtf16(head.subarray(0, 512));
  if (wide) return wide;
  if (await isAllUtf8(source)) return 'utf-8';
  if (head.includes(0)) throw new InputError(`${source.label} is not text. Give CSV, TSV, JSON or JSON Lines.`);

  const { words, line, valid } = await foreignWords(source);
  const place = `${source.label}, line ${line}`;
  if (start.startsWith('efbbbf') || valid * 4 >= words.length) {
    throw new AmbiguousInputError(
      `${place}: ${quoted(words[0].toString())} has a byte that is not UTF-8, though other text in the file is. ` +
        'Mend the line, name another --encoding, or pass --encoding utf-8 to read such bytes as "\ufffd".',
    );
  }
  const { guessCodePage, readingsOf } = await import('./code-page.js');
  const guess = guessCodePage(words);
  if (!guess) {
    const choices = readingsOf(
      Buffer.concat(words.slice(0, 3).flatMap((word) => [Buffer.from(' '), word])).subarray(1),
    ).map(([name, text]) => `\n  --encoding ${name.padEnd(12)}  ${quoted(text)}`);
    throw new AmbiguousInputError(
      `${place}: the text is not UTF-8, and its code page is not clear. Name it with --encoding.${choices.join('')}`,
    );
  }
  const example = quoted((await import('iconv-lite')).default.decode(words[0], guess));
  notify(`The file is not UTF-8. It was read as ${guess}, with ${example} on line ${line}. --encoding changes that.`);
  return guess;
}

/** The text of a source in pieces, without its byte-order mark, and with `\n` for every kind of line end. */
export async function* decodedText(source: Source, encoding: string): AsyncGenerator<string> {
  const decoder =
    encoding === 'utf-8' ? new StringDecoder('utf8') : (await import('iconv-lite')).default.getDecoder(encoding);
  let isFirst = true;
  let afterReturn = false;
  for await (const bytes of source.bytes()) {
    let text = decoder.write(bytes);
    if (text === '') continue;
    if (isFirst) text = text.replace(/^\ufeff+/, '');
    if (afterReturn && text[0] === '\n') text = text.slice(1);
    isFirst = false;
    afterReturn = text.endsWith('\r');
    yield text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  }
  yield decoder.end() ?? '';
}
