import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { letter, Notmuch, writeFiles } from '../../../test/support/mail.js';
import { Random } from '../../../test/support/random.js';
import { describeWith } from '../../../test/support/requirements.js';
import { temporaryFolder } from '../../../test/support/temporary-folder.js';
import { searchThreads } from '../search.js';
import { MailStore } from '../store.js';
import { SYNTAX } from '../syntax.js';
import { indexMail } from './index-mail.js';

interface File {
  name: string;
  id: string;
  references: string[];
  text: string;
}

const WORDS = ['apple', 'brick', 'cloud', 'drum', 'eel', 'fern'];

const canonical = (threads: string[][]) => threads.map((ids) => ids.toSorted().join(' ')).sort();

/** Ids are drawn from a small pool, so there are absent parents, cycles, joins and copies that differ. */
function randomFiles(random: Random, count: number): File[] {
  const anyId = () => `m${random.int(0, 2 * count)}@x`;
  return random.array(count, (i) => {
    const id = anyId();
    const references = random.array(random.pick([0, 0, 1, 1, 2, 3]), anyId);
    const cut = Math.max(0, references.length - random.int(0, 1));
    const field = (ids: string[]) => ids.map((other) => `<${other}>`).join('\n ') || undefined;
    const fields = { References: field(references.slice(0, cut)), 'In-Reply-To': field(references.slice(cut)) };
    const name = `${random.pick(['a', 'b'])}/cur/${random.int(0, 1e6)}.${i}:2,${random.pick(['', 'S', 'FS', 'R'])}`;
    return { name, id, references, text: letter(id, fields, random.sample(WORDS, 2).join(' ')) };
  });
}

/** Joins any two sets that share an id, until none do. */
function bruteForce(files: File[]): string[] {
  let sets: string[][] = [];
  for (const { id, references } of files) {
    const own = [id, ...references];
    const touching = sets.filter((set) => set.some((other) => own.includes(other)));
    sets = [...sets.filter((set) => !touching.includes(set)), [...own, ...touching.flat()]];
  }
  return canonical(sets.map((set) => [...new Set(set)].filter((id) => files.some((file) => file.id === id))));
}

async function found(store: MailStore, query: string) {
  await using conn = await store.indexer.searcher(SYNTAX);
  return await searchThreads(conn, query);
}

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])('threads equal brute force as files come and go (seed %i)', async (seed) => {
  const random = new Random(seed);
  const root = temporaryFolder();
  await using store = await MailStore.open(':memory:');
  const files = randomFiles(random, 36);
  const present = new Set<File>();
  for (let run = 0; run < 8; run++) {
    for (const file of random.sample(files, 10)) {
      if (present.delete(file)) rmSync(join(root, file.name));
      else {
        writeFiles(root, { [file.name]: file.text });
        present.add(file);
      }
    }
    await indexMail(store, root, { commitEvery: random.pick([1, 3, 1000]) });
    const threads = await found(store, '*');
    expect(canonical(threads.map(({ messages }) => messages))).toEqual(bruteForce([...present]));
    for (const { matched, total } of threads) expect(total).toBe(matched);
    const word = random.pick(WORDS);
    const holders = new Set([...present].filter(({ text }) => text.includes(word)).map(({ id }) => id));
    expect((await found(store, word)).flatMap(({ messages }) => messages).sort()).toEqual([...holders].sort());
  }
});

test('a long chain in reverse is one thread, and keeps its number as it grows', async () => {
  const root = temporaryFolder();
  await using store = await MailStore.open(':memory:');
  const reply = (i: number) => [`cur/${1000 - i}`, letter(`m${i}`, { 'In-Reply-To': `<m${i - 1}>` })];
  writeFiles(root, Object.fromEntries(Array.from({ length: 200 }, (_, i) => reply(i))));
  await indexMail(store, root, { commitEvery: 64 });
  const [{ thread }] = await found(store, '*');
  writeFiles(root, Object.fromEntries([reply(200), reply(-1)]));
  await indexMail(store, root);
  expect(await found(store, '*')).toMatchObject([{ thread, total: 202 }]);
});

describeWith('notmuch', 'against notmuch', () => {
  test.each([21, 22])('threads, words and flags agree after each of three runs (seed %i)', async (seed) => {
    const root = temporaryFolder();
    const notmuch = new Notmuch(root, temporaryFolder());
    await using store = await MailStore.open(':memory:');
    const files = randomFiles(new Random(seed), 120);
    for (const count of [40, 80, 120]) {
      writeFiles(root, Object.fromEntries(files.slice(count - 40, count).map(({ name, text }) => [name, text])));
      notmuch.run('new');
      await indexMail(store, root);
      expect(canonical((await found(store, '*')).map(({ messages }) => messages))).toEqual(
        canonical(notmuch.threads()),
      );
      for (const query of ['apple', 'brick AND NOT eel', 'tag:unread', 'tag:flagged OR tag:replied']) {
        const ours = (await found(store, query)).flatMap(({ messages }) => messages);
        expect(ours.sort(), query).toEqual(notmuch.messages(query).sort());
      }
    }
  });
});
