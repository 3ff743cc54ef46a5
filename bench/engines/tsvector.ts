// PostgreSQL's own full-text search: a stored tsvector with a GIN index, ranked by ts_rank, in prepared statements.
import pg from 'pg';
import { readPlain, type PlainDocument } from '../corpus/rows.js';
import { SORT_RANGE, type BenchQuery } from '../corpus/workload.js';
import { TOP, type Answer, type IndexReport, type Searcher } from './protocol.js';
import { matchExpression, type MatchSyntax } from './sql-match.js';

const SYNTAX: MatchSyntax = { phrase: (words) => `(${words.join(' <-> ')})`, and: '&', or: '|', andNot: '& !' };
const BATCH = 5000;

const MATCHING = 'from document where words @@ $1::tsquery';
const IN_RANGE = `${MATCHING} and size between ${SORT_RANGE.min} and ${SORT_RANGE.max}`;
const RANK = 'ts_rank(words, $1::tsquery) desc';
const STATEMENTS = {
  top: `select id ${MATCHING} order by ${RANK} limit ${TOP}`,
  sorted: `select id ${IN_RANGE} order by size desc, ${RANK} limit ${TOP}`,
  count: `select count(*)::int ${MATCHING}`,
  countInRange: `select count(*)::int ${IN_RANGE}`,
  sections: `select section, count(*)::int ${MATCHING} group by 1`,
};

export async function index(documents: string, url: string): Promise<IndexReport> {
  const start = performance.now();
  const client = new pg.Client(url);
  await client.connect();
  await client.query('begin; create table document (id text, words tsvector, section text, size int)');
  const batch: PlainDocument[] = [];
  const insert = (): Promise<unknown> =>
    client.query(
      `insert into document select id, to_tsvector('simple', text), section, size
       from json_to_recordset($1) as batch (id text, text text, section text, size int)`,
      [JSON.stringify(batch.splice(0))],
    );
  for (const document of readPlain(documents)) if (batch.push(document) === BATCH) await insert();
  await insert();
  await client.query('create index on document using gin (words); commit');
  const committed = performance.now();
  await client.query('vacuum analyze document');
  await client.end();
  return { seconds: (committed - start) / 1e3, compactSeconds: (performance.now() - committed) / 1e3 };
}

export async function open(url: string): Promise<Searcher> {
  const client = new pg.Client(url);
  await client.connect();
  // One thread, like every other engine.
  await client.query('set max_parallel_workers_per_gather = 0');

  async function rows<Row extends unknown[]>(name: keyof typeof STATEMENTS, query: BenchQuery): Promise<Row[]> {
    const values = [matchExpression(query.clauses, SYNTAX)];
    return (await client.query<Row>({ name, text: STATEMENTS[name], values, rowMode: 'array' })).rows;
  }
  async function total(query: BenchQuery): Promise<number> {
    return (await rows<[number]>(query.kind === 'sort' ? 'countInRange' : 'count', query))[0][0];
  }
  async function ids(query: BenchQuery): Promise<string[]> {
    return query.kind === 'count' ? [] : (await rows<[string]>(query.kind === 'sort' ? 'sorted' : 'top', query)).flat();
  }
  const sections = (query: BenchQuery): Promise<[string, number][]> => rows('sections', query);

  return {
    version: (await client.query('show server_version')).rows[0].server_version.split(' ')[0],
    async run(query): Promise<number> {
      if (query.kind === 'count') return total(query);
      const found = await ids(query);
      return query.kind === 'facet' ? (await sections(query)).reduce((sum, [, n]) => sum + n, 0) : found.length;
    },
    async answer(query): Promise<Answer> {
      const facets = query.kind === 'facet' ? Object.fromEntries(await sections(query)) : undefined;
      return { total: await total(query), ids: await ids(query), facets };
    },
    close: () => client.end(),
  };
}
