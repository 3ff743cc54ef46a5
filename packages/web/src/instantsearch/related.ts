import type { Query } from 'xapling';
import type { RelatedResponse } from '../protocol.js';
import { isCompared } from './attributes.js';
import { idsOf } from './conditions.js';
import type { RequestContext } from './context.js';
import { readFilters } from './filters.js';
import { Parameters, refuse } from './parameters.js';
import { Records } from './records.js';
import { readCollapse } from './search.js';
import { TypedText } from './typed-text.js';

const DEFAULT_HITS = 10;
const DIVERSITY = 0.3;

/**
 * The documents most like one in their words, vectors, facets and places, with near-duplicates kept apart. If there are
 * too few, `fallbackParameters` finds the rest. An id that the caller cannot see is exactly like one that does not exist.
 */
export async function findRelated(request: Parameters, context: RequestContext): Promise<RelatedResponse> {
  const start = performance.now();
  const { conn, attributes, limits } = context;
  attributes.order(request.text('indexName') ?? attributes.indexName);
  request.choice('model', ['related-products', 'looking-similar']);
  const given = request.raw('objectID');
  if (typeof given !== 'number' && (typeof given !== 'string' || given === '')) refuse('objectID', 'an id', given);
  const sources = idsOf(String(given));
  const limit = request.count('maxRecommendations', limits.hitsPerPage) || Math.min(DEFAULT_HITS, limits.hitsPerPage);
  const threshold = request.raw('threshold') ?? 0;
  if (typeof threshold !== 'number') refuse('threshold', 'a number from 0 to 100', threshold);

  const allow = attributes.all.filter(isCompared).map(({ field }) => field);
  const find = async (name: string, base: Query, count: number): Promise<RelatedResponse['hits']> => {
    const parameters = new Parameters(request.raw(name) ?? {});
    const typed = new TypedText(parameters, context);
    const records = new Records(parameters, attributes, typed.text);
    const { hits } = await conn.search(readFilters(parameters, context).apply(base.and(await typed.query())), {
      limit: count,
      select: records.select,
      collapse: readCollapse(parameters, context),
      diversity: { amount: DIVERSITY, allow },
    });
    return hits.map((hit) => {
      context.checkTime();
      return { ...records.of(hit), _score: hit.weight > 0 ? 100 * (hit.weight / hits[0].weight) : 0 };
    });
  };

  const similar = await find('queryParameters', conn.querySimilar(sources, { allow, excludeSources: true }), limit);
  const hits = similar.filter(({ _score }) => _score >= threshold);
  if (hits.length < limit && request.raw('fallbackParameters') !== undefined) {
    const taken = conn.queryId([...sources, ...hits.flatMap(({ objectID }) => idsOf(objectID))]);
    const rest = await find('fallbackParameters', conn.queryAll().andNot(taken), limit - hits.length);
    hits.push(...rest.map((hit) => ({ ...hit, _score: 0 })));
  }
  return { hits, nbHits: hits.length, processingTimeMS: Math.round(performance.now() - start) };
}
