import { afterAll, beforeAll, expect, test } from 'vitest';
import { defineSchema, IndexerConnection, Query, type SearchConnection } from 'xapling';
import { createSearchClient } from 'xapling/web';
import { Random } from '../support/random.js';
import { hasLoosely, hasStrictly } from './brute-force.js';

const WORDS =
  `lamp desk lamps the red coat boat goat moon beam moonbeam light lights lighting night owl a of rain raincoat
  blanket blankets basket market marker carpet car pet sun sunlight flower flowers sunflower wool scarf table stable`.split(
    /\s+/,
  );
const KINDS = ['a', 'b', 'c', 'd'];

const schema = defineSchema({
  name: 'item',
  id: 'id',
  fields: {
    title: { INDEX_FREETEXT: { language: 'en', weight: 3 } },
    maker: { INDEX_FREETEXT: { language: 'en' } },
    body: { INDEX_FREETEXT: { language: 'en' } },
    kind: { FACET: true },
    tenant: { FACET: true },
    stars: { WEIGHT: true },
  },
});

function item(random: Random, id: number) {
  const text = (least: number, most: number, words = WORDS) =>
    random.array(random.int(least, most), () => random.zipf(words)).join(' ');
  const tenant = random.pick(['x', 'y']);
  // Only one tenant has the last words, and only the longest bodies have many.
  const own = tenant === 'x' ? WORDS.slice(0, -8) : WORDS;
  const body = random.chance(0.5) ? '' : text(15, 30, own.slice(0, random.int(3, 14)));
  return {
    id,
    title: text(1, 4, own),
    maker: text(0, 2, own),
    body,
    kind: random.pick(KINDS),
    tenant,
    stars: random.int(0, 3),
  };
}
type Item = ReturnType<typeof item>;

function typed(random: Random): string[] {
  return random.array(random.int(1, 4), () => {
    const word = random.chance(0.5) ? random.zipf(WORDS) : random.pick(WORDS);
    const at = random.int(0, word.length - 1);
    return random.pick([
      word,
      word,
      word,
      word.slice(0, at + 1),
      word.slice(0, at) + 'z' + word.slice(at + 1),
      word + random.pick(WORDS),
    ]);
  });
}

const closing: { close(): Promise<void> }[] = [];

async function connect(batches: Item[][], deleted: number[] = []) {
  const indexer = await IndexerConnection.open(':memory:', schema);
  for (const batch of batches) {
    for (const one of batch) await indexer.replace(one);
    await indexer.flush();
  }
  for (const id of deleted) await indexer.delete(id);
  await indexer.flush();
  const conn = await indexer.searcher();
  closing.push(conn, indexer);
  return conn as unknown as SearchConnection;
}

let items: Item[];
/** The same documents in several segments with deletions, and in one without; and only the first tenant's. */
let conn: SearchConnection, whole: SearchConnection, alone: SearchConnection;

beforeAll(async () => {
  const random = new Random(11);
  const all = random.array(700, (id) => item(random, id));
  const deleted = random.sample([...all.keys()], 90);
  items = all.filter(({ id }) => !deleted.includes(id));
  conn = await connect([all.slice(0, 560), all.slice(560, 690), all.slice(690)], deleted);
  whole = await connect([items]);
  alone = await connect([items.filter(({ tenant }) => tenant === 'x')]);
});
afterAll(async () => {
  for (const open of closing) await open.close();
});

const fieldsOf = ({ title, maker, body }: Item) => [title, maker, body].map((text) => text.split(' ').filter(Boolean));
const EVERY = { limit: 1000, select: [] };

