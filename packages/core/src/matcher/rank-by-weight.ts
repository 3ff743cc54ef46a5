import { END, hasBit, nextBit } from '../codec/bitset.js';
import type { Deadline } from './deadline.js';
import type { MatchSets } from './match-sets.js';
import { BY_RELEVANCE, type LoadedSortKey, type Search } from './search.js';
import { Candidate, TopDocuments } from './top-documents.js';

export interface WeightRanking {
  readonly ranked: Candidate[];
  /** How many matches were met. It is all of them unless the match was `pruned`. */
  readonly seen: number;
  readonly pruned: boolean;
}

/** What may make a ranking inexact. */
export interface Shortcuts {
  readonly deadline: Deadline | undefined;
  readonly thresholdFactor: number;
}

export const NO_SHORTCUTS: Shortcuts = { deadline: undefined, thresholdFactor: 1 };

/** The next number above a weight. */
function above(weight: number): number {
  return weight === 0 ? Number.MIN_VALUE : weight * (1 + Number.EPSILON * 0.5000001);
}

/**
 * The best `count` documents, in a sort that starts with relevance. Once more than `checkAtLeast` matches have been
 * seen, the weight of the worst so far is the threshold below which the posting lists may skip.
 */
export function rankByWeight(
  search: Search,
  sort: readonly LoadedSortKey[],
  count: number,
  checkAtLeast: number,
  sets: MatchSets | undefined,
  { deadline, thresholdFactor }: Shortcuts,
): WeightRanking {
  const { views } = search.snapshot;
  const top = new TopDocuments(count, sort);
  const tiesLose = sort === BY_RELEVANCE && search.laterLoses;
  let seen = 0;
  let pruned = false;
  let toEnter = 0;
  let threshold = 0;

  for (let segment = 0; segment < views.length; segment++) {
    const allowed = sets ? sets.bits[segment] : views[segment].live;
    const list = sets && !allowed ? undefined : search.open(segment);
    if (!list) continue;
    for (let doc = list.skipTo(0, threshold); doc !== END;) {
      let next = doc + 1;
      if (allowed !== undefined && !hasBit(allowed, doc)) {
        next = nextBit(allowed, next);
        if (next === END) break;
      } else {
        const weight = list.weight();
        // Below the threshold, a list may understate a weight.
        if (weight >= toEnter && weight >= threshold) {
          top.offer(new Candidate(segment, doc, weight, search.orderOf(segment, doc)));
          const { worst } = top;
          if (worst) toEnter = tiesLose ? above(worst.weight) : worst.weight;
        }
        if (++seen >= count && deadline?.reached()) return { ranked: top.ranked(), seen, pruned: true };
        if (seen > checkAtLeast && toEnter > 0) {
          threshold = toEnter * thresholdFactor;
          pruned = true;
        }
      }
      doc = list.skipTo(next, threshold);
    }
  }
  return { ranked: top.ranked(), seen, pruned };
}
