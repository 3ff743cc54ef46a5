import { countParts } from '../plan/explain.js';
import { between, exactly } from '../plan/frequency.js';
import type { Frequency } from '../plan/plan-node.js';
import { finish, type Steps } from '../store/pace.js';
import type { Boundary } from './boundary.js';
import { Collapser } from './collapser.js';
import type { Deadline } from './deadline.js';
import { hasFewMatches, MatchLists } from './match-lists.js';
import { MatchSets } from './match-sets.js';
import { rankByDistance } from './rank-by-distance.js';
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

/** What a match is to find. */
export interface MatchRequest {
  /** How many of the best documents. */
  readonly count: number;
  /** The count is exact if there are at most this many matches. */
  readonly checkAtLeast: number;
  readonly needsSets: boolean;
  readonly deadline: Deadline | undefined;
}

/** The match step: it runs a loaded search, and reads no pages. Its members hold once `run` has ended. */
export class Match {
  readonly search: Search;
  /** Best first. */
  ranked: readonly Candidate[] = [];
  frequency: Frequency;
  uncollapsed: Frequency;
  collapser: Collapser | undefined;
  sets: MatchSets | undefined;
  timedOut = false;
  #lists: MatchLists | undefined;
  /** How many matches were met, and whether that is all of them. */
  #found = 0;
  #complete = false;
  /** The heaviest match: `undefined` until it is known, and `null` if there is none. */
  #best: Candidate | null | undefined;
  #percentScale: number | undefined;
  #rescaledMax: number | undefined;

  constructor(search: Search) {
    this.search = search;
    this.frequency = this.uncollapsed = search.plan.frequency;
  }

  *run(request: MatchRequest): Steps<this> {
    const { count, checkAtLeast, needsSets, deadline } = request;
    const unloaded = deadline?.passed === true;
    const { search } = this;
    const { options, plan, sort, snapshot } = search;
    // A ranking by weight finds its own matches, and so does one of all documents by distance.
    const findsOwn = sort.length > 0 && (sort[0] === undefined || (sort[0].distances && plan.kind === 'all'));
    const known = plan.frequency.lower === plan.frequency.upper;
    const counted =
      snapshot.documentCount <= SMALL_INDEX ||
      (count === 0 ? checkAtLeast > 0 : checkAtLeast > MOST_COUNTED_BY_RANKING);
    const filtered = options.decider || options.percentCutoff || options.weightCutoff || search.refinements.length > 0;
    const mustHaveSets = needsSets || filtered || !findsOwn || search.collapse;
    if (options.spies?.length && !mustHaveSets && !deadline && hasFewMatches(search)) {
      this.#lists = new MatchLists(search);
    } else if (mustHaveSets || (counted && !known) || options.spies?.length) {
      this.sets = yield* MatchSets.of(search, deadline, Math.max(1, count));
      if (options.percentCutoff || options.weightCutoff) yield* this.#cutOff(this.sets, deadline);
    }
    const { sets } = this;
    this.collapser = sets && search.collapse && new Collapser(search.collapse, options.collapse?.max ?? 1, sets);
    const all = sets ?? this.#lists;
    this.#found = all?.total ?? 0;
    this.#complete = all !== undefined && !deadline?.passed;
    if (count > 0 && search.arrangement) {
      const rank = (wanted: number, after?: Boundary): Steps<Candidate[]> => this.#rank(wanted, request, after);
      this.ranked = yield* search.arrangement.best(count, rank, sets, this.collapser);
    } else if (count > 0) {
      this.ranked = yield* this.collapser
        ? this.collapser.best(count, (wanted) => this.#rank(wanted, request))
        : this.#rank(count, request);
    }
    this.timedOut = deadline?.passed === true;
    this.#settleCounts(unloaded);
    return this;
  }

  showToSpies(): void {
    (this.sets ?? this.#lists)?.showToSpies();
  }

  *#rank(wanted: number, { checkAtLeast, deadline }: MatchRequest, after?: Boundary): Steps<Candidate[]> {
    const { search, sets } = this;
    const { sort, plan, options } = search;
    if (sort[0]?.distances) return rankByDistance(search, wanted, sets, after);
    if (sets && (sort.length === 0 || sort[0] !== undefined))
      return yield* rankByValue(search, wanted, sets, deadline, after);
    const unpruned =
      sets || this.#lists || plan.frequency.lower === plan.frequency.upper ? 0 : Math.max(checkAtLeast, wanted);
    const shortcuts = { deadline, thresholdFactor: options.thresholdFactor ?? 1, after };
    const { ranked, seen, pruned } = yield* rankByWeight(search, sort, wanted, unpruned, sets, shortcuts);
    if (!sets && !this.#lists) {
      this.#found = seen;
      this.#complete = !pruned;
    }
    if (!after) this.#best ??= ranked.at(0) ?? null;
    return ranked;
  }

  #settleCounts(unloaded: boolean): void {
    const found = this.#found;
    const complete = this.#complete && !unloaded;
    // A load step that was stopped has planned nothing, and any document might have matched.
    const { lower, estimate, upper } = unloaded
      ? between(0, 0, this.search.snapshot.documentCount)
      : this.search.plan.frequency;
    this.uncollapsed = complete
      ? exactly(found)
      : between(this.sets ? found : Math.max(found, lower), Math.round(estimate), upper);
    const collapsed = this.collapser?.total;
    if (collapsed === undefined) this.frequency = this.uncollapsed;
    else this.frequency = complete ? exactly(collapsed) : between(collapsed, collapsed, upper - found + collapsed);
  }

  *#findHeaviest(deadline: Deadline | undefined): Steps {
    const { ranked } = yield* rankByWeight(this.search, BY_RELEVANCE, 1, 0, this.sets, { ...NO_SHORTCUTS, deadline });
    this.#best = ranked.at(0) ?? null;
  }

  /** The heaviest match, whatever the sort. */
  get #heaviest(): Candidate | undefined {
    if (this.#best === undefined) finish(this.#findHeaviest(undefined));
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

  *#cutOff(sets: MatchSets, deadline: Deadline | undefined): Steps {
    const { percentCutoff, weightCutoff = 0 } = this.search.options;
    if (percentCutoff) yield* this.#findHeaviest(deadline);
    const byPercent = percentCutoff && this.#scale > 0 ? (percentCutoff - PERCENT_NUDGE) / this.#scale : 0;
    if (byPercent > 0 || weightCutoff > 0) yield* sets.cutOff(Math.max(byPercent, weightCutoff));
    if (sets.total === 0) this.#best = null;
  }
}
