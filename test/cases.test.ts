// Small inputs that search libraries often get wrong. Each stands for a whole kind of fault.
import SQLite from 'better-sqlite3';
import { Kysely, SqliteDialect } from 'kysely';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import {
  defineSchema,
  IndexerConnection,
  type FieldDefinition,
  type SearchConnection,
  type SearchOptions,
} from 'xapling';

const TEXT = { text: { INDEX_FREETEXT: true } };

afterEach(() => vi.unstubAllEnvs());

/** Indexes rows under their place in the list, unless they have ids. */
async function index(fields: Record<string, FieldDefinition>, rows: object[]) {
  const indexer = await IndexerConnection.open(':memory:', defineSchema({ name: 'case', fields }));
  await indexer.addAll(rows.map((row, id) => ({ id, ...row })));
  await indexer.flush();
  const conn = await indexer.searcher();
  onTestFinished(() => conn.close().then(() => indexer.close()));
  const find = async (text: string, options?: SearchOptions) =>
    (await conn.search(conn.queryParse(text), options)).hits.map(({ id }) => id);
  const first = async (text: string) => (await conn.search(conn.queryParse(text))).hits[0];
  const browse = (options: SearchOptions) => conn.search(conn.queryAll(), options);
  const commit = () => indexer.flush().then(() => conn.reopen());
  return { indexer, conn, find, first, browse, commit };
}

const texts = (...list: string[]) =>
  index(
    TEXT,
    list.map((text) => ({ text })),
  );
const values = (definition: FieldDefinition, list: unknown[]) =>
  index(
    { v: definition },
    list.map((v) => ({ v })),
  );

it('symbols in names', async () => {
  const { find } = await texts('C++', 'C#', 'C');
  expect([await find('c++'), await find('c#'), await find('c')]).toEqual([[0], [1], [2]]);
});

it('addresses', async () => {
  const { find } = await texts('ann+x@example.com', 'bo@other.org');
  for (const text of ['ann', 'example', 'ann+x@example.com']) expect(await find(text), text).toEqual([0]);
});

it('codes', async () => {
  expect(await (await texts('AR-7', 'AR-15', 'C-7')).find('AR-7')).toEqual([0]);
});

it('apostrophes', async () => {
  const { find } = await texts("l'écran", 'McDonald’s');
  expect([await find('écran'), await find('mcdonald'), await find("mcdonald's")]).toEqual([[0], [1], [1]]);
});

it.each(['NFC', 'NFD'])('accents and forms: %s', async (form) => {
  const word = 'Gâteau'.normalize(form);
  const { first } = await texts(`Le ${word} rond`);
  for (const text of ['gateau', 'GÂTEAU', 'GÂTEAU'.normalize('NFD')]) {
    expect((await first(text)).highlight('text')).toBe(`Le <b>${word}</b> rond`);
  }
});

it('scripts without spaces', async () => {
  const { find } = await texts('Kysely搜索引擎', '索搜');
  expect([await find('kysely'), await find('搜索')]).toEqual([[0], [0]]);
});

it('stray syntax', async () => {
  const { find } = await texts('php', 'open', 'a and b');
  const found = await Promise.all(['php:', '"open', 'a AND', '((', '~', '((php'].map((text) => find(text)));
  expect(found).toEqual([[0], [1], [2], [], [], [0]]);
});

it('nothing to search', async () => {
  const { find } = await texts('100%%%', '');
  expect([await find('%%%'), await find(''), await find('  ')]).toEqual([[], [], []]);
});

it('words across fields', async () => {
  const fields = { name: TEXT.text, description: TEXT.text };
  const { find } = await index(fields, [
    { name: 'oak', description: 'table' },
    { name: 'oak', description: 'big chair' },
  ]);
  expect([await find('oak table'), await find('"oak table"'), await find('"oak chair"')]).toEqual([[0], [], []]);
});

it('capitals and stems', async () => {
  const { find } = await values({ INDEX_FREETEXT: { language: 'en' } }, ['running shoes', 'run shoe', 'boots']);
  expect([await find('Run Shoe'), await find('running shoes')]).toEqual([
    [1, 0],
    [0, 1],
  ]);
});

it('very long token', async () => {
  const long = 'x'.repeat(5000);
  const rows = [{ text: `before ${long} after`, code: long }, { code: `${long.slice(1)}y` }];
  const { conn, find } = await index({ ...TEXT, code: { INDEX_EXACT: true } }, rows);
  expect([await find('before'), await find('after')]).toEqual([[0], [0]]);
  expect((await conn.search(conn.queryField('code', long))).hits.map(({ id }) => id)).toEqual([0]);
});

it('reserved names', async () => {
  const names = ['constructor', '__proto__'];
  const { conn, find, browse } = await index(
    { ...TEXT, tag: { FACET: true } },
    names.map((id) => ({ id, text: id, tag: id })),
  );
  for (const name of names) {
    expect(await find(name)).toEqual([name]);
    expect(await conn.getDocument(name)).toEqual({ id: name, text: name, tag: name });
    const { hits, facets } = await browse({ facets: ['tag'], refine: { tag: name } });
    expect(hits.map(({ id }) => id)).toEqual([name]);
    expect(facets.tag.values).toContainEqual({ value: name, count: 1, selected: true });
  }
});

