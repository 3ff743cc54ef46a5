import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  ClosedError,
  Database,
  Document,
  DocumentNotFoundError,
  Enquire,
  IndexExistsError,
  IndexNotFoundError,
  Query,
  QueryParser,
  Registry,
  RSet,
  ValueCountMatchSpy,
  WritableDatabase,
} from 'xapling/core';
import { Random } from '../support/random.js';
import { temporaryFolder } from '../support/temporary-folder.js';
import { indexOf, modelledIndex } from './modelled-index.js';
import { randomQuery } from './random-data.js';

async function all<T>(items: AsyncIterable<T>): Promise<T[]> {
  const found: T[] = [];
  for await (const item of items) found.push(item);
  return found;
}

test('each mode opens, creates, refuses or overwrites', async () => {
  const path = join(temporaryFolder(), 'modes.db');
  const add = async (id: string, mode: 'create' | 'open' | 'createOrOpen') => {
    await using writer = await WritableDatabase.open(path, { mode });
    await writer.addDocument(new Document().addTerm('oak'), id);
    await writer.setMetadata(id, mode);
  };
  await expect(Database.open(path)).rejects.toThrow(IndexNotFoundError);
  await expect(add('a', 'open')).rejects.toThrow(IndexNotFoundError);
  await add('a', 'create');
  await expect(add('x', 'create')).rejects.toThrow(IndexExistsError);
  await add('b', 'open');
  await add('c', 'createOrOpen');

  await using db = await Database.open(path);
  await using writer = await WritableDatabase.open(path, { mode: 'overwrite' });
  await writer.addDocument(new Document().addTerm('elm'), 'a');
  expect([await db.reopen(), await all(db.ids()), db.metadataKeys()]).toEqual([false, [...'abc'], [...'abc']]);
  await writer.commit();
  expect([await db.reopen(), await all(db.ids()), db.metadataKeys()]).toEqual([true, ['a'], []]);
  expect(await all(db.allTerms())).toEqual([{ term: 'elm', termFrequency: 1 }]);
});

test.each(['new', 'emptied'])('an index that is %s answers everything with nothing', async (state) => {
  await using writer = await WritableDatabase.open(':memory:');
  if (state === 'emptied') {
    await writer.addDocument(new Document().addPosting('w1', 1).setValue('price', 1), 1);
    await writer.commit();
    await writer.deleteDocument(1);
    await writer.commit();
  }
  await using db = await writer.reader();
  const random = new Random(1);
  for (let run = 0; run < 60; run++) {
    const spy = new ValueCountMatchSpy('price');
    const query = random.pick([randomQuery(random, 2), Query.editDistance('w1'), Query.similar({ ids: [1] })]);
    const enquire = new Enquire(db, query, {
      weight: new Registry().weight(random.pick(['bm25 1 1', 'ineb2', 'pl2', 'tfidf Ltn', 'bool'])),
      ...random.pick([{}, { sort: [{ slot: 'price' }], percentCutoff: 5, spies: [spy], rset: new RSet([1]) }]),
    });
    const mset = await enquire.getMSet(0, 10);
    const figures = [mset.size, mset.matchesEstimated, mset.matchesUpperBound, mset.maxAttained, spy.total];
    expect([...figures, await enquire.count(), (await enquire.getESet(5, new RSet([1]))).size]).toEqual(
      Array(7).fill(0),
    );
    expect(await all(enquire.matches())).toEqual([]);
  }
  expect(await db.statistics()).toMatchObject({ documentCount: 0, averageLength: 0, lengthUpperBound: 0 });
  expect(await db.valueStatistics('price')).toEqual({ frequency: 0, lowerBound: undefined, upperBound: undefined });
  const lists = [all(db.ids()), all(db.allTerms()), all(db.postingList('w1')), db.nearWords('w1'), db.spellings()];
  expect(await Promise.all(lists)).toEqual([[], [], [], [], []]);
  await expect(db.termList(1)).rejects.toThrow(DocumentNotFoundError);
});

