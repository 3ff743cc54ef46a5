import { intersect, unite, withSpareSet, type Bitset } from '../codec/bitset.js';
import type { PostList } from './post-list.js';

/** `restrict`, for a list that finds all its matches faster than it checks many documents. */
export function restrictByFilling(list: PostList, bits: Bitset): void {
  withSpareSet(bits.length, (matches) => {
    list.fill(matches);
    intersect(bits, matches);
  });
}

/** `fill`, for a list whose matches are those of `candidates` that `narrow` leaves. */
export function fillByNarrowing(candidates: PostList, narrow: (bits: Bitset) => void, bits: Bitset): void {
  withSpareSet(bits.length, (matches) => {
    candidates.fill(matches);
    narrow(matches);
    unite(bits, matches);
  });
}

export function sumOfMaxWeights(lists: readonly PostList[]): number {
  let sum = 0;
  for (let i = 0; i < lists.length; i++) sum += lists[i].maxWeight;
  return sum;
}

export function sumOfCosts(lists: readonly PostList[]): number {
  let sum = 0;
  for (let i = 0; i < lists.length; i++) sum += lists[i].cost;
  return sum;
}

/** The sum of the weights of the lists that stand at a document, in their order. */
export function weightAt(lists: readonly PostList[], doc: number): number {
  let sum = 0;
  for (let i = 0; i < lists.length; i++) if (lists[i].doc === doc) sum += lists[i].weight();
  return sum;
}

/** A copy with the cheapest first. */
export function byCost<T extends PostList>(lists: readonly T[]): T[] {
  return lists.length === 2 && lists[0].cost > lists[1].cost
    ? [lists[1], lists[0]]
    : lists.toSorted((a, b) => a.cost - b.cost);
}
