import { compareValues, type Value, type ValueCountMatchSpy } from 'xapling/core';

/** A value of a facet, and how many matching documents have it. */
export interface FacetValue<V = Value> {
  value: V;
  count: number;
  /** Whether the search is refined to this value. */
  selected: boolean;
}

/** Which of a facet's values to list. */
export interface ValueListOptions {
  /** The most values to list, apart from selected ones. All of them by default. */
  readonly limit?: number | undefined;
  /** Values that are listed however rare they are, even with a count of 0. */
  readonly selected?: readonly Value[] | undefined;
  /** Largest count first (the default), with ties in value order, or in value order alone. */
  readonly sort?: 'count' | 'value' | undefined;
  /** Leaves out every value, selected or not, for which this returns false. */
  readonly accept?: ((value: Value) => boolean) | undefined;
}

/** Distinct values in order, and their counts. */
export interface Tally {
  readonly values: readonly Value[];
  readonly counts: ArrayLike<number>;
}

/** The first index from `start` whose value is not before `value`. */
export function lowerBound(values: readonly Value[], value: Value, start = 0): number {
  let end = values.length;
  while (start < end) {
    const middle = (start + end) >>> 1;
    if (compareValues(values[middle], value) < 0) start = middle + 1;
    else end = middle;
  }
  return start;
}

/** The `limit` candidates with the largest counts, best first. Ties go to the lower index. */
function largest(counts: ArrayLike<number>, candidates: readonly number[], limit: number): number[] {
  if (limit === 0) return [];
  const byCount = (a: number, b: number): number => counts[b] - counts[a] || a - b;
  const kept: number[] = [];
  let floor = 0;
  for (const index of candidates) {
    if (counts[index] <= floor) continue;
    // Cutting only when twice the limit is held keeps the whole pass at O(n log limit).
    if (kept.push(index) < 2 * limit) continue;
    kept.sort(byCount).length = limit;
    floor = counts[kept[limit - 1]];
  }
  return kept.sort(byCount).slice(0, limit);
}

function addSelected(listed: FacetValue[], options: ValueListOptions, tally: () => Tally): FacetValue[] {
  if (!options.selected?.length) return listed;
  const unlisted = new Set(options.selected);
  for (const entry of listed) entry.selected = unlisted.delete(entry.value);
  if (unlisted.size === 0) return listed;

  const { values, counts } = tally();
  for (const value of unlisted) {
    if (options.accept && !options.accept(value)) continue;
    const index = lowerBound(values, value);
    listed.push({ value, count: values[index] === value ? counts[index] : 0, selected: true });
  }
  return listed.sort((a, b) => (options.sort === 'value' ? 0 : b.count - a.count) || compareValues(a.value, b.value));
}

/** Lists the best of the tally's entries at `candidates`, which ascend, with the selected values. */
export function listCandidates(tally: Tally, candidates: readonly number[], options: ValueListOptions): FacetValue[] {
  const { limit = Infinity } = options;
  const chosen = options.sort === 'value' ? candidates.slice(0, limit) : largest(tally.counts, candidates, limit);
  const listed = chosen.map((index) => ({ value: tally.values[index], count: tally.counts[index], selected: false }));
  return addSelected(listed, options, () => tally);
}

/**
 * Lists the values that a spy counted. Only those that are listed become objects.
 *
 * @example
 * listValues(spy, { limit: 10, selected: ['red'] }); // [{ value: 'red', count: 2, selected: true }, ...]
 */
export function listValues(spy: ValueCountMatchSpy, options: ValueListOptions = {}): FacetValue[] {
  const { limit = Infinity, accept } = options;
  if (!accept && options.sort !== 'value' && limit > 0 && limit < Infinity) {
    const listed = spy.topValues(limit).map(({ value, count }) => ({ value, count, selected: false }));
    return addSelected(listed, options, () => spy.tally());
  }
  const tally = spy.tally();
  const candidates: number[] = [];
  tally.values.forEach((value, index) => {
    if (!accept || accept(value)) candidates.push(index);
  });
  return listCandidates(tally, candidates, options);
}
