import { InvalidArgumentError, type Query, type ValueCountMatchSpy } from 'xapling/core';
import { nameList, optionalCount, optionReader } from 'xapling/core/internal';
import type { Scalar } from '../model/types.js';
import type { CountedFacet } from './counted-facet.js';
import { withFigures } from './figures.js';
import type { RingFacet } from './ring-facet.js';
import type { Selection } from './selection.js';
import type { AnyFacet, SuggestOptions } from './types.js';

/** The facets of one search: what `Enquire` needs before the match, and what can be read after it. */
export class FacetPlan {
  readonly refinements: ReadonlyMap<string, Query> | undefined;
  readonly spies: readonly ValueCountMatchSpy[];
  readonly counted: readonly (CountedFacet | RingFacet)[];
  readonly hasFacets: boolean;
  readonly tags: readonly CountedFacet[];
  readonly queryType: string | undefined;
  #facets: Record<string, AnyFacet> | undefined;

  /** `counted` is `undefined` if the search did not ask for facets. */
  constructor(
    selection: Selection,
    counted: FacetPlan['counted'] | undefined,
    tags: readonly CountedFacet[],
    queryType?: string,
  ) {
    this.counted = counted ?? [];
    this.hasFacets = counted !== undefined;
    this.tags = tags;
    this.refinements = selection.refinements;
    this.spies = selection.spies;
    this.queryType = queryType;
  }

  /** What `results.facets` is. */
  facets(): Record<string, AnyFacet> {
    return (this.#facets ??= Object.fromEntries(this.counted.map((facet) => [facet.field.name, facet.result()])));
  }
}

const readSuggestOptions = optionReader<SuggestOptions<object>>('suggestedFacets', { maxFacets: 0, required: 0 });

/** The counted facets that best split the results: the preferred ones first, and then by falling score. */
export function suggestedFacets(
  plan: FacetPlan | undefined,
  given: SuggestOptions<Record<string, unknown>> | undefined,
): ({ field: string; score: number } & AnyFacet)[] {
  if (!plan?.hasFacets) {
    throw new InvalidArgumentError(
      'Facets are suggested from among those that were counted. Search with { facets: true }.',
    );
  }
  const options = readSuggestOptions(given);
  const { maxFacets = 5 } = options;
  optionalCount('maxFacets', maxFacets);
  const required = nameList('required', options.required ?? []);
  const missing = required.find((name) => !plan.counted.some(({ field }) => field.name === name));
  if (missing !== undefined) {
    throw new InvalidArgumentError(`The required facet "${missing}" was not counted. Add it to the search's facets.`);
  }

  const isForQuery = (types: readonly string[] = []): boolean => types.some((type) => type === plan.queryType);
  const ranked = plan.counted
    .map((facet) => ({
      facet,
      score: facet.score(),
      isRequired: required.includes(facet.field.name),
      isPreferred: isForQuery(facet.field.options.preferFor),
    }))
    .filter(({ facet, score, isRequired }) => isRequired || (score > 0 && !isForQuery(facet.field.options.neverFor)))
    .sort((a, b) => +b.isPreferred - +a.isPreferred || b.score - a.score);

  let room = maxFacets - new Set(required).size;
  return ranked
    .filter(({ isRequired }) => isRequired || room-- > 0)
    .map(({ facet, score }) =>
      withFigures({ field: facet.field.name, score, ...facet.result() }, ['distinct'], () => ({
        distinct: facet.result().distinct,
      })),
    );
}

/** The most frequent values of a field in the search's `tags`, counted under every refinement. */
export function topTags(plan: FacetPlan | undefined, name: string, maxTags = 10): { value: Scalar; count: number }[] {
  optionalCount('The number of tags', maxTags);
  const counted = plan?.tags.find(({ field }) => field.name === name);
  if (!counted) {
    throw new InvalidArgumentError(`The tags of "${name}" were not counted. Search with { tags: '${name}' }.`);
  }
  return counted.top(maxTags).map(({ value, count }) => ({ value, count }));
}
