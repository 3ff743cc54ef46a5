import { listValues, ValueSearch } from 'xapling/facets';
import type { FacetValuesResponse } from '../protocol.js';
import type { Context } from './context.js';
import { countable, countValues, isOnLevel, textOf } from './facet-counts.js';
import { readFilters } from './filters.js';
import { refuse, type Parameters } from './parameters.js';
import { Tags } from './tags.js';
import { TypedText } from './typed-text.js';

const DEFAULT_HITS = 10;

/** The values of a facet that have words beginning with the typed ones, counted among the matches of the search. */
export async function searchFacetValues(request: Parameters, context: Context): Promise<FacetValuesResponse> {
  const start = performance.now();
  const { attributes, limits } = context;
  attributes.order(request.text('indexName') ?? attributes.indexName);
  const name = request.text('facetName') ?? request.text('facet') ?? refuse('facetName', 'a string', undefined);
  const attribute = countable(name, context);
  const sought = new ValueSearch(request.text('facetQuery', limits.queryLength) ?? '');
  const limit = request.count('maxFacetHits', limits.facetValues) ?? DEFAULT_HITS;
  const tags = new Tags(request);

  const query = readFilters(request, context).apply(await new TypedText(request, context).query());
  const [spy] = await countValues(query, [attribute], context);
  const found = listValues(spy, {
    limit,
    accept: (value) => isOnLevel(attribute, value) && sought.matches(textOf(attribute, value)),
  });
  const facetHits = found.map(({ value, count }) => {
    const text = textOf(attribute, value);
    return { value: text, highlighted: tags.around(sought.parts(text)), count };
  });
  return { facetHits, exhaustiveFacetsCount: true, processingTimeMS: Math.round(performance.now() - start) };
}