test('matches what a brute-force reading does', async () => {
  const random = new Random(1);
  const seen = { strict: 0, typos: 0, relaxed: 0 };
  for (let round = 0; round < 90; round++) {
    const words = typed(random);
    const [partial, kind] = [random.chance(0.5), random.pick([undefined, ...KINDS])];
    const among = items.filter((one) => !kind || one.kind === kind);
    const lacking = (has: typeof hasStrictly) =>
      new Map(among.map((one) => [one.id, words.filter((_, at) => !has(fieldsOf(one), words, at, partial))]));
    const complete = (lacks: Map<number, string[]>) => [...lacks.keys()].filter((id) => lacks.get(id)!.length === 0);
    const strict = complete(lacking(hasStrictly));
    const loose = strict.length > 0 ? new Map<number, string[]>() : lacking(hasLoosely);
    const expected = strict.length > 0 ? strict : complete(loose);

    const text = conn.queryText(words.join(' '), { partial });
    const query = Query.fromJSON(JSON.parse(JSON.stringify(kind ? text.filter(conn.queryFacet('kind', kind)) : text)));
    const { hits, relaxed } = await conn.search(query, EVERY);
    const label = JSON.stringify({ words, partial, kind });
    expect(await conn.count(query), label).toBe(hits.length);
    const hasAny = [...loose.values()].some(({ length }) => length < words.length);
    expect(relaxed, label).toBe(expected.length === 0 && hasAny);
    seen[relaxed ? 'relaxed' : strict.length > 0 ? 'strict' : 'typos']++;
    if (!relaxed) {
      expect(
        hits.map(({ id }) => Number(id)).sort((a, b) => a - b),
        label,
      ).toEqual(expected);
      continue;
    }
    for (const { id, missingWords } of hits) expect(missingWords, label).toEqual(loose.get(Number(id)));
    expect(hits.length, label).toBeGreaterThan(0);
    // A document that has, without typos, every word that some hit has is no less telling, and so is a hit too.
    const lacked = [...new Set(hits.map(({ missingWords }) => missingWords.join(' ')))].map((all) => all.split(' '));
    const ids = new Set(hits.map(({ id }) => Number(id)));
    for (const [id, lacks] of lacking(hasStrictly))
      if (lacked.some((most) => lacks.every((word) => most.includes(word)))) expect(ids, label).toContain(id);
    expect(
      hits.every(({ missingWords }) => missingWords.length < words.length),
      label,
    ).toBe(true);
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(10);
});

test('pages alike however deep, and however the index is cut, with weights that are explained', async () => {
  const random = new Random(2);
  for (let round = 0; round < 150; round++) {
    const [text, partial, boosted] = [
      typed(random).slice(0, random.int(1, 4)).join(' '),
      random.chance(0.5),
      random.chance(0.3),
    ];
    const query = (on: SearchConnection) =>
      on.queryText(text, { partial }).adjust(boosted ? on.queryField('stars') : on.queryNone());
    // A page that holds every match prunes nothing.
    const all = (await whole.search(query(whole), EVERY)).hits.map(({ id, weight }) => [id, weight]);
    for (const on of [conn, whole]) {
      const [offset, limit] = [random.pick([0, 0, 3, 40]), random.int(1, 10)];
      const { hits } = await on.search(query(on), { offset, limit, select: [] });
      expect(
        hits.map(({ id, weight }) => [id, weight]),
        text,
      ).toEqual(all.slice(offset, offset + limit));
      for (const hit of hits.slice(0, 1))
        expect(hit.explain().parts.reduce((sum, { weight }) => sum + weight, 0)).toBeCloseTo(hit.weight, 9);
    }
  }
});

test('counts for each facet value what a click on it finds', async () => {
  const random = new Random(3);
  const client = createSearchClient(conn, { forgiving: true });
  const ask = async (params: object) => (await client.search([{ params: { hitsPerPage: 0, ...params } }])).results[0];
  for (let round = 0; round < 50; round++) {
    const text = typed(random).join(' ');
    const query = conn.queryText(text, { partial: true });
    const { facets } = await conn.search(query, { facets: ['kind'], limit: 0 });
    const { facets: counts } = await ask({ query: text, facets: ['kind'] });
    for (const kind of KINDS) {
      const count =
        (facets.kind as { values: { value: unknown; count: number }[] }).values.find(({ value }) => value === kind)
          ?.count ?? 0;
      expect(await conn.count(query, { refine: { kind } }), text).toBe(count);
      expect(counts.kind[kind] ?? 0, text).toBe(count);
      expect((await ask({ query: text, facetFilters: [[`kind:${kind}`]] })).nbHits, text).toBe(count);
    }
  }
});

test("answers a tenant as if nobody else's documents were there", async () => {
  const random = new Random(4);
  const clients = [
    createSearchClient(conn, { forgiving: true, filter: conn.queryFacet('tenant', 'x') }),
    createSearchClient(alone, { forgiving: true }),
  ];
  let relaxed = 0;
  for (let round = 0; round < 60; round++) {
    const params = {
      query: typed(random).join(' '),
      facets: ['kind'],
      hitsPerPage: 5,
      didYouMean: true,
      completions: 3,
      tagCloud: round % 5 === 0 ? 5 : 0,
    };
    const [shared, own] = await Promise.all(
      clients.map(async (client) => ({ ...(await client.search([{ params }])).results[0], processingTimeMS: 0 })),
    );
    expect(shared, params.query).toEqual(own);
    if (own.relaxed) relaxed++;
  }
  expect(relaxed).toBeGreaterThan(5);
});
