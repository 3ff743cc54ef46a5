import { join } from 'node:path';
import type { SearchConnection } from 'xapling';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { letter, writeFiles } from '../../test/support/mail.js';
import { temporaryFolder } from '../../test/support/temporary-folder.js';
import { dumpLabels, restoreLabels } from './backup.js';
import { contactsOf } from './contacts.js';
import { indexMail } from './indexing/index-mail.js';
import { changeLabels, readLabelRequest } from './labels.js';
import type { Message } from './message.js';
import { searchThreads } from './search.js';
import { MailStore } from './store.js';
import { SYNTAX } from './syntax.js';

// Dates are at 11:00 UTC, which is the same day in nearly every zone.
const on = (day: string) => ({ Date: `${day} 11:00:00 +0000` });
const WITH_FILE = `--b\n\nFigures attached\n--b\nContent-Type: application/pdf; name="Budget 2024.PDF"\n\n%PDF\n--b--`;
const root = temporaryFolder();
writeFiles(root, {
  'work/cur/1:2,S': letter('a', { Subject: 'Lunch plans', ...on('1 Mar 2024') }),
  'work/cur/2:2,F': letter('b', {
    From: 'Bo Ek <BO@example.org>',
    To: 'ann@example.com',
    Cc: 'Cy <cy@example.net>',
    Subject: 'Re: Lunch plans',
    'In-Reply-To': '<a>',
    ...on('11 Jun 2024'),
  }),
  'work/q1/cur/3:2,S': letter('c', { 'Content-Type': 'multipart/mixed; boundary=b', ...on('5 Apr 2024') }, WITH_FILE),
  'home/cur/4:2,ST': letter('d', { To: 'gone@example.com', References: '<a>', ...on('1 Jul 2024') }, 'lunch'),
  'home/cur/5:2,S': letter('e', { From: 'Di <di@example.com>', Date: 'never' }),
});

let store: MailStore;
let conn: SearchConnection<Message>;

beforeEach(async () => {
  store = await MailStore.open(':memory:');
  await indexMail(store, root);
  conn = await store.indexer.searcher({ ...SYNTAX, clock: () => new Date('2024-06-12T11:00Z') });
});
afterEach(async () => {
  await conn.close();
  await store[Symbol.asyncDispose]();
});

const label = (...words: string[]) => changeLabels(store.indexer, readLabelRequest(words));

/** Threads in order, each as the letters of its matching messages. */
async function found(query: string) {
  await conn.reopen();
  return (await searchThreads(conn, query)).map(({ messages }) => messages.join('')).join(' ');
}

async function dump(since: number) {
  await conn.reopen();
  const lines = [];
  for await (const line of dumpLabels(conn, since)) lines.push(line);
  return lines;
}

test('every prefix finds its messages, in threads from the newest', async () => {
  const cases = {
    '*': 'ab c e',
    'from:ann': 'c a',
    'from:bo@example.org': 'b',
    'from:"Ann Lee"': 'c a',
    'to:cy': 'b',
    'to:example.org': 'c a e',
    'address:Bo@Example.org -from:di': 'ab c',
    'subject:plan': 'ab',
    'label:flagged': 'b',
    'is:unread': 'b',
    'is:read': 'c a e',
    'is:read OR is:starred': 'ab c e',
    '-is:read': 'b',
    'has:attachment': 'c',
    'folder:work': 'ab c',
    'folder:Work/q1': 'c',
    'folder:(home OR work/q1)': 'c e',
    'filename:budget': 'c',
    'filename:"Budget 2024.pdf"': 'c',
    'filetype:PDF': 'c',
    'filetype:application/pdf figures': 'c',
    'filetype:doc': '',
    'before:2024-04-05': 'a',
    'after:2024-04-05': 'b',
    'on:2024-04-05': 'c',
    'on:yesterday': 'b',
    'after:(last march)': 'b c',
    'during:2024': 'ab c',
    'limit:2': 'ab c',
    'from:ann limit:1': 'c',
    'limit:0': '',
    lunch: 'ab',
    'lunch is:deleted': 'd',
    'lunch (label:deleted OR from:bo)': 'bd',
    '(( "': '',
  };
  for (const [query, expected] of Object.entries(cases)) expect.soft(await found(query), query).toBe(expected);
  await expect(found('limit:few')).rejects.toThrow('limit:20');
});

