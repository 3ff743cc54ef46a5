import { END, hasBit } from '../codec/bitset.js';
import { IntList } from '../codec/int-list.js';
import { openPlan } from '../plan/open.js';
import type { Search } from './search.js';
import { SegmentMatches } from './spy.js';
import { MOST_IN_ONE_STEP } from './windows.js';

/** Listing one match takes about as long as a set takes for this many documents. */
const DOCUMENTS_PER_MATCH = 128;

/** Whether a search is sure to have so few matches that listing them is quicker than making sets. */
export function hasFewMatches({ plan, snapshot, cost }: Search): boolean {
  return plan.frequency.upper * DOCUMENTS_PER_MATCH < snapshot.documentCount && cost <= MOST_IN_ONE_STEP;
}

/** Every match of a search, as a list for each segment. Unlike `MatchSets`, it takes no time for those that do not match. */
export class MatchLists {
  readonly total: number = 0;
  readonly #search: Search;
  readonly #matches: SegmentMatches[] = [];

  constructor(search: Search) {
    this.#search = search;
    for (const [segment, { live }] of search.snapshot.views.entries()) {
      const list = openPlan(search.plan, segment);
      if (!list) continue;
      const docs = new IntList();
      docs.reserve(Math.ceil(Math.min(list.cost, search.plan.frequency.upper)));
      for (let doc = list.skipTo(0, 0); doc !== END; doc = list.skipTo(doc + 1, 0)) {
        if (!live || hasBit(live, doc)) docs.push(doc);
      }
      if (docs.length === 0) continue;
      this.#matches.push(new SegmentMatches({ docs: docs.view() }, search.access[segment], docs.length));
      this.total += docs.length;
    }
  }

  showToSpies(): void {
    for (const spy of this.#search.options.spies ?? []) for (const matches of this.#matches) spy.observe(matches);
  }
}
