// Each kind of query through Xapling, and as the request that someone who knew the index would write for the client.
import type { Client } from '@opensearch-project/opensearch';
import type { SearchConnection } from 'xapling';
import { SORT_RANGE, type BenchQuery } from '../corpus/workload.js';

/** What a query has found, in a form that both ways of asking can give. */
export interface Outcome {
  readonly total: number;
  readonly ids: readonly unknown[];
  readonly facet: readonly string[];
}

/** One way to ask. */
export type Asker = (query: BenchQuery) => Promise<Outcome>;

interface Answer {
  readonly hits: { total: { value: number }; hits: { _id: string }[] };
  readonly aggregations?: { section: { buckets: { key: string; doc_count: number }[] } };
}

const [TEXT, SECTION, SIZE] = ['t_text:', 'k_section', 'n_size'];
const MOST_SECTIONS = 1000;

/** Parses the text and searches, with default settings. */
export function throughXapling(conn: SearchConnection): Asker {
  return async ({ kind, text }) => {
    let query = conn.queryParse(text, { defaultOp: kind === 'and' ? 'and' : 'or' });
    if (kind === 'count') return { total: await conn.count(query), ids: [], facet: [] };
    if (kind === 'sort') query = conn.queryFilter(query, conn.queryRange('size', SORT_RANGE.min, SORT_RANGE.max));
    const faceting = kind === 'facet' ? { facets: ['section'], maxFacetValues: MOST_SECTIONS } : {};
    const { matchesEstimated, hits, facets } = await conn.search(
      query,
      kind === 'sort' ? { sortBy: '-size' } : faceting,
    );
    const values = kind === 'facet' ? facets.section.values : [];
    return {
      total: matchesEstimated,
      ids: hits.map(({ id }) => id),
      facet: values.map(({ value, count }) => `${String(value)} ${count}`).sort(),
    };
  };
}

/** The same hits in the same order, with the same total and counts, in one request. */
export function byHand(client: Client, index: string): Asker {
  return async ({ kind, clauses }) => {
    const words = clauses.flatMap((clause) => clause.words).join(' ');
    const each = { match: { [TEXT]: { query: words, operator: kind === 'and' ? 'and' : 'or' } } };
    // Xapling ranks the matches of a phrase by the weights of its words.
    const match = kind === 'phrase' ? { bool: { filter: { match_phrase: { [TEXT]: words } }, should: each } } : each;
    const range = { range: { [SIZE]: { gte: SORT_RANGE.min, lte: SORT_RANGE.max } } };
    const isRanked = kind !== 'count';
    const body = {
      query: kind === 'sort' ? { bool: { must: match, filter: range } } : match,
      size: isRanked ? 10 : 0,
      track_total_hits: true,
      ...(isRanked && { sort: [...(kind === 'sort' ? [{ [SIZE]: 'desc' }] : []), '_score', 'order'], _source: false }),
      ...(kind === 'facet' && { aggs: { section: { terms: { field: SECTION, size: MOST_SECTIONS } } } }),
    };
    const type = isRanked ? 'dfs_query_then_fetch' : 'query_then_fetch';
    const answer = await client.search({ index, search_type: type, body: body as object });
    const { hits, aggregations } = answer.body as unknown as Answer;
    return {
      total: hits.total.value,
      ids: hits.hits.map(({ _id }) => _id.slice(1)),
      facet: (aggregations?.section.buckets ?? []).map(({ key, doc_count }) => `${key} ${doc_count}`).sort(),
    };
  };
}
