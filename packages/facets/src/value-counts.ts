import { compareValues, InvalidArgumentError, type Value, type ValueCountMatchSpy } from 'xapling/core';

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
  /** The order of values under `sort: 'value'`, such as a collator's. By default it is that of code units. */
  readonly compare?: ((a: Value, b: Value) => number) | undefined;
  /** Leaves out every value, selected or not, for which this returns false. */
  readonly accept?: ((value: Value) => boolean) | undefined;
}

/** Distinct values in order, and their counts. */
export interface FacetTally {
  readonly values: readonly Value[];
  readonly counts: ArrayLike<number>;
}

/** A spy, or anything else that has counted values. */
export type Counted = Pick<ValueCountMatchSpy, 'tally'>;

/** A spy's counts, and 0 for the other values of `all`, which has every value that the spy counted. */
export function withZeros(spy: Counted, all: FacetTally): Counted {
  const own = spy.tally();
  let next = 0;
  const counts = all.values.map((value) => (own.values[next] === value ? own.counts[next++] : 0));
  return { tally: () => ({ values: all.values, counts }) };
}

/** Ascending indexes into a tally, or `undefined` for all of it. */
type Candidates = readonly number[] | undefined;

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

/** Sorts indexes by falling count. It is stable, and on the usual short list much quicker than a comparator. */
function sortByCount(indexes: number[], counts: ArrayLike<number>): number[] {
  if (indexes.length > 200) return indexes.sort((a, b) => counts[b] - counts[a]);
  for (let i = 1; i < indexes.length; i++) {
    const index = indexes[i];
    let at = i;
    for (; at > 0 && counts[indexes[at - 1]] < counts[index]; at--) indexes[at] = indexes[at - 1];
    indexes[at] = index;
  }
  return indexes;
}

/** The `limit` candidates with the largest counts, best first. Ties go to the lower index. */
function largest(counts: ArrayLike<number>, candidates: Candidates, limit: number): number[] {
  if (limit === 0) return [];
  const kept: number[] = [];
  let floor = -1;
  for (let i = 0, { length } = candidates ?? counts; i < length; i++) {
    const index = candidates ? candidates[i] : i;
    if (counts[index] <= floor) continue;
    // Cutting only when twice the limit is held keeps the whole pass at O(n log limit).
    if (kept.push(index) < 2 * limit) continue;
    sortByCount(kept, counts).length = limit;
    floor = counts[kept[limit - 1]];
  }
  sortByCount(kept, counts);
  return kept.length > limit ? kept.slice(0, limit) : kept;
}

function first(
  { values }: FacetTally,
  candidates: Candidates,
  limit: number,
  compare: ValueListOptions['compare'],
): number[] {
  if (compare) return [...(candidates ?? values.keys())].sort((a, b) => compare(values[a], values[b])).slice(0, limit);
  return candidates?.slice(0, limit) ?? Array.from({ length: Math.min(values.length, limit) }, (_, index) => index);
}

function addSelected(listed: FacetValue[], options: ValueListOptions, { values, counts }: FacetTally): FacetValue[] {
  if (!options.selected?.length) return listed;
  const unlisted = new Set(options.selected);
  for (const entry of listed) entry.selected = unlisted.delete(entry.value);
  if (unlisted.size === 0) return listed;

  for (const value of unlisted) {
    if (options.accept && !options.accept(value)) continue;
    const index = lowerBound(values, value);
    listed.push({ value, count: values[index] === value ? counts[index] : 0, selected: true });
  }
  return listed.sort(
    (a, b) =>
      (options.sort === 'value' ? options.compare?.(a.value, b.value) : b.count - a.count) ||
      compareValues(a.value, b.value),
  );
}

/** Lists the best of the tally's entries at `candidates`, with the selected values. */
export function listCandidates(tally: FacetTally, candidates: Candidates, options: ValueListOptions): FacetValue[] {
  const { limit = Infinity } = options;
  if (!(limit >= 0 && Math.floor(limit) === limit)) {
    throw new InvalidArgumentError(`A facet's limit is a whole number of 0 or more, not ${String(limit)}.`);
  }
  const chosen =
    options.sort === 'value'
      ? first(tally, candidates, limit, options.compare)
      : largest(tally.counts, candidates, limit);
  const listed = chosen.map((index) => ({ value: tally.values[index], count: tally.counts[index], selected: false }));
  return addSelected(listed, options, tally);
}

/**
 * Lists the values that a spy counted. Only those that are listed become objects.
 *
 * @example
 * listValues(spy, { limit: 10, selected: ['red'] }); // [{ value: 'red', count: 2, selected: true }, ...]
 */
export function listValues(spy: Counted, options: ValueListOptions = {}): FacetValue[] {
  const { accept } = options;
  const tally = spy.tally();
  if (!accept) return listCandidates(tally, undefined, options);
  const candidates: number[] = [];
  tally.values.forEach((value, index) => {
    if (accept(value)) candidates.push(index);
  });
  return listCandidates(tally, candidates, options);
}
