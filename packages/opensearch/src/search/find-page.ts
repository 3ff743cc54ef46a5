// The requests that find one page of a compiled search.
import type { Value } from 'xapling/core';
import { UnsupportedError } from 'xapling/core/internal';
import { allOf, oneOf } from '../compile/clauses.js';
import { hasId } from '../compile/likeness.js';
import { WINDOW } from '../mapping/mapping.js';
import type { Answer, AnswerHit } from './answer.js';
import { allBuckets, FIRST_TRY, type Grouping } from './buckets.js';
import type { ReadAll } from './counting.js';
import { groupOf, type FoundHits, type Total } from './results.js';
import type { SearchPlan } from './search-plan.js';
import type { View } from './view.js';

/** Which hits are wanted. */
export interface PageRequest {
  readonly first: number;
  readonly count: number;
  /** The sort values of the hit before the first that counts. */
  readonly after: readonly (Value | null)[] | undefined;
  readonly withStored: boolean;
  /** The total is to be exact up to this number. Without one, it is exact wherever that costs little. */
  readonly checkAtLeast: number | undefined;
}

/** The server counts in 32 bits up to a limit. */
const MOST_CHECKED = 2 ** 31 - 2;

function exactly(count: number): Total {
  return { lower: count, estimate: count, upper: count };
}

/** Reads hits in as many requests as their number takes. `once` goes with the first request alone. */
async function readHits(
  view: View,
  plan: SearchPlan,
  body: object,
  wanted: Pick<PageRequest, 'first' | 'count' | 'after'>,
  once: object,
): Promise<[Answer, AnswerHit[]]> {
  const hits: AnswerHit[] = [];
  let { first: skipped, after } = wanted;
  for (let answer: Answer | undefined; ;) {
    const from = after || skipped >= WINDOW ? 0 : skipped;
    const size = Math.min(WINDOW - from, skipped - from + wanted.count - hits.length);
    // The stored text of a page that is only passed over is not needed.
    const passing = skipped - from >= size && { _source: false, stored_fields: undefined };
    const request = {
      ...body,
      ...passing,
      ...(answer ? { track_total_hits: false } : once),
      from,
      size,
      search_after: after,
    };
    const next = await view.search(plan.counted, size > 0 ? request : { ...request, sort: undefined }, {
      isWeighted: plan.isWeighted,
    });
    const own = next.hits.hits;
    answer ??= next;
    for (const hit of own.slice(skipped - from)) hits.push(hit);
    if (own.length < size || hits.length === wanted.count) return [answer, hits];
    skipped = Math.max(0, skipped - from - own.length);
    after = own[own.length - 1].sort;
  }
}

/** The server collapses to one hit for each group. The best `max` of each are its inner hits, which are then ranked. */
async function readCollapsed(
  view: View,
  plan: SearchPlan,
  field: string,
  { first, count, withStored }: PageRequest,
  once: object,
): Promise<[Answer, readonly AnswerHit[]]> {
  const max = plan.options.collapse!.max ?? 1;
  const end = Math.min(first + count, WINDOW);
  const from = max === 1 ? Math.min(first, end) : 0;
  const members = { name: 'members', size: Math.min(max, end), sort: plan.order.sort, _source: false };
  const collapse = { field, ...(max > 1 && { inner_hits: members }) };
  const body = {
    ...plan.hitsBody(withStored && max === 1),
    ...once,
    collapse,
    from,
    size: end - from,
    stored_fields: undefined,
  };
  const answer = await view.search(plan.counted, body, { isWeighted: plan.isWeighted });
  const heads = answer.hits.hits;
  if (first + count > WINDOW && heads.length === end - from)
    throw new UnsupportedError(`collapsed hits past the first ${WINDOW}`, 'Narrow the search.');
  if (max === 1) return [answer, heads];
  const kept = heads.flatMap((head) => head.inner_hits!.members!.hits.hits);
  const least = plan.cutoff.min_score ?? 0;
  const ids = kept.filter((hit) => plan.order.weightOf(hit) >= least).map((hit) => plan.order.idOf(hit));
  const ranking = { ...plan.hitsBody(withStored, hasId(ids)), docvalue_fields: [field] };
  return [
    answer,
    (await readHits(view, plan, ranking, { first, count, after: undefined }, { track_total_hits: false }))[1],
  ];
}

