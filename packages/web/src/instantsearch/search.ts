import type { Query } from 'xapling';
import type { SearchHit, SearchResponse } from '../protocol.js';
import { RequestError } from '../request-error.js';
import { hasWords } from './attributes.js';
import { recordPage } from './click.js';
import type { RequestContext } from './context.js';
import { countFacets } from './facet-counts.js';
import { applyRule, readFilters } from './filters.js';
import type { Parameters } from './parameters.js';
import { Records } from './records.js';
import { TypedText } from './typed-text.js';

const DEFAULT_HITS_PER_PAGE = 20;
const MOST_SUGGESTIONS = 100;

type Suggestions = Pick<SearchResponse, 'didYouMean' | 'completions' | 'tagCloud'>;

function readPage(request: Parameters, { limits }: RequestContext): { page: number; size: number; offset: number } {
  const size =
    request.count('length', limits.hitsPerPage) ??
    request.count('hitsPerPage', limits.hitsPerPage) ??
    Math.min(DEFAULT_HITS_PER_PAGE, limits.hitsPerPage);
  const page = request.count('page') ?? 0;
  const offset = request.count('offset') ?? page * size;
  if (offset < limits.depth) return { page, size, offset };
  const message = `The page starts at hit ${offset + 1}, and only the first ${limits.depth} can be reached. Narrow the search.`;
  throw new RequestError('PAGE_LIMIT', message);
}

/** `distinct` keeps so many hits for each value of the first exposed `COLLAPSE` field. */
export function readCollapse(
  request: Parameters,
  { attributes }: RequestContext,
): { field: string; max: number } | undefined {
  const given = request.raw('distinct');
  const max = typeof given === 'boolean' ? Number(given) : request.count('distinct');
  if (!max) return undefined;
  const field = attributes.all.find(({ collapsible }) => collapsible)?.field;
  if (field !== undefined) return { field, max };
  throw new RequestError(
    'UNSUPPORTED_PARAMETER',
    'distinct needs a field that is declared COLLAPSE, and there is none.',
  );
}

/** The field whose groups facets count, if the request has both `distinct` and `facetingAfterDistinct`. */
export function readGrouping(request: Parameters, context: RequestContext): string | undefined {
  return request.choice('facetingAfterDistinct', [false, true]) ? readCollapse(request, context)?.field : undefined;
}

async function suggest(
  request: Parameters,
  typed: TypedText,
  { query, filter }: { readonly query: Query; readonly filter: Query | undefined },
  context: RequestContext,
): Promise<Suggestions> {
  const { conn, attributes, pause, signal } = context;
  const allow = typed.fields;
  const suggestions: Suggestions = {};
  if (request.choice('didYouMean', [false, true])) {
    await pause();
    const corrected = await typed.correction(filter);
    if (corrected !== undefined) suggestions.didYouMean = corrected;
  }
  const limit = request.count('completions', MOST_SUGGESTIONS);
  if (limit) {
    await pause();
    const completions = await conn.complete(typed.text, { allow, limit, filter, signal });
    suggestions.completions = completions.map(({ text }) => text);
  }
  const maxTerms = request.count('tagCloud', MOST_SUGGESTIONS);
  if (maxTerms) {
    await pause();
    const named = request.names('tagCloudAttributes');
    const fields = named?.map((name) => attributes.get(name, 'made into a cloud', hasWords).field);
    // Any other k would weigh by the documents' whole lengths, and so tell the lengths of hidden fields.
    const tags = await conn.tagCloud(query, { ...(fields?.length ? { fields } : { allow }), maxTerms, k: 0, signal });
    suggestions.tagCloud = tags.map(({ term, weight }) => ({ term, weight }));
  }
  return suggestions;
}

/** Answers one search of the widgets. */
export async function search(request: Parameters, context: RequestContext): Promise<SearchResponse> {
  const start = performance.now();
  const { conn, attributes, limits, options, filter, pause, signal } = context;
  const index = request.text('indexName') ?? attributes.indexName;
  const order = attributes.order(index);
  const { page, size, offset } = readPage(request, context);
  const typed = new TypedText(request, context);
  const filters = readFilters(request, context);
  const records = new Records(request, attributes, typed.text);
  const isAnalysed = request.choice('analytics', [true, false]);

  const { query: matching, relaxed } = await typed.reading();
  await pause();
  const { query, pinned } = applyRule(request, filters.apply(matching), typed.text, context);
  const collapse = readCollapse(request, context);
  const counts = await countFacets(request, query, filters, context, readGrouping(request, context));
  const { geo } = filters;
  const sortBy = geo?.near ? [...order, { field: geo.field, near: geo.near }] : order;
  const boost = size > 0 ? await options.adjust?.({ text: typed.text, filter }) : undefined;
  await pause();
  const { hits, matchesEstimated } = await conn.search(boost ? conn.queryAdjust(query, boost) : query, {
    offset,
    limit: Math.min(size, limits.depth - offset),
    sortBy: sortBy.length > 0 ? sortBy : undefined,
    collapse,
    pin: pinned,
    rules: false,
    select: records.select,
    checkAtLeast: Infinity,
    signal,
  });
  const shown: SearchHit[] = [];
  for (const hit of hits) {
    await pause();
    shown.push(relaxed ? Object.assign(records.of(hit), { _missingWords: hit.missingWords }) : records.of(hit));
  }
  // The requests that the widgets add to count a facet inherit every parameter, and are told by these two.
  const suggestions =
    size > 0 || isAnalysed ? await suggest(request, typed, { query, filter: filters.required }, context) : {};
  const logged = { text: typed.text, offset, ids: hits.map(({ id }) => id) };
  const queryID = size > 0 && isAnalysed && !typed.isBlank ? await recordPage(request, logged, context) : undefined;
  return {
    hits: shown,
    nbHits: matchesEstimated,
    page,
    nbPages: size === 0 ? 0 : Math.ceil(Math.min(matchesEstimated, limits.depth) / size),
    hitsPerPage: size,
    ...counts,
    exhaustiveNbHits: true,
    exhaustiveFacetsCount: true,
    query: typed.text,
    index,
    params: '',
    ...(relaxed && { relaxed }),
    ...suggestions,
    ...(queryID !== undefined && { queryID }),
    processingTimeMS: Math.round(performance.now() - start),
  };
}
