import {
  clearBit,
  countBits,
  emptyBitset,
  END,
  hasBit,
  intersect,
  nextBit,
  setBit,
  type Bitset,
} from '../codec/bitset.js';
import { ContractError } from '../errors.js';
import { planCost } from '../plan/cost.js';
import { openPlan } from '../plan/open.js';
import type { PlanNode } from '../plan/plan-node.js';
import type { Steps } from '../store/pace.js';
import type { Deadline } from './deadline.js';
import type { MatchDecider, MatchedDocument } from './options.js';
import type { Search } from './search.js';
import { DocumentCursor, SegmentMatches } from './spy.js';
import { fillInSteps, MOST_IN_ONE_STEP, Windows } from './windows.js';

/** A decider is users' code, so the match may pause after this many of its calls. */
const DECISIONS_PER_STEP = 64;

/** One segment's matches before refinement, and what each refinement lets through of them. */
interface Unrefined {
  readonly base: Bitset;
  readonly passes: readonly Bitset[];
}

/**
 * Every match of a search, as a set for each segment. Sets are made a word at a time and without weights, so counting,
 * faceting and sorting by value take little time for each match, and ranking can still prune.
 */
export class MatchSets {
  /** `undefined` for a segment with no match. */
  readonly bits: (Bitset | undefined)[] = [];
  readonly counts: number[] = [];
  total = 0;
  readonly #search: Search;
  readonly #unrefined: (Unrefined | undefined)[] = [];

  private constructor(search: Search) {
    this.#search = search;
  }

  /** Past the deadline it stops: once it has `enough` matches, or at once if the query is costly. */
  static *of(search: Search, deadline: Deadline | undefined, enough: number): Steps<MatchSets> {
    const sets = new MatchSets(search);
    for (let segment = 0; segment < search.snapshot.views.length; segment++) {
      const stop = deadline && ((found: number): boolean => sets.total + found >= enough && deadline.reached());
      const base = stop?.(0) ? undefined : yield* sets.#matches(search.plan, search.cost, segment, deadline);
      if (base && search.options.decider) yield* sets.#decide(search.options.decider, segment, base, stop);
      const passes: Bitset[] = [];
      if (base)
        for (const [, plan] of search.refinements) passes.push(yield* sets.#passing(plan, segment, base, deadline));
      sets.#unrefined.push(base && { base, passes });
      sets.#refine(segment);
    }
    return sets;
  }

  /** Whether some of the query's live matches may have been left out. */
  get narrowed(): boolean {
    const { options, refinements } = this.#search;
    return refinements.length > 0 || Boolean(options.decider ?? (options.percentCutoff || options.weightCutoff));
  }

  /** Drops the matches that weigh less than `minWeight`. */
  *cutOff(minWeight: number): Steps {
    const search = this.#search;
    for (const [segment, unrefined] of this.#unrefined.entries()) {
      if (!unrefined) continue;
      const heavy = new Int32Array(unrefined.base.length);
      for (const windows = new Windows(search.snapshot.views[segment].size, search.cost); windows.next();) {
        const { from, to } = windows;
        const list = windows.opened(search.open(segment, to));
        if (!list) break;
        for (let doc = list.skipTo(from, minWeight); doc < to; doc = list.next(minWeight)) {
          if (hasBit(unrefined.base, doc) && list.weight() >= minWeight) setBit(heavy, doc);
        }
        if (to !== END) yield* windows.rest();
      }
      intersect(unrefined.base, heavy);
      this.#refine(segment);
    }
  }

  showToSpies(): void {
    const { options, refinements, access } = this.#search;
    for (const spy of options.spies ?? []) {
      const ignored = refinements.findIndex(([name]) => name === spy.ignoring);
      this.#unrefined.forEach((unrefined, segment) => {
        const bits = ignored < 0 || !unrefined ? this.bits[segment] : refined(unrefined, ignored);
        if (bits)
          spy.observe(new SegmentMatches({ bits }, access[segment], ignored < 0 ? this.counts[segment] : undefined));
      });
    }
  }

  #refine(segment: number): void {
    const unrefined = this.#unrefined[segment];
    const bits = unrefined && refined(unrefined, -1);
    const count = bits ? countBits(bits) : 0;
    this.total += count - (this.counts.at(segment) ?? 0);
    this.counts[segment] = count;
    this.bits[segment] = count > 0 ? bits : undefined;
  }

  /** The live matches of a plan in one segment. */
  *#matches(plan: PlanNode, cost: number, segment: number, deadline: Deadline | undefined): Steps<Bitset | undefined> {
    const { views, documentCount: documents } = this.#search.snapshot;
    const { size, live } = views[segment];
    const list = openPlan(plan, segment);
    if (!list) return undefined;
    const bits = emptyBitset(size);
    if (cost <= MOST_IN_ONE_STEP) list.fill(bits);
    else yield* fillInSteps(plan, segment, { size, documents }, bits, deadline);
    if (live) intersect(bits, live);
    return bits;
  }

  /** Those of some matches that a refinement lets through. */
  *#passing(plan: PlanNode, segment: number, base: Bitset, deadline: Deadline | undefined): Steps<Bitset> {
    const cost = planCost(plan, this.#search.snapshot.documentCount);
    const passing = base.slice();
    if (cost > MOST_IN_ONE_STEP) {
      intersect(passing, (yield* this.#matches(plan, cost, segment, deadline)) ?? new Int32Array(base.length));
      return passing;
    }
    const list = openPlan(plan, segment);
    if (list) list.restrict(passing);
    else passing.fill(0);
    if (this.#search.refinements.length > 1) yield;
    return passing;
  }

  /** Leaves in a set only the documents that the decider accepts. */
  *#decide(
    decider: MatchDecider,
    segment: number,
    bits: Bitset,
    stop: ((found: number) => boolean) | undefined,
  ): Steps {
    const cursor = new DocumentCursor(this.#search.access[segment]);
    for (let found = 0, asked = 0, stopped = false; (cursor.doc = nextBit(bits, cursor.doc + 1)) !== END;) {
      stopped ||= stop?.(found) === true;
      if (!stopped && accepts(decider, cursor)) found++;
      else clearBit(bits, cursor.doc);
      if (!stopped && ++asked % DECISIONS_PER_STEP === 0) yield;
    }
  }
}

function accepts(decider: MatchDecider, document: MatchedDocument): boolean {
  const verdict: unknown = decider.accept(document);
  if (!(verdict instanceof Promise)) return Boolean(verdict);
  throw new ContractError('A decider gave a promise, and a match cannot wait. Load what it needs before the search.');
}

/** The matches that pass every refinement but the one at index `ignored`. */
function refined({ base, passes }: Unrefined, ignored: number): Bitset {
  if (passes.every((_, i) => i === ignored)) return base;
  const bits = base.slice();
  passes.forEach((passing, i) => i !== ignored && intersect(bits, passing));
  return bits;
}