it('falsy values', async () => {
  const row = { id: 0, price: 0, sold: false, note: '' };
  const fields = {
    price: { type: 'number', SORTABLE: true },
    sold: { type: 'boolean', FACET: true },
    note: { INDEX_EXACT: true },
  } as const;
  const { conn, indexer, browse, commit } = await index(fields, [row, { id: '0' }]);
  for (const query of [
    conn.queryRange('price', 0, 0),
    conn.queryField('sold', false),
    conn.queryField('note', ''),
    conn.queryId(0),
  ]) {
    expect((await conn.search(query)).hits.map(({ id, entity }) => [id, entity])).toEqual([[0, row]]);
  }
  expect((await browse({ facets: ['sold'] })).facets.sold.values).toMatchObject([{ value: false, count: 1 }]);
  await indexer.delete(0);
  await commit();
  expect((await browse({})).hits.map(({ id }) => id)).toEqual(['0']);
});

it('multi-select', async () => {
  const { browse } = await values({ FACET: true }, ['red', 'red', 'blue']);
  const { hits, facets } = await browse({ facets: ['v'], refine: { v: ['red'] } });
  expect(hits).toHaveLength(2);
  expect(facets.v.values).toEqual([
    { value: 'red', count: 2, selected: true },
    { value: 'blue', count: 1, selected: false },
  ]);
});

it('selected but rare', async () => {
  const { browse } = await values({ FACET: true }, [...'abcdefghij'.repeat(2), 'rare']);
  const { facets } = await browse({ facets: ['v'], maxFacetValues: 10, refine: { v: ['rare'] } });
  expect(facets.v.values).toContainEqual({ value: 'rare', count: 1, selected: true });
});

it('counts agree with filters', async () => {
  const { conn, browse } = await values({ FACET: true }, ['Red', 'Red', 'RED', 'a/b', 'a', ' a']);
  const listed = (await browse({ facets: ['v'] })).facets.v.values;
  expect(listed).toHaveLength(5);
  for (const { value, count } of listed) {
    expect((await browse({ refine: { v: [value] } })).matchesEstimated).toBe(count);
    expect(await conn.count(conn.queryFacet('v', value))).toBe(count);
  }
});

it('repeats in an array', async () => {
  const { browse } = await values({ FACET: true }, [['a', 'a', 'b'], ['a']]);
  expect((await browse({ facets: ['v'] })).facets.v.values).toMatchObject([
    { value: 'a', count: 2 },
    { value: 'b', count: 1 },
  ]);
});

it('range buckets', async () => {
  const { browse } = await values(
    { type: 'number', FACET: true },
    Array.from({ length: 1000 }, (_, price) => price),
  );
  const { ranges, stats } = (await browse({ facets: ['v'] })).facets.v;
  expect(stats).toEqual({ min: 0, max: 999 });
  expect(ranges!.length).toBeGreaterThan(1);
  expect(ranges!.reduce((sum, { count }) => sum + count, 0)).toBe(1000);
  const seen = [];
  for (const range of ranges!)
    seen.push(...(await browse({ refine: { v: range }, limit: 1000 })).hits.map(({ id }) => id));
  expect([seen.length, new Set(seen).size]).toEqual([1000, 1000]);
});

const sorted = async (conn: SearchConnection, sortBy: string) =>
  (await conn.search(conn.queryAll(), { sortBy })).hits.map(({ entity }) => entity.v);

it('collation', async () => {
  const { conn } = await values({ SORTABLE: { locale: 'sv' } }, ['Ö', 'Ä', 'Z', 'Å', 'A']);
  expect(await sorted(conn, 'v')).toEqual(['A', 'Z', 'Å', 'Ä', 'Ö']);
});

it('numbers sort as numbers', async () => {
  const { conn } = await values({ type: 'number', SORTABLE: true }, [35, undefined, 834, 146, -2]);
  expect(await sorted(conn, '-v')).toEqual([834, 146, 35, -2, undefined]);
  expect(await sorted(conn, 'v')).toEqual([-2, 35, 146, 834, undefined]);
});

it.each(['UTC', 'Asia/Tokyo', 'America/Los_Angeles'])('time zones: TZ=%s', async (zone) => {
  vi.stubEnv('TZ', zone);
  const [early, midnight] = [new Date('2024-01-01T00:30+02:00'), new Date('2024-01-01T00:00Z')];
  const { conn, find } = await values({ type: 'date', SORTABLE: true }, [midnight, early, '2024-01-01T00:30+02:00']);
  expect(await sorted(conn, 'v')).toEqual([early, early, midnight]);
  expect([await find('v:<2024-01-01T00:00Z'), await find('v:2024')]).toEqual([[1, 2], [0]]);
});

