import { listValues, ValueSearch } from 'xapling/facets';
import type { FacetValuesResponse } from '../protocol.js';
import type { RequestContext } from './context.js';
import { countable, countValues } from './counted-attribute.js';
import { applyRule, readFilters } from './filters.js';
import { refuse, type Parameters } from './parameters.js';
import { readGrouping } from './search.js';
import { Tags } from './tags.js';
import { TypedText } from './typed-text.js';

const DEFAULT_HITS = 10;

/** The values of a facet that have words beginning with the typed ones, counted among the matches of the search. */
export async function searchFacetValues(request: Parameters, context: RequestContext): Promise<FacetValuesResponse> {
  const start = performance.now();
  const { attributes, limits } = context;
  attributes.order(request.text('indexName') ?? attributes.indexName);
  const name = request.text('facetName') ?? request.text('facet') ?? refuse('facetName', 'a string', undefined);
  const attribute = countable(name, context);
  const sought = new ValueSearch(request.text('facetQuery', limits.queryLength) ?? '');
  const limit = request.count('maxFacetHits', limits.facetValues) ?? DEFAULT_HITS;
  const tags = new Tags(request);

  const [typed, filters] = [new TypedText(request, context), readFilters(request, context)];
  const { query } = applyRule(request, filters.apply(await typed.query()), typed.text, context);
  const [counted] = await countValues(query, [attribute], filters, context, readGrouping(request, context));
  const found = listValues(counted.spy, {
    limit,
    accept: (value) => counted.lists(value) && sought.matches(counted.textOf(value)),
  });
  const facetHits = found.map(({ value, count }) => {
    const text = counted.textOf(value);
    return { value: text, highlighted: tags.around(sought.parts(text)), count };
  });
  return { facetHits, exhaustiveFacetsCount: true, processingTimeMS: Math.round(performance.now() - start) };
}
