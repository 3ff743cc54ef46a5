import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { letter, mbox } from '../../../test/support/mail.js';
import { Random } from '../../../test/support/random.js';
import { temporaryFile } from '../../../test/support/temporary-folder.js';
import { readMessages, splitMbox } from './messages.js';

const LETTERS = [letter('a', {}, 'From here\n>From there\n\n>>From afar'), letter('b', {}, 'voilà'), letter('c')];
const WHOLE = mbox(...LETTERS);

function fileOf(content: string | Buffer) {
  const path = temporaryFile('mail');
  writeFileSync(path, content);
  return path;
}

const textsOf = (content: string | Buffer) =>
  [...readMessages(fileOf(content))].map(({ text }) => Buffer.from(text, 'latin1').toString());

test.each([
  ['LF', WHOLE],
  ['CRLF', WHOLE.replaceAll('\n', '\r\n')],
  ['CR', WHOLE.replaceAll('\n', '\r')],
  ['a byte-order mark', `\ufeff${WHOLE}`],
  ['UTF-16', Buffer.from(`\ufeff${WHOLE.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['big-endian UTF-16 without a mark', Buffer.from(WHOLE, 'utf16le').swap16()],
  ['empty lines around it', `\n\n${WHOLE}\n\n`],
  ['no last line end', WHOLE.trimEnd()],
  ['no empty line between messages', WHOLE.replaceAll('\n\nFrom ann@', '\nFrom ann@')],
  ['envelopes without dates', WHOLE.replace(/^From ann@.*/gm, 'From -')],
])('an mbox with %s gives back its messages, each also from its offset', (_, content) => {
  expect(textsOf(content)).toEqual(LETTERS);
  const path = fileOf(content);
  for (const message of readMessages(path)) {
    const [again] = readMessages(path, message.offset);
    expect(again).toEqual(message);
  }
});

test.each(['>From ', 'From\u00a0', '\x1b[32mFrom '])('an mbox that starts with %j is still split', (start) => {
  const [first, ...others] = textsOf(WHOLE.replace('From ', start));
  expect(first).toContain(LETTERS[0]);
  expect(others).toEqual(LETTERS.slice(1));
});

test('a line of a body that was not quoted starts no message', () => {
  const text = letter('a', {}, 'Hello\n\nFrom 10:00 on Mon 4 March\nWhere: here\n\nFrom ann@example.com we heard');
  expect(textsOf(`From x Tue Mar  5 12:00:00 2024\n${text}`)).toEqual([text]);
});

test('a lone message is read, and other files are not', () => {
  expect(textsOf(LETTERS[0])).toEqual([LETTERS[0]]);
  for (const other of ['', 'From the author\n\nHello', '{"subject": 1}', 'Date: today\n\nNotes', '\0\x01\x02'])
    expect(textsOf(other)).toEqual([]);
});

test('an mbox splits the same wherever its chunks end', () => {
  const random = new Random(3);
  const pieces = random.array(60, (i) => mbox(letter(`m${i}`, {}, 'From x\n'.repeat(random.int(0, 300)))));
  const whole = pieces.join('');
  const expected = pieces.map((text, i) => ({ text, offset: pieces.slice(0, i).join('').length }));
  for (const size of [7, 100, 1023, 1024, 5000]) {
    expect([...splitMbox(whole.match(new RegExp(`[^]{1,${size}}`, 'g'))!)]).toEqual(expected);
  }
});
