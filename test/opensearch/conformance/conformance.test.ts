// Our own engine, which other suites hold against brute force and Xapian, is the truth for OpenSearch.
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import type { Hit, Query, SearchConnection } from 'xapling';
import { Random } from '../../support/random.js';
import { describeWith } from '../../support/requirements.js';
import { IDS, item, schema, TAGS, WORDS } from './catalogue.js';
import { inBothEngines } from './engines.js';
import { dressed, facets, filter, mistyped, parsed, refine, sortBy, typed } from './requests.js';

/** Multiplies the number of searches, and with `XAPLING_SEED` runs other ones. */
const SCALE = Number(process.env.XAPLING_CONFORMANCE ?? 1);
const SEED = Number(process.env.XAPLING_SEED ?? 0);
const LONG = 600_000;

const ids = (hits: readonly Hit[]) => hits.map(({ id }) => id);
const sorted = (list: readonly unknown[]) => list.map((one) => JSON.stringify(one)).sort();
/** With the figures that are worked out only when they are read. */
const whole = (counted: object) =>
  Object.entries(counted).map(([name, facet]) => {
    const { sum, mean, count } = facet.stats ?? {};
    return [name, { ...facet, distinct: facet.distinct, figures: [sum, mean, count] }];
  });
const anyQuery = (conn: SearchConnection, random: Random): Query =>
  dressed(conn, random, random.pick([parsed, parsed, filter, typed, () => conn.queryAll()])(conn, random));

