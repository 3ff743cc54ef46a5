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
import { openPlan } from '../plan/open.js';
import type { Deadline } from './deadline.js';
import type { MatchDecider, MatchedDocument } from './options.js';
import type { Search } from './search.js';
import { DocumentCursor, SegmentMatches } from './spy.js';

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

  /** Past the deadline it stops, once it has `enough` matches. */
  constructor(search: Search, deadline: Deadline | undefined, enough: number) {
    this.#search = search;
    for (let segment = 0; segment < search.snapshot.views.length; segment++) {
      const stop = deadline && ((found: number): boolean => this.total + found >= enough && deadline.reached());
      const base = stop?.(0) ? undefined : this.#unfiltered(segment, stop);
      const passes = search.refinements.flatMap(([, plan]) => {
        const passing = base?.slice();
        const list = passing && openPlan(plan, segment);
        if (list) list.restrict(passing);
        else passing?.fill(0);
        return passing ? [passing] : [];
      });
      this.#unrefined.push(base && { base, passes });
      this.#refine(segment);
    }
  }

  /** Drops the matches that weigh less than `minWeight`. */
  cutOff(minWeight: number): void {
    this.#unrefined.forEach((unrefined, segment) => {
      const list = unrefined && this.#search.open(segment);
      if (!list) return;
      const heavy = new Int32Array(unrefined.base.length);
      for (let doc = list.skipTo(0, minWeight); doc !== END; doc = list.next(minWeight)) {
        if (hasBit(unrefined.base, doc) && list.weight() >= minWeight) setBit(heavy, doc);
      }
      intersect(unrefined.base, heavy);
      this.#refine(segment);
    });
  }

  showToSpies(): void {
    const { options, refinements, access } = this.#search;
    for (const spy of options.spies ?? []) {
      const ignored = refinements.findIndex(([name]) => name === spy.ignoring);
      this.#unrefined.forEach((unrefined, segment) => {
        const bits = ignored < 0 || !unrefined ? this.bits[segment] : refined(unrefined, ignored);
        if (bits)
          spy.observe(new SegmentMatches(bits, access[segment], ignored < 0 ? this.counts[segment] : undefined));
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

  /** The live matches of the query that the decider accepts. */
  #unfiltered(segment: number, stop: ((found: number) => boolean) | undefined): Bitset | undefined {
    const { snapshot, plan, options, access } = this.#search;
    const list = openPlan(plan, segment);
    if (!list) return undefined;
    const { size, live } = snapshot.views[segment];
    const bits = emptyBitset(size);
    list.fill(bits);
    if (live) intersect(bits, live);
    if (!options.decider) return bits;

    const cursor = new DocumentCursor(access[segment]);
    for (let found = 0, stopped = false; (cursor.doc = nextBit(bits, cursor.doc + 1)) !== END;) {
      stopped ||= stop?.(found) === true;
      if (!stopped && accepts(options.decider, cursor)) found++;
      else clearBit(bits, cursor.doc);
    }
    return bits;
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
