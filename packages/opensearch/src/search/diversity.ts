import type { Diversity } from 'xapling/core';
import { keepApart } from 'xapling/core/internal';
import { storedOf, termsOf } from '../mapping/source.js';
import type { FoundHits } from './results.js';
import type { View } from './view.js';

/** The page from `first` to `end` once near-duplicates have given way. `found` has the ranking from its top. */
export async function diversified(
  view: View,
  found: FoundHits,
  first: number,
  end: number,
  diversity: Diversity,
): Promise<FoundHits> {
  const { order, isWeighted } = found.plan;
  const { prefixes = [''], spaces = [] } = diversity;
  const ranked = found.hits.map((hit) => ({ hit, weight: isWeighted ? order.weightOf(hit) : 0 }));
  const sources = await view.sources(
    found.hits.map((hit) => order.idOf(hit)),
    ['t_*', 'l_*', ...(spaces.length > 0 ? ['stored'] : [])],
  );
  const terms = sources.map((source) =>
    termsOf(view.fields, source ?? {}).flatMap(({ term }) =>
      prefixes.some((prefix) => term.startsWith(prefix)) ? term : [],
    ),
  );
  const parts = spaces.length > 0 ? sources.map((source) => source && storedOf(source).parts) : [];
  const hits = keepApart(ranked, end, diversity, terms, parts).map(({ hit }) => hit);
  return { ...found, hits: hits.slice(first, end), hasMore: found.hasMore || ranked.length > end };
}
