// Requests that once held the event loop for seconds. The clock is made to race, so that they pause wherever they can.
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { defineSchema, IndexerConnection } from 'xapling';
import { createSearchClient } from 'xapling/web';
import { Random } from '../support/random.js';
import { english } from './index-of.js';

const WORDS = 'the of a in to sea salt tea tables table cat cats eel page pages lamp ink sail then other'.split(' ');
const schema = defineSchema({
  name: 'text',
  id: 'id',
  fields: { title: english({ weight: 3 }), body: english(), kind: { FACET: true } },
});

const random = new Random(5);
const text = (words: number) => random.array(words, () => random.zipf(WORDS)).join(' ');
const documents = random.array(4500, (id) => ({
  id,
  title: text(random.int(1, 3)),
  body: text(random.int(20, 30)),
  kind: random.pick(['x', 'y']),
}));

async function indexIn(size: number) {
  const indexer = await IndexerConnection.open(':memory:', schema);
  for (let from = 0; from < documents.length; from += size) {
    await indexer.addAll(documents.slice(from, from + size));
    await indexer.flush();
  }
  return indexer;
}

/** In one segment the common words' positions stay packed and their sequences are made in steps; in small ones neither. */
let whole: Awaited<ReturnType<typeof indexIn>>, pieces: typeof whole;
beforeAll(async () => void ([whole, pieces] = [await indexIn(documents.length), await indexIn(500)]), 120_000);
afterAll(() => Promise.all([whole.close(), pieces.close()]));
afterEach(() => void vi.restoreAllMocks());

function raceTheClock(step: number) {
  let now = Date.now();
  vi.spyOn(Date, 'now').mockImplementation(() => (now += step));
  vi.spyOn(performance, 'now').mockImplementation(() => (now += step));
}

/** The answers of a new connection, and how often other work could run meanwhile. */
async function ask(indexer: typeof whole, options: object, params: object, batch = 1) {
  await using conn = await indexer.searcher();
  const client = createSearchClient(conn, { limits: { time: Infinity }, ...options });
  let turns = 0;
  const count = () => ((timer = setImmediate(count)), turns++);
  let timer = setImmediate(count);
  const { results } = await client.search(Array(batch).fill({ params })).finally(() => clearImmediate(timer));
  return { results: results.map((result) => ({ ...result, processingTimeMS: 0 })), turns };
}

test.each([
  [false, { query: 'a* e* s* t* c* p* l* i*', tagCloud: 30 }, 1],
  [false, { query: 's', tagCloud: 30 }, 1],
  [false, { query: '"of the" "in a"' }, 32],
  [false, { query: 'of-s*' }, 1],
  [true, { query: 's', tagCloud: 30, completions: 5, facets: ['kind'] }, 1],
  [true, { query: 'the', optionalFilters: Array(150).fill('kind:x') }, 1],
  [true, { query: 'table of the s' }, 1],
  [true, { query: 'ofthe "the a of" cats' }, 1],
  [true, { query: 'the pgaes of zebra sail', didYouMean: true }, 1],
])('with forgiving %s, %j pauses, and answers as it does without pauses', async (forgiving, params, batch) => {
  const expected = await ask(pieces, { forgiving }, params, batch);
  expect(expected.results[0].nbHits).toBeGreaterThan(0);
  raceTheClock(4);
  const { results, turns } = await ask(whole, { forgiving }, params, batch);
  expect(results).toEqual(expected.results);
  expect(turns).toBeGreaterThan(3);
});

test('a common phrase that is found in steps is in just the documents that have it', async () => {
  const having = documents.filter(({ title, body }) => /\bof the\b/.test(`${title}.${body}`));
  raceTheClock(30);
  expect((await ask(whole, { forgiving: true }, { query: '"of the"' })).results[0].nbHits).toBe(having.length);
});

test.each([false, true])('with forgiving %s, the time limit ends a request', async (forgiving) => {
  raceTheClock(100);
  const params = { query: 'a* e* s* t* c* p* l* i*', tagCloud: 30 };
  await expect(ask(whole, { forgiving, limits: {} }, params)).rejects.toMatchObject({ code: 'TIME_LIMIT' });
});