async function findCollapsed(
  view: View,
  plan: SearchPlan,
  field: string,
  wanted: PageRequest,
  once: object,
  readAll: ReadAll,
): Promise<[Answer, Omit<FoundHits, 'plan' | 'best' | 'hasMore'>]> {
  const { counting, narrowing } = plan;
  const max = plan.options.collapse!.max ?? 1;
  const grouping: Grouping = { among: narrowing, by: [{ field }] };
  counting.askBuckets(grouping);
  const counted = { ...once, track_total_hits: true, aggs: counting.aggregations() };
  const [answer, hits] =
    wanted.count > 0
      ? await readCollapsed(view, plan, field, wanted, counted)
      : await readHits(view, plan, plan.hitsBody(false), { first: 0, count: 0, after: undefined }, counted);
  await counting.fill(answer, readAll);
  const uncollapsed = answer.hits.total.value;
  const all =
    counting.buckets(grouping) ?? ((wanted.checkAtLeast ?? 0) > FIRST_TRY ? await readAll(grouping) : undefined);
  const onPage = oneOf(field, [...new Set(hits.map((hit) => groupOf(plan, hit)))]);
  const sizes = all ?? (await readAll({ ...grouping, among: allOf([narrowing, onPage]) }));
  const leftOut = new Map(sizes.map(({ keys, count }) => [keys[0], Math.max(0, count - max)]));
  if (all)
    return [
      answer,
      { hits, leftOut, uncollapsed, total: exactly(all.reduce((sum, { count }) => sum + Math.min(count, max), 0)) },
    ];
  const aggs = { groups: { cardinality: { field } } };
  const { aggregations } = await view.search(plan.matches, { ...plan.cutoff, size: 0, aggs });
  const lower = hits.length > 0 ? wanted.first + hits.length : 1;
  const estimate = Math.min(uncollapsed, Math.max(lower, aggregations.groups.value! * max));
  return [answer, { hits, leftOut, uncollapsed, total: { lower, estimate, upper: uncollapsed } }];
}

/** Finds a page, and gives the search's spies their counts. */
export async function findPage(view: View, plan: SearchPlan, page: PageRequest): Promise<FoundHits> {
  const { counting, order, collapse, isWeighted } = plan;
  const { first, after, checkAtLeast = Infinity } = page;
  // One hit more tells whether there is another page, where the total cannot.
  const wanted = { ...page, count: page.count + (page.count > 0 && (after || collapse) ? 1 : 0) };
  const startsWithBest = order.isByWeight && first === 0;
  // Finding the best weight of a search by value would double its time, so there the page's own best has to do.
  const isByValue = (plan.options.sort?.[0] ?? 'relevance') !== 'relevance' && order.hasWeights;
  const once = isWeighted && page.count > 0 && !startsWithBest && !isByValue ? { track_scores: true } : {};
  const readAll: ReadAll = (grouping) => allBuckets(view, plan.counted, grouping, plan.cutoff);
  let answer: Answer, found: Omit<FoundHits, 'plan' | 'best' | 'hasMore'>;
  if (collapse) {
    [answer, found] = await findCollapsed(view, plan, collapse.group, wanted, once, readAll);
  } else {
    const aggs = counting.aggregations();
    const counted = { ...once, aggs, track_total_hits: Boolean(aggs) || checkAtLeast > MOST_CHECKED || checkAtLeast };
    const range = wanted.count > 0 ? wanted : { first: 0, count: 0, after: undefined };
    const [own, hits] = await readHits(view, plan, plan.hitsBody(wanted.withStored), range, counted);
    await counting.fill((answer = own), readAll);
    const { value, relation } = answer.hits.total;
    const upper = Math.max(value + 1, view.link.documentCount);
    found = {
      hits,
      uncollapsed: value,
      total: relation === 'eq' ? exactly(value) : { lower: value, estimate: value, upper },
    };
  }
  const { hits, total, uncollapsed } = found;
  view.link.documentCount = Math.max(view.link.documentCount, uncollapsed);
  const best = isWeighted
    ? hits.reduce((most, hit) => Math.max(most, order.weightOf(hit)), answer.hits.max_score ?? 0)
    : 0;
  const hasMore = wanted.count > page.count ? hits.length > page.count : total.lower > first + hits.length;
  return { ...found, plan, best, hasMore, hits: hits.slice(0, page.count) };
}
