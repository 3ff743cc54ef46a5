import type { LengthPart } from '../query/node.js';
import { NO_POSTINGS, noPositions, positionsBytes, type Positions, type Postings } from '../segment/postings.js';
import { unionPositions, unionPostings } from '../segment/postings-union.js';
import type { Derived } from '../segment/segment.js';
import type { SegmentView } from '../segment/segment-view.js';
import type { Loader } from '../store/loader.js';

export interface TermPart {
  readonly term: string;
  readonly factor: number;
}

/**
 * Terms that are matched as one: a term alone, a blend, a synonym or an expanded pattern. Their lists are merged into
 * one, which is cached, so the frequency is exact and the matcher sees a plain term.
 */
export class TermGroup {
  readonly parts: readonly TermPart[];
  readonly terms: readonly string[];
  readonly lengths: readonly LengthPart[];
  /** Names the merged list. There is none for a term alone. */
  readonly #key: string | undefined;

  constructor(parts: readonly TermPart[], lengths: readonly LengthPart[]) {
    this.parts = parts;
    this.terms = parts.map(({ term }) => term);
    this.lengths = lengths;
    if (parts.length === 1 && parts[0].factor === 1) return;
    this.#key = '*' + parts.map(({ term, factor }) => `${factor}:${term.length}:${term}`).join('');
  }

  postings(view: SegmentView, loader: Loader): Postings {
    if (this.#key === undefined) return view.postings(this.parts[0].term, loader);
    const memo = this.#derived(view).postings;
    const cached = memo.get(this.#key);
    if (cached) return cached;
    const misses = loader.misses;
    const lists = this.terms.map((term) => view.postingsOnce(term, loader));
    if (loader.misses > misses) return NO_POSTINGS;
    const union = unionPostings(
      lists.map((decode) => decode()),
      this.parts.map(({ factor }) => factor),
      view.size,
    );
    return memo.set(this.#key, union, union.bytes);
  }

  /** Positions in step with `postings`, which this group gave for the view. */
  positions(view: SegmentView, postings: Postings, loader: Loader): Positions {
    if (this.parts.length === 1) return view.positions(this.parts[0].term, loader);
    const key = this.#key as string;
    const memo = this.#derived(view).positions;
    const cached = memo.get(key);
    if (cached) return cached;
    const misses = loader.misses;
    const parts = this.parts.map(({ term }) => [view.postings(term, loader), view.positions(term, loader)] as const);
    if (loader.misses > misses || postings.size === 0) return noPositions(postings);
    const union = unionPositions(postings, parts);
    return memo.set(key, union, positionsBytes(union));
  }

  #derived(view: SegmentView): Derived {
    const { patches } = view;
    return patches && this.parts.some(({ term }) => patches.touches(term)) ? view.derived : view.segment.derived;
  }
}
