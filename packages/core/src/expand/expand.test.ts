import { describe, expect, onTestFinished, test } from 'vitest';
import {
  Document,
  Enquire,
  ExpandDecider,
  InvalidArgumentError,
  Query,
  RSet,
  WritableDatabase,
  type Database,
  type SimilarOptions,
} from '../index.js';

async function index(texts: Record<string, string>) {
  const writer = await WritableDatabase.open(':memory:');
  for (const [id, text] of Object.entries(texts)) {
    const doc = new Document();
    for (const word of text.split(' ')) doc.addTerm(word, word.startsWith('K') ? 0 : 1);
    await writer.addDocument(doc, id);
  }
  await writer.commit();
  const db = await writer.reader();
  onTestFinished(async () => void (await Promise.all([db.close(), writer.close()])));
  return db;
}

const WOODS = {
  a: 'the oak oak table unique Kwood',
  b: 'the oak chair Kwood',
  c: 'the steel table',
  d: 'the steel table lamp',
  e: 'the __proto__',
};

describe('similarity', () => {
  const like = async (db: Database, options: SimilarOptions) =>
    (await new Enquire(db, Query.similar(options)).getMSet(0, 10)).items.map(({ id }) => id);

  test('ranks by the rarer and more repeated of the shared words', async () => {
    const db = await index(WOODS);
    expect(await like(db, { ids: ['a'] })).toEqual(['a', 'b', 'c', 'd', 'e']);
    expect(await like(db, { ids: ['a'], stopWords: ['the'] })).toEqual(['a', 'b', 'c', 'd']);
  });

  test('does not spend its terms on words that only the source has', async () => {
    const db = await index({ ...WOODS, a: 'oak unique unique unique' });
    expect(await like(db, { ids: ['a'], maxTerms: 1 })).toEqual(expect.arrayContaining(['b']));
  });

  test('works when every document has the shared word, and when none is shared', async () => {
    expect(await like(await index({ a: 'oak x', b: 'oak y' }), { ids: ['a'] })).toEqual(['a', 'b']);
    expect(await like(await index({ a: 'oak', b: 'ash' }), { ids: ['a'] })).toEqual(['a']);
  });

  test('in a large index, drops a very common word unless it is the best there is', async () => {
    const filler = Object.fromEntries(Array.from({ length: 2500 }, (_, i) => [`f${i}`, 'common']));
    const db = await index({ a: 'common oak', b: 'oak', c: 'common unique', ...filler });
    expect((await like(db, { ids: ['a'] })).sort()).toEqual(['a', 'b']);
    expect(await like(db, { ids: ['c'] })).toHaveLength(10);
  });

  test('takes examples and several sources, and ignores ids and words that are not there', async () => {
    const db = await index(WOODS);
    const example = ['__proto__', 'absent'].map((term) => ({ term, wdf: 1 }));
    expect(await like(db, { examples: [example], maxTerms: 1 })).toEqual(['e']);
    expect(await like(db, { ids: ['c', 'gone'], examples: [example], stopWords: ['the', 'table'] })).toEqual(
      expect.arrayContaining(['c', 'd', 'e']),
    );
    expect(await like(db, { ids: ['gone'] })).toEqual([]);
  });

  test('finds a word under any prefix of its scope, and no other', async () => {
    const db = await index({ a: 'T:oak X:ash', b: 'B:oak', c: 'X:oak X:ash' });
    const scope = { prefixes: ['T:', 'B:'].map((prefix) => ({ prefix, factor: 1 })), lengths: [] };
    expect((await like(db, { ids: ['a'], scope })).sort()).toEqual(['a', 'b']);
  });

  test('prefers the form that the source has', async () => {
    const db = await index({ a: 'Z:run W:running', b: 'Z:run W:runs', c: 'Z:run W:running' });
    const scope = { prefixes: [{ prefix: 'Z:', factor: 1 }], lengths: [] };
    expect(await like(db, { ids: ['a'], scope, formPrefixes: ['W:'] })).toEqual(['a', 'c', 'b']);
  });
});

describe('the ESet', () => {
  test('reports frequencies, suggests boolean terms and obeys deciders', async () => {
    const enquire = new Enquire(await index(WOODS), Query.term('oak'));
    const rset = new RSet(['a', 'b', 'gone']);
    for (const scheme of ['trad', 'bo1'] as const) {
      const decider = ExpandDecider.and(ExpandDecider.withPrefix('K', 'o', 'c'), ExpandDecider.without(['chair']));
      const { items, bound } = await enquire.getESet(10, rset, { scheme, decider });
      expect(items).toMatchObject([{ term: 'Kwood', termFrequency: 2, relevantFrequency: 2 }]);
      expect(Number.isFinite(items[0].weight)).toBe(true);
      expect(bound).toBe(1);
    }
    expect((await enquire.getESet(10, new RSet())).size).toBe(0);
  });

  test('refuses what it cannot use', async () => {
    const enquire = new Enquire(await index(WOODS), Query.term('oak'));
    for (const [size, options] of [
      [-1, {}],
      [1.5, {}],
      [1, { scheme: 'x' }],
      [1, { k: -1 }],
      [1, { minWeight: NaN }],
    ]) {
      await expect(enquire.getESet(size as number, new RSet(['a']), options as never)).rejects.toThrow(
        InvalidArgumentError,
      );
    }
    expect(() => new RSet('ab')).toThrow(InvalidArgumentError);
  });
});

test('an RSet holds each id once, and tells numbers from strings', () => {
  const rset = new RSet([1, 1, '1']).addDocument(0).removeDocument('1');
  expect([...rset]).toEqual([1, 0]);
  expect([rset.size, rset.contains(0), rset.contains('0')]).toEqual([2, true, false]);
});