describeWith('opensearch', 'both engines', () => {
  const engines = inBothEngines(schema, async (indexer) => {
    const random = new Random(1);
    await indexer.addAll(IDS.map((id) => item(random, id)));
    await indexer.addSynonym('muffler', 'scarf');
    await indexer.addSynonym('lamp', 'warm light');
    await indexer.setRule('wool', { pin: [5, 6], hide: [7] });
    await indexer.flush();
    for (const id of random.sample(IDS, 40)) await indexer.replace(item(random, id));
    for (const id of random.sample(IDS, 40))
      await indexer.relabel(id, { set: { tags: random.sample(TAGS, 2), price: random.int(1, 90), family: 'f1' } });
    for (const id of random.sample(IDS.slice(10, 590), 30)) await indexer.delete(id);
  });

  /** Runs each seeded case on both engines. It also checks that enough of the cases found something to compare. */
  function same(
    name: string,
    cases: number,
    run: (conn: SearchConnection, random: Random, say: (what: unknown) => void) => Promise<unknown[]>,
  ) {
    test(`${name}, in ${cases} cases`, { timeout: LONG }, async () => {
      const differences: object[] = [];
      let telling = 0;
      for (let seed = SEED; seed < SEED + cases * SCALE && differences.length < 3; seed++) {
        let asked: unknown;
        const [sql, server] = await Promise.all(
          [engines.sql, engines.server].map((conn) =>
            run(conn, new Random(seed), (what) => (asked = what)).catch((error: Error) => [
              `${error.name}: ${error.message}`,
            ]),
          ),
        );
        if (Array.isArray(sql[0]) && sql[0].length > 0) telling++;
        if (!isDeepStrictEqual(sql, server)) differences.push({ seed, asked: JSON.stringify(asked), sql, server });
      }
      for (const { sql, server, ...which } of differences) expect.soft(server, JSON.stringify(which)).toEqual(sql);
      if (differences.length === 0) expect(telling).toBeGreaterThan((cases * SCALE) / 3);
    });
  }

  async function matchSet(conn: SearchConnection, query: Query, isCounted: boolean) {
    const results = await conn.search(query, { limit: Infinity, select: [] });
    const lacking = results.hits.map((hit) => [hit.id, hit.missingWords, hit.matchedElements('variants')]);
    return [sorted(lacking), results.matchesEstimated, results.relaxed, isCounted && (await conn.count(query))];
  }

  for (const [name, cases, make] of [
    ['parsed queries', 700, parsed],
    ['typed text', 200, typed],
    ['filters, places and variants', 600, filter],
  ] as const) {
    same(`${name} match the same documents`, cases, (conn, random, say) => {
      const query = dressed(conn, random, make(conn, random));
      say(String(query));
      return matchSet(conn, query, random.chance(0.25));
    });
  }

  same('facets count the same under multi-select', 300, async (conn, random, say) => {
    const query = anyQuery(conn, random);
    const grouping = random.chance(0.2) && { collapse: 'family', countGroups: random.chance(0.7) };
    const options = { facets: facets(random), refine: refine(random), ...grouping, limit: random.pick([0, 3]) };
    say([String(query), options]);
    const results = await conn.search(query, options);
    const suggested = results.suggestedFacets().map(({ field, score }) => [field, score]);
    return [whole(results.facets), results.matchesEstimated, results.moreMatches, suggested];
  });

  same('orders by value, collapsing, pins and cursors give the same pages', 300, async (conn, random, say) => {
    const query = anyQuery(conn, random);
    const options = {
      sortBy: sortBy(random),
      weighting: 'bool',
      refine: random.chance(0.3) ? refine(random) : undefined,
      collapse: random.chance(0.3) ? { field: 'family', max: random.int(1, 3) } : undefined,
      pin: random.chance(0.2) ? random.sample(IDS, 3) : undefined,
      hide: random.chance(0.2) ? random.sample(IDS, 100) : undefined,
      limit: random.int(1, 25),
      select: [],
    };
    const offset = random.pick([0, 0, 7]);
    say([String(query), options, offset]);
    const first = await conn.search(query, { ...options, offset });
    const pages = [first, ...(first.next ? [await conn.search(query, { ...options, after: first.next })] : [])];
    const hits = pages
      .flatMap((page) => page.hits)
      .map((hit) => [
        hit.id,
        hit.rank,
        hit.pinned,
        hit.collapseKey,
        hit.collapseCount,
        hit.distance?.toFixed(2),
        hit.matchedElements('variants'),
      ]);
    return [hits, pages.map((page) => [page.matchesEstimated, page.moreMatches])];
  });

  same('entities and highlights are the same', 100, async (conn, random, say) => {
    const query = random.pick([parsed, typed])(conn, random);
    say(String(query));
    const { hits } = await conn.search(query, { sortBy: 'added', weighting: 'bool', limit: 5 });
    return [hits.map((hit) => [hit.entity, hit.highlight('title'), hit.highlight('body')])];
  });

  same('groups are the same', 30, async (conn, random, say) => {
    const query = anyQuery(conn, random);
    const options = {
      by: 'family',
      sortBy: sortBy(random),
      weighting: 'bool',
      maxHits: random.pick([1, 2, Infinity]),
      limit: 5,
    };
    say([String(query), options]);
    const { groups, groupCount, matchCount, moreGroups } = await conn.searchGroups(query, options);
    return [groups.map(({ hits, ...group }) => [group, ids(hits)]), groupCount, matchCount, moreGroups];
  });

  same('iterMatches lists the same documents in the same order', 20, async (conn, random, say) => {
    const [query, order] = [anyQuery(conn, random), random.chance(0.5) ? sortBy(random) : undefined];
    say([String(query), order]);
    const found = [];
    for await (const hit of conn.iterMatches(query, { sortBy: order, weighting: 'bool' }))
      found.push([hit.id, hit.entity.title]);
    return [found];
  });

  same('completions and corrections are the same', 80, async (conn, random, say) => {
    const options = { filter: random.chance(0.3) ? conn.queryField('tenant', 'b') : undefined };
    const before = random.chance(0.5) ? `${random.zipf(WORDS)} ` : '';
    const [unfinished, wrong] = [
      before + random.pick(WORDS).slice(0, random.int(1, 4)),
      before + mistyped(random, random.pick(WORDS)),
    ];
    say([unfinished, wrong, options]);
    const values = await conn.searchFacet(conn.queryParse(before || 'the'), 'brand', random.pick(['a', 'ec']));
    return [await conn.complete(unfinished, options), await conn.spellCorrect(wrong, options), values];
  });

  test('documents, ids and synonyms read the same', async () => {
    const [sql, server] = await Promise.all(
      [engines.sql, engines.server].map(async (conn) => {
        const read: unknown[] = [await conn.getDoccount(), await conn.hasDocument(9999)];
        for await (const id of conn.iterIds()) read.push(id);
        for await (const entry of conn.iterSynonyms()) read.push(entry);
        for await (const rule of conn.iterRules()) read.push(rule);
        for (const id of [1, ...IDS.slice(600)]) read.push(await conn.getDocument(id));
        return read;
      }),
    );
    expect(server).toEqual(sql);
    await expect(engines.server.getDocument(9999)).rejects.toMatchObject({ code: 'DOCUMENT_NOT_FOUND' });
  });
});
