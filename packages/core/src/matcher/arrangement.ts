import { hasBit } from '../codec/bitset.js';
import type { Address } from '../database/snapshot.js';
import type { DocumentId } from '../document/value.js';
import { CursorError } from '../errors.js';
import type { Loader } from '../store/loader.js';
import type { Steps } from '../store/pace.js';
import { Boundary, sortValue } from './boundary.js';
import type { Collapser } from './collapser.js';
import type { MatchSets } from './match-sets.js';
import type { LastResult, Position } from './position.js';
import type { Search } from './search.js';
import type { Candidate } from './top-documents.js';

/** How many tied results a position names. All of them must change, and be merged away, for it to lose its place. */
const MOST_TIES = 16;

/** Gives the best `count` matches, or those that come after a boundary. */
type Rank = (count: number, after: Boundary | undefined) => Steps<Candidate[]>;

function lineageOf({ snapshot }: Search): string {
  return snapshot.shards[0].counters.lineage;
}

function sameDocument(a: Address, b: Address): boolean {
  return a.segment === b.segment && a.doc === b.doc;
}

/** What changes the order of a search beyond its sort: pinned documents first, and a start after an earlier page. */
export class Arrangement {
  /** Whether another result follows those that `best` gave. */
  hasMore = false;
  readonly boundary: Boundary | undefined;
  readonly #search: Search;
  /** In the order of the pinned ids. One that is not in the index, or is a repeat, is `undefined`. */
  readonly #pinned: readonly (Address | undefined)[];

  /** It runs in the load step. */
  constructor(search: Search, loader: Loader) {
    const { pinned = [], after } = search.options;
    if (after && after.lineage !== lineageOf(search)) {
      throw new CursorError('The cursor belongs to another index, or to this one before it was rebuilt.');
    }
    this.#search = search;
    this.#pinned = pinned.map((id, i) => (pinned.indexOf(id) === i ? search.snapshot.locate(id, loader) : undefined));
    this.boundary = after?.last && new Boundary(search, after.last, loader);
  }

  /** A document's index among the pinned ids, or -1. */
  pinIndex(address: Address): number {
    return this.#pinned.findIndex((pin) => pin && sameDocument(pin, address));
  }

  /** The first `count` results. */
  *best(count: number, rank: Rank, sets: MatchSets | undefined, collapser: Collapser | undefined): Steps<Candidate[]> {
    const pins = this.#pinned.flatMap((address) => (address && this.#candidate(address, sets)) ?? []);
    const orders = new Set(pins.map(({ order }) => order));
    const withPins = function* (wanted: number, after: Boundary | undefined): Steps<Candidate[]> {
      return [...pins, ...(yield* rank(wanted + pins.length, after)).filter(({ order }) => !orders.has(order))];
    };
    const isDue = (candidate: Candidate): boolean =>
      orders.has(candidate.order)
        ? this.pinIndex(candidate) >= (this.#search.options.after?.pinned ?? 0)
        : !this.boundary?.hasPassed(candidate);

    let due = collapser ? [] : (yield* withPins(count + 1, this.boundary)).filter(isDue);
    // Which document stands for a group depends on all that come before it, so collapsing starts from the top.
    for (let asked = count + 1 + (this.#search.options.after?.rank ?? 0); collapser; asked *= 2) {
      const kept = yield* collapser.best(Math.min(asked, collapser.total), (wanted) => withPins(wanted, undefined));
      due = kept.filter(isDue);
      if (due.length > count || asked >= collapser.total) break;
    }
    this.hasMore = due.length > count;
    return due.slice(0, count);
  }

  #candidate({ segment, doc }: Address, sets: MatchSets | undefined): Candidate | undefined {
    const bits = sets?.bits[segment];
    const list = !sets || (bits && hasBit(bits, doc)) ? this.#search.open(segment) : undefined;
    return list?.check(doc, 0)
      ? { segment, doc, weight: list.weight(), order: this.#search.orderOf(segment, doc) }
      : undefined;
  }
}

function keysOf({ sort }: Search, candidate: Candidate): LastResult['keys'] {
  return sort.map((key) => (key ? (sortValue(key, candidate) ?? null) : candidate.weight));
}

function lastResult(search: Search, page: readonly (readonly [Candidate, DocumentId])[]): LastResult {
  const { snapshot, options } = search;
  const [last] = page[page.length - 1];
  const keys = keysOf(search, last);
  const isTie = (other: LastResult['keys']): boolean =>
    other.every((value, i) => {
      const own = keys[i];
      return value === own || (value !== null && own !== null && search.sort[i]?.compare(value, own) === 0);
    });
  const ties = page.slice(-MOST_TIES).flatMap(([candidate, id]) => (isTie(keysOf(search, candidate)) ? [id] : []));
  const earlier = options.after?.last;
  const carried = (earlier && isTie(earlier.keys) && search.arrangement?.boundary?.ties) || [];
  return {
    keys,
    revision: snapshot.revision,
    address: snapshot.sharded ? [-1, last.order] : [snapshot.views[last.segment].segment.file.id, last.doc],
    ties: [...ties.reverse(), ...carried].slice(0, MOST_TIES),
  };
}

/** Where a page ends. It holds each result with its id, and `rank` results came before its end. */
export function positionAfter(
  search: Search,
  page: readonly (readonly [Candidate, DocumentId])[],
  rank: number,
): Position {
  const { arrangement, options } = search;
  const pin = arrangement?.pinIndex(page[page.length - 1][0]) ?? -1;
  const shared = { lineage: lineageOf(search), rank, statistics: search.statistics };
  if (pin >= 0) return { ...shared, pinned: pin + 1 };
  const ranked = arrangement ? page.filter(([candidate]) => arrangement.pinIndex(candidate) < 0) : page;
  return { ...shared, pinned: options.pinned?.length ?? 0, last: lastResult(search, ranked) };
}
