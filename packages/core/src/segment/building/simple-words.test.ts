import { spawnSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect, test, vi } from 'vitest';
import { Random } from '../../../../../test/support/random.js';
import { IntList } from '../../codec/int-list.js';
import { countSimpleWords, SimpleTextRun } from '../../document/simple-text.js';
import { finish } from '../../store/pace.js';
import { SimpleWords } from './simple-words.js';
import { StringTable } from './string-table.js';
import { WordThread } from './word-thread.js';

const random = new Random(4);
const vocabulary = random.array(5000, () => random.array(random.int(1, 15), () => random.pick([...'abc'])).join(''));
const texts = random.array(200, () => random.array(random.int(1, 900), () => random.zipf(vocabulary)).join(', '));
const FIELDS = [
  { prefix: 'a:', hasPositions: true },
  { prefix: 'b~', hasPositions: false, form: (word: string) => word.slice(0, 4) },
];
const runs = texts.map(
  (text, i) => new SimpleTextRun(FIELDS[i % 2], i % 3 ? text : text.toUpperCase(), countSimpleWords(text)),
);
const expected = runs.map((run) => run.words.map((word) => run.prefix + word).join());

afterEach(() => void vi.restoreAllMocks());

/** Adds the runs again and again while `more` holds, and compares each one's terms with those of its strings. */
async function expectTerms(more: (passes: number) => boolean): Promise<void> {
  const terms = new StringTable();
  const words = new SimpleWords(terms);
  const lists: IntList[] = [];
  for (let passes = 0; more(passes); passes++, await sleep(passes > 4 ? 100 * passes : 0)) {
    for (const run of runs) words.add(run, lists[lists.push(new IntList()) - 1]);
  }
  finish(words.settle());
  const found = lists.map((ids) => Array.from(ids.view(), (id) => terms.string(id)).join());
  expect(found.findIndex((text, i) => text !== expected[i % runs.length])).toBe(-1);
}

test.skipIf(availableParallelism() < 2)('a thread finds the same terms as the plain way', async () => {
  const receive = vi.spyOn(WordThread.prototype, 'receive');
  await expectTerms(() => receive.mock.results.filter(({ value }) => value !== undefined).length < 3);
});

test('nothing is lost if the thread never answers', async () => {
  vi.spyOn(WordThread.prototype, 'receive').mockReturnValue(undefined);
  await expectTerms((passes) => passes < 7);
});

test("the thread's program is bundled from its current source", () => {
  const { status, stderr } = spawnSync(process.execPath, ['scripts/build-workers.js', '--check'], { encoding: 'utf8' });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
});
