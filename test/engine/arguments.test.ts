import { afterAll, beforeAll, expect, test } from 'vitest';
import {
  Document,
  Enquire,
  ExpandDecider,
  highlight,
  Query,
  QueryParser,
  Registry,
  RSet,
  SimpleStopper,
  Stem,
  TermGenerator,
  ValueCountMatchSpy,
  ValueMapPostingSource,
  type Database,
} from 'xapling/core';
import { modelledIndex } from './modelled-index.js';

let db: Database;
beforeAll(async () => void ({ db } = await modelledIndex(17, 10)));
afterAll(() => db.close());

const query = Query.term('w1');
/** What a program without types could pass. */
const bad = (value: unknown) => value as never;
const search = (options: unknown) => new Enquire(db, query, bad(options)).getMSet(0, 1);

test.each<[string, () => unknown]>([
  ['a Database', () => new Enquire(bad(undefined), query)],
  ['a Query', () => new Enquire(db, bad('w1'))],
  ['The options', () => search(null)],
  ['a Weight', () => search({ weight: 'bm25' })],
  ['an RSet', () => search({ rset: [1] })],
  ['sort', () => search({ sort: 'relevance' })],
  ['A sort key', () => search({ sort: [null] })],
  ['descending', () => search({ sort: [{ slot: 0, descending: 'no' }] })],
  ['locale', () => search({ sort: [{ slot: 0, locale: 'not a tag' }] })],
  ['documentOrder', () => search({ documentOrder: 'up' })],
  ['collapse', () => search({ collapse: 'name' })],
  ['collapse.max', () => search({ collapse: { slot: 0, max: 0 } })],
  ['percentCutoff', () => search({ percentCutoff: 101 })],
  ['weightCutoff', () => search({ weightCutoff: NaN })],
  ['timeLimit', () => search({ timeLimit: -1 })],
  ['thresholdFactor', () => search({ thresholdFactor: 0.5 })],
  ['method accept', () => search({ decider: () => true })],
  ['slots', () => search({ decider: { slots: 'price', accept: () => true } })],
  ['spies', () => search({ spies: new ValueCountMatchSpy(0) })],
  ['a Map', () => search({ refinements: { a: query } })],
  ['A refinement', () => search({ refinements: new Map([['a', 'w1']]) })],
  ['The first rank', () => new Enquire(db, query).getMSet(-1, 1)],
  ['The number of items', () => new Enquire(db, query).getMSet(0, bad(undefined))],
  ['checkAtLeast', () => new Enquire(db, query).getMSet(0, 1, { checkAtLeast: 0.5 })],
  ['The relevant documents', () => new Enquire(db, query).getESet(1, bad('ab'))],
  ['A document id', () => new RSet([bad({})])],
  ['The terms to leave out', () => ExpandDecider.without('oak')],
  ['A slot', () => new ValueCountMatchSpy(bad(undefined))],
  ['The number of values', () => new ValueCountMatchSpy(0).topValues(-1)],
  ['The text', async () => (await search({})).snippet(bad(undefined))],
  ['The weights', async () => (await search({})).replaceWeights(bad(undefined))],
  ['A filter', () => db.within(bad('Lred'))],
  ['A term', () => db.termFrequency(bad(1))],
  ['A term', () => db.collectionFrequency(bad(undefined))],
  ['A term', () => db.postingList(bad(null))[Symbol.asyncIterator]().next()],
  ['The ids', () => db.getStored(bad('a'))],
  ['A key', () => db.getMetadata(bad(1))],
  ['limit', () => db.completeWord('w', { limit: -1 })],
  ['prefixes', () => db.nearWords('w', { prefixes: bad('S') })],
  ['distance', () => db.getSpellingSuggestion('w', { distance: 0.5 })],
  ['A term', () => new Document().addTerm('')],
  ['A position', () => new Document().addPosting('a', -1)],
  ["document's length", () => new Document().addTerm('a', 2 ** 30).addTerm('a', 2 ** 30)],
  ['A value of slot 0', () => new Document().setValue(0, bad(new Date(0)))],
  ['a Document', () => new TermGenerator().indexText(bad('text'), bad(undefined))],
  ['method stem', () => new TermGenerator({ stemmer: bad((word: string) => word) })],
  ['method isStopWord', () => new QueryParser({ stopper: bad(['the']) })],
  ['database', () => new QueryParser({ database: bad('shop.db') })],
  ['A word', () => new Stem('en').stem(bad(1))],
  ['Stop words', () => new SimpleStopper(bad(1))],
  ['What is marked', () => highlight('oak', bad('oak'))],
  ['An entry of a value map', () => new ValueMapPostingSource(0, bad([1, 2]))],
  ['A factory', () => new Registry().registerWeight('mine', bad({}))],
])('a refusal names "%s" (%#)', async (cause, call) => {
  await expect(Promise.resolve().then(call)).rejects.toMatchObject({
    code: 'INVALID_ARGUMENT',
    message: expect.stringContaining(cause) as string,
  });
});
