import { countParts } from '../plan/explain.js';
import { between, exactly } from '../plan/frequency.js';
import type { Frequency } from '../plan/plan-node.js';
import { Collapser } from './collapser.js';
import { Deadline } from './deadline.js';
import { MatchSets } from './match-sets.js';
import { rankByValue } from './rank-by-value.js';
import { NO_SHORTCUTS, rankByWeight } from './rank-by-weight.js';
import { BY_RELEVANCE, type Search } from './search.js';
import type { Candidate } from './top-documents.js';

/** To count more matches than this, making the sets is quicker than ranking without pruning. */
const MOST_COUNTED_BY_RANKING = 1000;
/** In an index no larger than this, an exact count costs next to nothing, and so every count is exact. */
const SMALL_INDEX = 4096;
/** Keeps a weight that is a whole percentage from being rounded down to the one below. */
const PERCENT_NUDGE = 100 * Number.EPSILON;

/** The match step: it runs a loaded search, and awaits nothing. */
export class Match {
  readonly search: Search;
  /** Best first. */
  readonly ranked: readonly Candidate[];
  readonly frequency: Frequency;
  readonly uncollapsed: Frequency;
  readonly collapser: Collapser | undefined;
  readonly sets: MatchSets | undefined;
  readonly timedOut: boolean;
  /** The heaviest match: `undefined` until it is known, and `null` if there is none. */
  #best: Candidate | null | undefined;
  #percentScale: number | undefined;
  #rescaledMax: number | undefined;

  /** Finds the best `count` documents, and counts exactly if there are at most `checkAtLeast`. */
  constructor(search: Search, count: number, checkAtLeast: number, { needsSets }: { needsSets: boolean }) {
    const { options, plan, sort, snapshot } = search;
    this.search = search;
    const deadline = options.timeLimit ? new Deadline(options.timeLimit) : undefined;
    const { thresholdFactor = 1 } = options;
    const byWeight = sort.length > 0 && sort[0] === undefined;
    const known = plan.frequency.lower === plan.frequency.upper;
    const counted =
      snapshot.documentCount <= SMALL_INDEX ||
      (count === 0 ? checkAtLeast > 0 : checkAtLeast > MOST_COUNTED_BY_RANKING);
    const filtered = options.decider || options.percentCutoff || options.weightCutoff || search.refinements.length > 0;
    if (needsSets || filtered || (counted && !known) || !byWeight || search.collapse || options.spies?.length) {
      this.sets = new MatchSets(search, deadline, Math.max(1, count));
      this.#cutOff(this.sets);
    }
    const { sets } = this;
    this.collapser = sets && search.collapse && new Collapser(search.collapse, options.collapse?.max ?? 1, sets);

    let found = sets?.total ?? 0;
    let complete = sets !== undefined && !deadline?.passed;
    const rank = (wanted: number): Candidate[] => {
      if (wanted === 0) return [];
      if (sets && !byWeight) return rankByValue(search, wanted, sets);
      const unpruned = sets || known ? 0 : Math.max(checkAtLeast, wanted);
      const { ranked, seen, pruned } = rankByWeight(search, sort, wanted, unpruned, sets, {
        deadline,
        thresholdFactor,
      });
      if (!sets) [found, complete] = [seen, !pruned];
      this.#best ??= ranked.at(0) ?? null;
      return ranked;
    };
    this.ranked = this.collapser ? this.collapser.best(count, rank) : rank(count);
    this.timedOut = deadline?.passed === true;

    const { lower, estimate, upper } = plan.frequency;
    this.uncollapsed = complete
      ? exactly(found)
      : between(sets ? found : Math.max(found, lower), Math.round(estimate), upper);
    const collapsed = this.collapser?.total;
    if (collapsed === undefined) this.frequency = this.uncollapsed;
    else this.frequency = complete ? exactly(collapsed) : between(collapsed, collapsed, upper - found + collapsed);
  }

  /** The heaviest match, whatever the sort. */
  get #heaviest(): Candidate | undefined {
    this.#best ??= rankByWeight(this.search, BY_RELEVANCE, 1, 0, this.sets, NO_SHORTCUTS).ranked.at(0) ?? null;
    return this.#best ?? undefined;
  }

  /** The heaviest match gets the share of the query's weighted parts that it matches, and the others follow its weight. */
  percentOf(weight: number): number {
    if (this.#scale === 0) return 100;
    const percent = Math.floor(weight * this.#scale + PERCENT_NUDGE);
    return Math.min(100, Math.max(weight > 0 ? 1 : 0, percent));
  }

  /** Makes `weight` the highest, at the percentage that the heaviest match had. */
  rescale(weight: number): void {
    const percent = this.#scale === 0 ? 100 : this.#scale * this.maxAttained;
    this.#percentScale = weight > 0 ? percent / weight : 0;
    this.#rescaledMax = weight;
  }

  get maxAttained(): number {
    return this.#rescaledMax ?? this.#heaviest?.weight ?? 0;
  }

  get #scale(): number {
    if (this.#percentScale !== undefined) return this.#percentScale;
    const best = this.#heaviest;
    const { plan } = this.search;
    if (!best || best.weight === 0) return (this.#percentScale = 0);
    const all = countParts(plan);
    const matched = countParts(plan, best);
    return (this.#percentScale = ((matched === 0 ? 1 : matched / all) / best.weight) * 100);
  }

  #cutOff(sets: MatchSets): void {
    const { percentCutoff, weightCutoff = 0 } = this.search.options;
    const byPercent = percentCutoff && this.#scale > 0 ? (percentCutoff - PERCENT_NUDGE) / this.#scale : 0;
    if (byPercent > 0 || weightCutoff > 0) sets.cutOff(Math.max(byPercent, weightCutoff));
    if (sets.total === 0) this.#best = null;
  }
}