it('a day as a range end', async () => {
  const dates = [new Date('2024-03-31T18:00Z'), new Date('2024-04-01T00:00Z')];
  const utc = await values({ type: 'date', SORTABLE: true }, dates);
  expect(await utc.find('v:..2024-03-31')).toEqual([0]);
  expect(await utc.conn.count(utc.conn.queryRange('v', null, '2024-03-31'))).toBe(1);
  const tokyo = await values({ type: 'date', SORTABLE: true, timeZone: 'Asia/Tokyo' }, dates);
  expect([await tokyo.find('v:..2024-03-31'), await tokyo.find('v:2024-04-01..')]).toEqual([[], [0, 1]]);
});

it.each(['one commit', 'many commits'])('id reuse in %s', async (how) => {
  const { indexer, find, commit } = await texts();
  const step = (write: Promise<unknown>) => write.then(() => how === 'many commits' && commit());
  await step(indexer.add({ id: 1, text: 'same one' }));
  await step(indexer.delete(1));
  await step(indexer.add({ id: 1, text: 'same two' }));
  await step(indexer.replace({ id: 1, text: 'same three' }));
  await step(indexer.replace({ id: 1, text: 'same four' }));
  await commit();
  expect([await find('same'), await find('four'), await find('one OR two OR three')]).toEqual([[1], [1], []]);
});

it('markup', async () => {
  const hit = await (await texts('<script>x</script> cat')).first('cat');
  expect(hit.highlight('text')).toBe('&lt;script&gt;x&lt;/script&gt; <b>cat</b>');
  expect(hit.summarise('text')).toMatch(/^[^<>]*<b>cat<\/b>$/);
});

it('phrase snippets', async () => {
  const filler = 'the cat saw the dog by the door and '.repeat(60);
  const hit = await (await texts(`${filler}that was the end of ${filler}`)).first('"the end"');
  const summary = hit.summarise('text', { maxLength: 60 });
  expect(summary.replace(/<\/?b>/g, '')).toContain('the end');
  expect([...summary.matchAll(/<b>(.*?)<\/b>/g)].map(([, marked]) => marked).join(' ')).toBe('the end');
});

it('paging', async () => {
  const { find } = await texts(...Array<string>(7).fill('same'));
  const pages = await Promise.all([0, 2, 4, 6].map((offset) => find('same', { offset, limit: 2 })));
  expect(pages.flat()).toEqual([0, 1, 2, 3, 4, 5, 6]);
});

it('similar, filtered', async () => {
  const rows = [
    { id: 'A', text: 'dragon castle knight', author: 'x' },
    ...Array.from({ length: 30 }, () => ({ text: 'dragon castle knight', author: 'y' })),
    ...Array.from({ length: 12 }, (_, i) => ({ text: `dragon word${i}`, author: 'x' })),
    ...Array.from({ length: 60 }, () => ({ text: 'bread and soup', author: 'x' })),
  ];
  const { conn } = await index({ ...TEXT, author: { INDEX_EXACT: true } }, rows);
  const { hits } = await conn.search(
    conn.querySimilar(['A'], { excludeSources: true }).filter(conn.queryField('author', 'x')),
  );
  expect(hits.map(({ entity }) => entity.author)).toEqual(Array(10).fill('x'));
  expect(hits.map(({ id }) => id)).not.toContain('A');
});

it('rollback', async () => {
  const db = new Kysely<{ note: { id: number } }>({ dialect: new SqliteDialect({ database: new SQLite(':memory:') }) });
  onTestFinished(() => db.destroy());
  await db.schema.createTable('note').addColumn('id', 'integer').execute();
  await using indexer = await IndexerConnection.open(db, defineSchema({ name: 'note', fields: TEXT }));
  const write = (id: number, finish: () => void) =>
    db.transaction().execute(async (trx) => {
      await trx.insertInto('note').values({ id }).execute();
      await indexer.transaction((batch) => batch.replace({ id, text: 'cat' }), { within: trx });
      finish();
    });
  await expect(write(1, () => expect.fail('no room'))).rejects.toThrow('no room');
  await write(2, () => undefined);
  await using conn = await indexer.searcher();
  expect((await conn.search(conn.queryParse('cat'))).hits.map(({ id }) => id)).toEqual([2]);
  expect(await db.selectFrom('note').selectAll().execute()).toEqual([{ id: 2 }]);
});

it('a day finds a date that is only exact', async () => {
  const { conn, find } = await values({ type: 'date', INDEX_EXACT: true }, [
    '2020-01-01',
    '2020-01-01T18:00Z',
    '2020-01-02',
  ]);
  expect([await find('v:2020-01-01'), await find('v:20200102..')]).toEqual([[0, 1], [2]]);
  expect(await conn.count(conn.queryField('v', '2020-01-01'))).toBe(2);
  expect(await conn.count(conn.queryField('v', new Date('2020-01-01')))).toBe(1);
});