test('a thread tells its matches from its size', async () => {
  expect(await searchThreads(conn, 'lunch')).toEqual([
    {
      thread: expect.any(String),
      date: new Date('2024-06-11T11:00Z'),
      matched: 2,
      total: 3,
      subject: 'Lunch plans',
      authors: ['Ann Lee <ann@example.com>', 'Bo Ek <BO@example.org>'],
      labels: ['flagged', 'inbox', 'unread'],
      folders: ['work'],
      messages: ['a', 'b'],
    },
  ]);
});

test('contacts are counted once a message, without deleted mail', async () => {
  expect(await contactsOf(conn, 'Ann <ANN@example.com>')).toEqual([
    { address: 'bo@example.org', name: 'Bo Ek', messages: 3 },
    { address: 'cy@example.net', name: 'Cy', messages: 1 },
  ]);
});

test('labels change only where they must, and spam is hidden until it is named', async () => {
  expect(await label('+spam', '+to do', '-inbox', 'from:ann')).toMatchObject({ changed: 2 });
  expect([await found('*'), await found('is:spam label:"to do" figures')]).toEqual(['b e', 'c']);
  expect(await label('-spam', 'figures')).toMatchObject({ changed: 1 });
  expect(await label('+inbox', '*')).toMatchObject({ changed: 1 });
  expect(await label('+newest', 'limit:1')).toMatchObject({ changed: 1 });
  expect(await label('+other', '-from:ann')).toMatchObject({ changed: 2 });
  expect([await found('label:newest'), await found('label:other')]).toEqual(['b', 'b e']);
});

test('a slip in a label command changes nothing', async () => {
  for (const [words, message] of [
    [['+a'], 'no query after the labels'],
    [['+a', ' '], 'no query after the labels'],
    [['lunch'], 'no label to add or remove'],
    [['+', 'lunch'], 'no label after it'],
    [['+a', 'form:ann'], 'form'],
    [['+a', '-before:nonsense'], 'nonsense'],
  ] as const) {
    await expect(async () => label(...words), words.join(' ')).rejects.toThrow(message);
  }
  expect(await store.indexer.flush()).toBe(conn.revision);
});

test('a full dump and an incremental one restore the labels, even before the mail is indexed', async () => {
  await label('+one', '-unread', 'lunch');
  const full = await dump(0);
  const { revision } = JSON.parse(full[0]);
  await label('+två', '-one', 'from:bo');
  const later = await dump(revision);
  expect(full).toHaveLength(6);
  expect(later.slice(1)).toEqual(['{"id":"b","labels":["flagged","inbox","två"]}']);

  const folder = temporaryFolder();
  const saved = Buffer.from(`\ufeff\r\n> xapling mail\r\n\r\n${later.join('\r\n')}`, 'utf16le');
  writeFiles(folder, { full: full.join('\n'), later: saved, bad: `${full[1]}\n{"id":"b"` });
  const paths = [join(folder, 'full'), join(folder, 'later')];
  for (const order of ['index first', 'restore first']) {
    await using other = await MailStore.open(':memory:');
    if (order === 'index first') await indexMail(other, root);
    await expect(async () => restoreLabels(other, [join(folder, 'bad')])).rejects.toThrow('bad, line 2');
    const expected = order === 'index first' ? { changed: 2, waiting: 0 } : { changed: 0, waiting: 5 };
    expect(await restoreLabels(other, paths)).toEqual(expected);
    await indexMail(other, root);
    for (const id of 'abcde') {
      expect((await other.indexer.getDocument(id)).labels).toEqual((await conn.getDocument(id)).labels.toSorted());
    }
  }
});
