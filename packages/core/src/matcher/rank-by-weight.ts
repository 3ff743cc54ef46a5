import { END, hasBit, nextBit, type Bitset } from '../codec/bitset.js';
import { weightOfBest } from '../plan/weight-bounds.js';
import type { PostList } from '../postlist/post-list.js';
import type { Steps } from '../store/pace.js';
import type { Boundary } from './boundary.js';
import type { Deadline } from './deadline.js';
import type { MatchSets } from './match-sets.js';
import { BY_RELEVANCE, type LoadedSortKey, type Search } from './search.js';
import { Candidate, TopDocuments } from './top-documents.js';
import { MOST_IN_ONE_STEP, Windows } from './windows.js';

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
  /** The ranking leaves out the documents up to this. */
  readonly after?: Boundary | undefined;
}

export const NO_SHORTCUTS: Shortcuts = { deadline: undefined, thresholdFactor: 1 };

/** The next number above a weight. */
function above(weight: number): number {
  return weight === 0 ? Number.MIN_VALUE : weight * (1 + Number.EPSILON * 0.5000001);
}

/** About how many nanoseconds it takes to put a document among the best. */
const OFFER_COST = 300;

/** A ranking under way. */
class Ranking {
  readonly top: TopDocuments;
  seen = 0;
  pruned = false;
  readonly #search: Search;
  readonly #checkAtLeast: number;
  readonly #shortcuts: Shortcuts;
  readonly #tiesLose: boolean;
  /** The least weight that can be among the best, and the one below which the posting lists may skip. */
  #toEnter = 0;
  #threshold = 0;

  constructor(
    search: Search,
    sort: readonly LoadedSortKey[],
    count: number,
    checkAtLeast: number,
    shortcuts: Shortcuts,
  ) {
    this.top = new TopDocuments(count, sort, shortcuts.after);
    this.#search = search;
    this.#checkAtLeast = checkAtLeast;
    this.#shortcuts = shortcuts;
    this.#tiesLose = sort === BY_RELEVANCE && search.laterLoses;
  }

  /** Passes over all that weighs less, from the start. */
  expect(weight: number): void {
    this.#toEnter = this.#threshold = weight;
    this.pruned = true;
  }

  /** Ranks the allowed matches from `from` up to `to`. Returns false if the deadline cut that short. */
  scan(list: PostList, segment: number, allowed: Bitset | undefined, from: number, to: number): boolean {
    const { top } = this;
    const { deadline, thresholdFactor } = this.#shortcuts;
    let toEnter = this.#toEnter;
    let threshold = this.#threshold;
    for (let doc = list.skipTo(from, threshold); doc < to;) {
      let next = doc + 1;
      if (allowed !== undefined && !hasBit(allowed, doc)) {
        next = nextBit(allowed, next);
        if (next >= to) break;
      } else {
        const weight = list.weight();
        // Below the threshold, a list may understate a weight.
        if (weight >= toEnter && weight >= threshold) {
          top.offer(new Candidate(segment, doc, weight, this.#search.orderOf(segment, doc)));
          const { worst } = top;
          if (worst) toEnter = this.#tiesLose ? above(worst.weight) : worst.weight;
        }
        this.seen++;
        if (deadline && top.worst && deadline.reached()) return false;
        if (this.seen > this.#checkAtLeast && toEnter > 0) {
          if (top.worst) threshold = toEnter * thresholdFactor;
          this.pruned = true;
        }
      }
      doc = list.skipTo(next, threshold);
    }
    this.#toEnter = toEnter;
    this.#threshold = threshold;
    return true;
  }
}

/** A weight that the best `count` probably reach, if the count of matches is known well enough to prune from the start. */
function expectedWeight(search: Search, count: number, checkAtLeast: number, sets: MatchSets | undefined): number {
  const { plan, snapshot } = search;
  if (plan.frequency.lower <= checkAtLeast || search.cost > MOST_IN_ONE_STEP || sets?.narrowed) return 0;
  const documents = snapshot.documentCount + snapshot.deletedCount;
  return weightOfBest(plan, count + Math.ceil((2 * count * snapshot.deletedCount) / documents));
}

/**
 * The best `count` documents, in a sort that starts with relevance. Once more than `checkAtLeast` matches have been
 * seen, the weight of the worst so far is the threshold below which the posting lists may skip.
 */
export function* rankByWeight(
  search: Search,
  sort: readonly LoadedSortKey[],
  count: number,
  checkAtLeast: number,
  sets: MatchSets | undefined,
  shortcuts: Shortcuts,
  expected: number = expectedWeight(search, count, checkAtLeast, sets),
): Steps<WeightRanking> {
  const { views } = search.snapshot;
  const ranking = new Ranking(search, sort, count, checkAtLeast, shortcuts);
  const cost = search.cost + OFFER_COST * Math.min(4 * count, search.plan.frequency.upper);
  if (expected > 0) ranking.expect(expected);
  let inTime = true;
  for (let segment = 0; inTime && segment < views.length; segment++) {
    const allowed = sets ? sets.bits[segment] : views[segment].live;
    if (sets && !allowed) continue;
    for (const windows = new Windows(views[segment].size, cost); inTime && windows.next();) {
      const { from, to } = windows;
      const list = windows.opened(search.open(segment, to));
      if (!list) break;
      inTime = ranking.scan(list, segment, allowed, from, to);
      if (to === END) break;
      inTime &&= !shortcuts.deadline?.reachedNow();
      yield* windows.rest();
    }
  }
  // Too many of the documents that promised the weight were deleted.
  if (expected > 0 && inTime && !ranking.top.worst)
    return yield* rankByWeight(search, sort, count, checkAtLeast, sets, shortcuts, 0);
  return { ranked: ranking.top.ranked(), seen: ranking.seen, pruned: ranking.pruned || !inTime };
}
