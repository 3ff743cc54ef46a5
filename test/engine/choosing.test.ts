// Operators that choose their operands from the index, against the same choice made from the plain documents.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Enquire, Query, QueryLimitError, type Database } from 'xapling/core';
import { Random } from '../support/random.js';
import type { BruteForce } from './brute-force.js';
import { modelledIndex } from './modelled-index.js';

let db: Database;
let truth: BruteForce;
/** The words of live documents in order, each with its term frequency. */
let frequencies: Map<string, number>;

beforeAll(async () => {
  ({ db, truth } = await modelledIndex(13, 120));
  const words = truth.documents.flatMap((document) => [...new Set(document.words)]).sort();
  frequencies = new Map(words.map((word) => [word, words.filter((other) => other === word).length]));
});
afterAll(() => db.close());

async function expectSame(query: Query, plain: Query): Promise<void> {
  const expected = [...truth.weights(plain.node)].map(([{ id }, weight]) => [id, expect.closeTo(weight, 8) as number]);
  const { items } = await new Enquire(db, query).getMSet(0, Infinity);
  expect(new Map(items.map(({ id, weight }) => [id, weight])), String(query)).toEqual(new Map(expected as never));
  expect(await new Enquire(db, query).count()).toBe(expected.length);
}

function editDistance(a: string, b: string): number {
  if (a === '' || b === '') return a.length + b.length;
  const swapped = a.length > 1 && a[0] === b[1] && a[1] === b[0];
  return Math.min(
    editDistance(a.slice(1), b) + 1,
    editDistance(a, b.slice(1)) + 1,
    editDistance(a.slice(1), b.slice(1)) + Number(a[0] !== b[0]),
    swapped ? editDistance(a.slice(2), b.slice(2)) + 1 : Infinity,
  );
}

test('a pattern stands for the words of live documents, and its limit counts only those', async () => {
  const random = new Random(1);
  const frequent = (a: string, b: string) => frequencies.get(b)! - frequencies.get(a)!;
  for (let run = 0; run < 300; run++) {
    const word = `w${random.int(0, 150).toString(6)}`;
    const isWildcard = random.chance(0.5);
    const [start, distance] = [word.slice(0, random.int(2, 3)), random.int(0, 2)];
    const words = isWildcard
      ? [...frequencies.keys()].filter((other) => other.startsWith(start))
      : [...frequencies.keys()]
          .filter((other) => editDistance(word, other) <= distance)
          .sort((a, b) => editDistance(word, a) - editDistance(word, b) || frequent(a, b));
    const options = {
      limit: random.pick([0, 2, words.length, Math.max(0, words.length - 1)]),
      onLimit: random.pick(['error', 'first', 'mostFrequent'] as const),
      combiner: random.pick(['synonym', 'or', 'max'] as const),
    };
    const query = isWildcard
      ? Query.wildcard(start, options)
      : Query.editDistance(word, { ...options, distance, fixedPrefix: 1 });
    const limit = options.limit || Infinity;
    if (options.onLimit === 'error' && words.length > limit) {
      await expect(new Enquire(db, query).getMSet(0, 1)).rejects.toThrow(QueryLimitError);
    } else {
      if (options.onLimit === 'mostFrequent') words.sort().sort(frequent);
      await expectSame(query, Query[options.combiner](words.slice(0, limit)));
    }
  }
});

test('an elite set is the OR of its rarest terms, also where it only filters', async () => {
  const random = new Random(2);
  for (let run = 0; run < 60; run++) {
    const terms = random.sample([...frequencies.keys()], 8);
    const size = random.int(1, 9);
    const rarest = Query.or(terms.toSorted((a, b) => frequencies.get(a)! - frequencies.get(b)!).slice(0, size));
    const elite = Query.eliteSet(['absent', ...terms], { size });
    await expectSame(elite, rarest);
    await expectSame(Query.filter('w0', elite), Query.filter('w0', rarest));
    expect((await db.within(elite)).documentCount).toBe(truth.weights(rarest.node).size);
  }
});