test('stored spellings and synonyms reach the parser, and can be taken back', async () => {
  await using writer = await WritableDatabase.open(':memory:');
  for (const [word, frequency] of Object.entries({ form: 2, from: 9, farm: 5, forum: 1, table: 1 }))
    await writer.addSpelling(word, frequency);
  for (const [key, synonym] of [
    ['sofa', 'settee'],
    ['sofa', 'couch'],
    ['sofa', 'couch'],
    ['arm chair', 'seat'],
  ])
    await writer.addSynonym(key, synonym);
  await writer.commit();
  await using db = await writer.reader();
  const suggest = (...words: string[]) => Promise.all(words.map((word) => db.getSpellingSuggestion(word)));
  // A swap is one edit, the nearer beats the more frequent, and a known word gives way only to one as frequent.
  expect(await suggest('tabel', 'forums', 'form', 'from', 'zzz')).toEqual([
    'table',
    'forum',
    'from',
    undefined,
    undefined,
  ]);
  expect([db.synonymKeys(), db.synonymKeys('s'), db.synonyms('sofa')]).toEqual([
    ['arm chair', 'sofa'],
    ['sofa'],
    ['couch', 'settee'],
  ]);
  const parser = new QueryParser({ database: db, flags: { autoMultiwordSynonyms: true } });
  expect(parser.parseQuery('arm chair').terms()).toContain('seat');
  expect(await parser.parse('+Tabel "from"').correctedQuery()).toBe('+table "from"');

  await writer.removeSpelling('from', 8);
  await writer.removeSpelling('table', 50);
  await writer.removeSynonym('sofa', 'couch');
  await writer.clearSynonyms('arm chair');
  await writer.commit();
  await db.reopen();
  expect(await suggest('tabel', 'form')).toEqual([undefined, 'farm']);
  expect((await db.spellings()).map(({ word, frequency }) => word + frequency)).toEqual([
    'farm5',
    'form2',
    'forum1',
    'from1',
  ]);
  expect([db.synonymKeys(), db.synonyms('sofa')]).toEqual([['sofa'], ['settee']]);
  expect(parser.parseQuery('arm chair').terms()).toEqual(['arm', 'chair']);
});

describe('within a filter', () => {
  test('a reader answers as an index of only those documents would', async () => {
    const { db, truth } = await modelledIndex(15, 400);
    const filter = Query.term('Lred');
    const inside = truth.weights(filter.node);
    await using alone = await indexOf(truth.documents.filter((document) => inside.has(document)));
    const answers = async (index: Database) => {
      const random = new Random(2);
      const found: unknown[] = [index.documentCount, await all(index.allTerms()), await index.valueStatistics('price')];
      found.push(await index.nearWords('w11'), await index.completeWord('w1'), await index.collectionFrequency('w1'));
      found.push(await index.getStored(truth.documents.map(({ id }) => id)));
      for (let run = 0; run < 60; run++) {
        const { items } = await new Enquire(index, randomQuery(random, 2)).getMSet(0, 10);
        found.push(items.map(({ id, weight, percent }) => [id, weight, percent]));
      }
      return found;
    };
    // The whole index goes first and last, so that neither can be given what the other left in the cache.
    const whole = await answers(db);
    const subset = await db.within(filter);
    expect(await answers(subset)).toEqual(await answers(alone));
    expect(await answers(db)).toEqual(whole);
    await db.close();
    await expect(subset.termFrequency('w1')).rejects.toThrow(ClosedError);
  });

  test('a reader cannot be reopened onto the whole index', async () => {
    await using db = (await modelledIndex(16, 30)).db;
    const subset = await db.within(Query.matchNothing());
    for (const held of [subset, subset.snapshot()]) {
      await expect(held.reopen()).rejects.toThrow(/stays at its revision/);
      expect(held.documentCount).toBe(0);
    }
  });
});
