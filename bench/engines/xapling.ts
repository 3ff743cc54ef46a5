// Xapling through its public API, with default settings. Every timed query is parsed, and its hits have their ids.
import { defineSchema, IndexerConnection, SearchConnection } from 'xapling';
import type { Query } from 'xapling/core';
import { Random } from '../../test/support/random.js';
import { plainDocument, readPlain } from '../corpus/rows.js';
import { readQueries, SORT_RANGE, type BenchQuery, type Kind } from '../corpus/workload.js';
import { TOP, type Answer, type IndexReport, type Searcher } from './protocol.js';
import { timeIndexing } from './xapling-indexing.js';
import { liveRequests } from './xapling-live.js';
import { XAPLING_VERSION } from './xapling-version.js';

/** Like the peers' indexes, this one stores only the id. */
const schema = defineSchema({
  name: 'plain',
  id: 'id',
  fields: {
    text: { INDEX_FREETEXT: true, store: false },
    section: { FACET: true, store: false },
    size: { type: 'number', SORTABLE: true, store: false },
  },
});

const XAPIANS_BM25 = 'bm25 1 0 1 0.5 0.5';
const ANY_WORD = { defaultOp: 'or' } as const;
const BY_RELEVANCE = { limit: TOP } as const;
const BY_SIZE = { limit: TOP, sortBy: '-size' } as const;
const WITH_SECTIONS = { limit: TOP, facets: ['section'], maxFacetValues: 1000 } as const;

export function index(documents: string, target: string): Promise<IndexReport> {
  return timeIndexing(() => IndexerConnection.open(target, schema), readPlain(documents));
}

export async function open(target: string, cacheSize?: string): Promise<Required<Searcher>> {
  const conn = await SearchConnection.open(target, schema, cacheSize ? { cacheSize: Number(cacheSize) } : {});

  function parse({ kind, text }: BenchQuery): Query {
    const query = kind === 'and' ? conn.queryParse(text) : conn.queryParse(text, ANY_WORD);
    return kind === 'sort' ? conn.queryFilter(query, conn.queryRange('size', SORT_RANGE.min, SORT_RANGE.max)) : query;
  }

  return {
    version: XAPLING_VERSION,
    async run(bench): Promise<number> {
      const query = parse(bench);
      if (bench.kind === 'count') return conn.count(query);
      if (bench.kind !== 'facet') {
        return (await conn.search(query, bench.kind === 'sort' ? BY_SIZE : BY_RELEVANCE)).hits.length;
      }
      // Facets are counted when they are first read.
      const { facets } = await conn.search(query, WITH_SECTIONS);
      return facets.section.values.reduce((sum, { count }) => sum + count, 0);
    },
    async answer(bench): Promise<Answer> {
      const query = parse(bench);
      const total = await conn.count(query);
      if (bench.kind === 'count') return { total, ids: [] };
      const options = bench.kind === 'facet' ? WITH_SECTIONS : bench.kind === 'sort' ? BY_SIZE : BY_RELEVANCE;
      const { hits, facets } = await conn.search(query, { ...options, weighting: XAPIANS_BM25 });
      const counts = bench.kind === 'facet' ? facets.section.values : undefined;
      return {
        total,
        ids: hits.map(({ id }) => String(id)),
        weights: hits.map(({ weight }) => weight),
        facets: counts && Object.fromEntries(counts.map(({ value, count }) => [value, count])),
      };
    },
    ...liveRequests(conn, () => IndexerConnection.open(target, schema), plainDocument),
  };
}

/** Commits `count` times, each replacing one document by itself so that every total stays. Returns milliseconds each. */
export async function commits(documents: string, target: string, count: string): Promise<number[]> {
  const all = [...readPlain(documents)];
  const random = new Random(1);
  const chosen = random.array(Number(count), () => random.pick(all));
  all.length = 0;
  const indexer = await IndexerConnection.open(target, schema);
  const milliseconds: number[] = [];
  for (const document of chosen) {
    const start = performance.now();
    await indexer.replace(document);
    await indexer.flush();
    milliseconds.push(performance.now() - start);
  }
  await indexer.close();
  return milliseconds;
}

/** For the first `count` queries of each kind, the statements sent to PostgreSQL by a connection that has just opened. */
export async function roundTrips(url: string, queriesFile: string, count: string, ...kinds: Kind[]): Promise<number[]> {
  const { Client } = (await import('pg')).default;
  const send = Client.prototype.query;
  let statements = 0;
  Client.prototype.query = new Proxy(send, {
    apply(method, client, args): unknown {
      statements++;
      return Reflect.apply(method, client, args);
    },
  });
  const queries = readQueries(queriesFile);
  const trips: number[] = [];
  for (const kind of kinds) {
    for (const query of queries.filter((each) => each.kind === kind).slice(0, Number(count))) {
      const before = statements;
      const searcher = await open(url);
      const opened = statements;
      if (opened === before)
        throw new Error("Opening an index sent no statement, so pg's client is not being watched.");
      await searcher.run(query);
      trips.push(statements - opened);
      await searcher.close();
    }
  }
  return trips;
}
