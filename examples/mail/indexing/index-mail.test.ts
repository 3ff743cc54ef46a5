import { appendFileSync, renameSync, rmSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { letter, mbox, writeFiles } from '../../../test/support/mail.js';
import { temporaryFolder } from '../../../test/support/temporary-folder.js';
import { changeLabels, readLabelRequest } from '../labels.js';
import { searchThreads } from '../search.js';
import { MailStore } from '../store.js';
import { SYNTAX } from '../syntax.js';
import { indexMail } from './index-mail.js';

let root: string;
let store: MailStore;

beforeEach(async () => {
  root = join(temporaryFolder(), 'Maildir');
  store = await MailStore.open(':memory:');
});
afterEach(() => store[Symbol.asyncDispose]());

const at = (name: string) => join(root, name);
const label = (...words: string[]) => changeLabels(store.indexer, readLabelRequest(words));
const labelsOf = async (id: string) => (await store.indexer.getDocument(id)).labels.toSorted().join(' ');

function run(files: Record<string, string | Buffer> = {}, commitEvery?: number) {
  writeFiles(root, files);
  return indexMail(store, root, { commitEvery });
}

async function ids(query: string) {
  await using conn = await store.indexer.searcher(SYNTAX);
  const threads = await searchThreads(conn, query);
  return threads
    .flatMap(({ messages }) => messages)
    .sort()
    .join(' ');
}

test('a second run reads nothing and commits nothing', async () => {
  const files = {
    'cur/1:2,S': letter('a'),
    'old.mbox': mbox(letter('b'), letter('b')),
    uidlist: '3 V1',
    'tmp/2': letter('c'),
  };
  expect(await run(files)).toMatchObject({ added: 2, parsed: 2, ignored: 1 });
  const revision = await store.indexer.flush();
  expect(await run()).toEqual({ added: 0, updated: 0, removed: 0, parsed: 0, ignored: 0, unreadable: [] });
  expect(await store.indexer.flush()).toBe(revision);
});

test('an mbox that grew gives only its new messages, and the rest of one that was cut off', async () => {
  const whole = mbox(letter('a'), letter('b', {}, 'first last'), letter('c'));
  const cut = whole.indexOf(' last');
  await run({ box: whole.slice(0, cut) });
  await label('+kept', '*');
  appendFileSync(at('box'), whole.slice(cut));
  expect(await run()).toMatchObject({ added: 1, updated: 1, parsed: 2 });
  expect([await ids('last'), await ids('label:kept')]).toEqual(['b', 'a b']);
});

test('a rewritten mbox keeps labels, takes flags and edits, and loses what has gone', async () => {
  const nameless = (fields = {}) => letter('n', { 'Message-ID': undefined, ...fields });
  await run({ box: mbox(letter('a'), letter('b'), letter('c', {}, 'old'), letter('d'), nameless()) });
  await label('+kept', '*');
  const seen = { Status: 'RO', 'X-Status': 'AF' };
  const report = await run({ box: mbox(letter('d'), letter('c', {}, 'new'), letter('b', seen), nameless(seen)) });
  expect(report).toMatchObject({ added: 0, updated: 3, removed: 1, parsed: 3 });
  expect([await ids('old'), await ids('new'), await ids('-label:kept')]).toEqual(['', 'c', '']);
  expect(await labelsOf('b')).toBe('flagged inbox kept replied');
});

test('a rewrite that keeps the size and the time is noticed', async () => {
  await run({ box: mbox(letter('a')) });
  const { atime, mtime } = statSync(at('box'));
  writeFiles(root, { box: mbox(letter('b')) });
  utimesSync(at('box'), atime, mtime);
  await run();
  expect(await ids('*')).toBe('b');
});

test.each([1, 1000])('a renamed or moved file keeps its labels unparsed (%i to a commit)', async (commitEvery) => {
  await run({ 'new/1': letter('a'), 'cur/2:2,F': letter('b'), '.Lists.Dev/cur/3:2,S': letter('c') });
  await label('+kept', '-inbox', '*');
  renameSync(at('new/1'), at('cur/1:2,RS'));
  renameSync(at('cur/2:2,F'), at('.Lists.Dev/cur/2:2,'));
  expect(await run({}, commitEvery)).toMatchObject({ added: 0, updated: 2, removed: 0, parsed: 0 });
  expect([await labelsOf('a'), await labelsOf('b')]).toEqual(['kept replied', 'kept unread']);
  expect([await ids('folder:INBOX'), await ids('folder:Lists/Dev'), await ids('folder:lists')]).toEqual([
    'a',
    'b c',
    'b c',
  ]);
});

test('a label changed by hand stands until its own flag changes', async () => {
  await run({ 'cur/1:2,': letter('a') });
  await label('-unread', '*');
  renameSync(at('cur/1:2,'), at('cur/1:2,F'));
  await run();
  expect(await labelsOf('a')).toBe('flagged inbox');
});

test('a message in several files is one, is found by the words of each, and goes with the last', async () => {
  await run({ 'a/cur/1:2,T': letter('m', {}, 'direct'), 'z.mbox': mbox(letter('x'), letter('m', {}, 'footer')) });
  await label('+kept', 'id:m');
  await run({ 'b/cur/1:2,T': letter('m', { Subject: '[list] Hello' }, 'third') });
  expect(await ids('direct footer third subject:list folder:a folder:b folder:z')).toBe('m');
  rmSync(at('z.mbox'));
  await run();
  expect([await ids('*'), await ids('is:deleted direct'), await ids('is:deleted footer')]).toEqual(['', 'm', '']);
  for (const folder of ['a', 'b']) rmSync(at(folder), { recursive: true });
  expect(await run()).toMatchObject({ removed: 1 });
  expect(await store.indexer.getDoccount()).toBe(0);

  await run({ 'c/cur/1:2,S': letter('m') });
  expect(await labelsOf('m')).toBe('inbox kept');
});

test('a run leaves mail from other paths alone', async () => {
  writeFiles(root, { 'a/cur/1': letter('a'), 'ab/cur/1': letter('b'), 'Sent Items.mbox': mbox(letter('c')) });
  for (const name of ['ab', 'Sent Items.mbox', 'a']) await indexMail(store, at(name));
  expect([await ids('*'), await ids('folder:ab'), await ids('folder:"sent items"')]).toEqual(['a b c', 'b', 'c']);
});

test('what cannot be read is reported and kept, and a loop of links ends', async () => {
  writeFiles(root, { '../disk/cur/1': letter('a'), 'cur/1': letter('b') });
  symlinkSync(at('../disk'), at('linked'));
  symlinkSync(root, at('loop'));
  expect(await run()).toMatchObject({ added: 2 });
  rmSync(at('../disk'), { recursive: true });
  expect(await run()).toMatchObject({ removed: 0, unreadable: [{ path: expect.stringMatching(/linked$/) }] });
});

test('a run that fails is taken up where it stopped', async () => {
  const setIndexed = store.ledger.setIndexed.bind(store.ledger);
  const spy = vi.spyOn(store.ledger, 'setIndexed').mockImplementation((id, indexed) => {
    if (id === 'd') throw new Error('Disk full');
    setIndexed(id, indexed);
  });
  await expect(run({ box: mbox(...[...'abcde'].map((id) => letter(id))) }, 2)).rejects.toThrow('Disk full');
  expect(await ids('*')).toBe('a b');
  spy.mockRestore();
  expect(await run()).toMatchObject({ added: 3, parsed: 3 });
  expect(await ids('*')).toBe('a b c d e');
});

test('odd ids and empty messages are indexed', async () => {
  const odd = ['__proto__', '1', 'x'.repeat(5000), 'a"b@c'].map((id) => letter(id));
  expect(await run({ box: mbox(...odd, 'no headers at all', 'Subject:'), 'cur/1': 'To: \xff\n' })).toMatchObject({
    added: 7,
  });
  expect(await ids('id:__proto__ OR id:1')).toBe('1 __proto__');
});
