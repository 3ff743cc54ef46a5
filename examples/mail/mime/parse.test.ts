import { expect, test } from 'vitest';
import { letter } from '../../../test/support/mail.js';
import { Random } from '../../../test/support/random.js';
import { parseDate } from './dates.js';
import { messageIds } from './headers.js';
import { parseMail } from './parse.js';

test.each([
  ['Tue, 5 Mar 2024 12:00:00 +0130 (odd)', '2024-03-05T10:30:00'],
  ['5 Mar 24 9:05 PST', '2024-03-05T17:05:00'],
  ['Fri, 31 Dec 99 23:59:59 GMT', '1999-12-31T23:59:59'],
  ['Mon, 2 Sep 102 01:02:03 -0000', '2002-09-02T01:02:03'],
  ['Tue Mar  5 12:00:00 2024', '2024-03-05T12:00:00'],
  ['Tue Mar 5 12:00:00 EST 2024', '2024-03-05T17:00:00'],
  ['March 5, 2024 12:30 AM', '2024-03-05T00:30:00'],
  ['05-Mar-2024 01:00:00 PM -0500', '2024-03-05T18:00:00'],
  ['2024-03-05T12:00:00.5+02:00', '2024-03-05T10:00:00'],
  ['5 Mar 2024 12:00:00 +9999', '2024-03-05T12:00:00'],
  ['5 Mar 2024', '2024-03-05T00:00:00'],
])('the date %s is read', (field, instant) => {
  expect(parseDate(field)).toEqual(new Date(`${instant}Z`));
});

test.each([
  '',
  'junk 1',
  '31 Feb 2024',
  '1 Foo 2024',
  '1 Jan 1970 00:00',
  '1 Jan 0102',
  '1 Jan 99999',
  '1 Jan 2024 99:00',
])('the date "%s" is not believed', (field) => expect(parseDate(field)).toBeUndefined());

test.each([
  ['1 Jan 9999', '2024-03-06'],
  ['1 Jan 2050', '2024-03-06'],
  [undefined, '2024-03-06'],
  ['7 Mar 2024', '2024-03-07'],
  ['1 Jan 2001', '2001-01-01'],
])('mail dated %s and delivered on 2024-03-06 is from %s', async (sent, day) => {
  const { date } = await parseMail(letter('a', { Date: sent, Received: 'by x; 6 Mar 2024 00:00:00 +0000' }));
  expect(date).toEqual(new Date(day));
});

test.each([
  ['<a@x><b@x>, <c@\n x>', ['a@x', 'b@x', 'c@x']],
  ['<a@x> (from <ann@x> on Monday)', ['a@x']],
  ['<a(1)@x> <> <<b@x>> <open@x', ['a(1)@x', 'b@x']],
  ['a@x b@x', ['a@x', 'b@x']],
  ['your message to ann@x', []],
])('the ids in %j are found', (field, ids) => expect(messageIds(field)).toEqual(ids));

test.each([
  ['ISO-8859-1', 'quoted-printable', 'caf=E9', 'café'],
  ['koi8-r', '8bit', '\xcd\xc9\xd2', 'мир'],
  ['iso-2022-jp', '7bit', '\x1b$BF|K\\\x1b(B', '日本'],
  ['utf-8', 'base64', 'Y2Fmw6k=', 'café'],
  ['x-no-such-charset', '8bit', 'caf\xe9', 'café'],
  ['utf-8', '8bit', 'voil\xc3\xa0', 'voilà'],
])('a body in %s and %s is decoded', async (charset, encoding, bytes, text) => {
  const fields = { 'Content-Type': `text/plain; charset=${charset}`, 'Content-Transfer-Encoding': encoding };
  expect((await parseMail(letter('a', fields, bytes))).body).toBe(text);
});

test('headers are decoded, and groups are opened', async () => {
  const fields = { Subject: '=?iso-8859-1?Q?Gr=FC=DFe?=', From: 'Ren\xe9 <r@x>', To: 'team: a@x, "Ek, B" <b@x>;' };
  expect(await parseMail(letter('a', fields))).toMatchObject({
    subject: 'Grüße',
    from: [{ name: 'René', address: 'r@x' }],
    to: [{ address: 'a@x' }, { name: 'Ek, B', address: 'b@x' }],
  });
});

test('HTML gives the words that a reader sees', async () => {
  const html = '<style>p{}</style><td>one</td><td>t<b>w</b>o</td><!-- no --><script>no</script>caf&eacute;';
  const { body } = await parseMail(letter('a', { 'Content-Type': 'text/html' }, html));
  expect(body.split(/\s+/)).toEqual(['one', 'two', 'café']);
});

test('a broken line does not hide the headers after it', async () => {
  const mail = await parseMail('Subject: one\ntwo\nDate : 5 Mar 2024\n\0junk\nMessage-Id: <a@x>\nNo blank line here\n');
  expect(mail).toMatchObject({
    id: 'a@x',
    subject: 'one two',
    date: new Date('2024-03-05'),
    body: 'No blank line here',
  });
});

test('broken or endless MIME structure keeps the headers and the words', async () => {
  const fields = { 'Content-Type': 'multipart/mixed; boundary=b0' };
  expect(await parseMail(letter('a', fields, 'No boundary comes'))).toMatchObject({ body: 'No boundary comes' });
  const levels = Array.from(
    { length: 400 },
    (_, i) => `--b${i}\nContent-Type: multipart/mixed; boundary=b${i + 1}\n\n`,
  );
  const deep = await parseMail(letter('a', fields, `${levels.join('')}bottom`));
  expect(deep).toMatchObject({ id: 'a', subject: 'About a', body: expect.stringContaining('bottom') });
  expect((await parseMail(letter('a', { 'X-Long': 'x'.repeat(3e6) }))).id).toBe('a');
});

test('without a Message-ID, the id follows the text but not the flags', async () => {
  const idOf = async (fields: object) => (await parseMail(letter('a', { 'Message-ID': undefined, ...fields }))).id;
  expect(await idOf({ Status: 'RO' })).toBe(await idOf({}));
  expect(await idOf({ Received: 'by x' })).not.toBe(await idOf({}));
});

test('damaged messages always give an id', async () => {
  const random = new Random(8);
  const parts = '--b\nContent-Type: text/html; charset=utf-16\nContent-Transfer-Encoding: base64\n\nY2Fmw6k=\n--b--';
  const whole = letter('a@x', { 'Content-Type': 'multipart/mixed; boundary="b"', Cc: '=?utf-8?B?w6k=?= <c@x>' }, parts);
  for (let round = 0; round < 300; round++) {
    const damaged = whole.replace(/./gs, (byte) =>
      random.chance(0.04) ? String.fromCharCode(random.int(0, 255)) : byte,
    );
    expect((await parseMail(damaged)).id, damaged).not.toBe('');
  }
});
