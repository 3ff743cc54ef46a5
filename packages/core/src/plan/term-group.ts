import type { LengthPart } from '../query/node.js';
import { NO_POSTINGS, noPositions, positionsBytes, type Positions, type Postings } from '../segment/postings.js';
import { unionPositions, unionPostings } from '../segment/postings-union.js';
import type { Derived } from '../segment/reading/segment.js';
import type { SegmentView } from '../segment/reading/segment-view.js';
import type { Loader } from '../store/loader.js';

export interface TermPart {
  readonly term: string;
  readonly factor: number;
}

const NO_ENDING = [''];

/**
 * Terms that are matched as one: a term alone, a blend, a synonym or an expanded pattern. Their lists are merged into
 * one, which is cached, so the frequency is exact and the matcher sees a plain term.
 */
export class TermGroup {
  readonly lengths: readonly LengthPart[];
  readonly #starts: readonly TermPart[];
  readonly #endings: readonly string[] | undefined;
  /** Names the merged list. There is none for a term alone. */
  readonly #key: string | undefined;

  /** With `endings`, the terms are each ending after each part, which keeps a pattern's thousands of terms small. */
  constructor(parts: readonly TermPart[], lengths: readonly LengthPart[], endings?: readonly string[]) {
    this.lengths = lengths;
    this.#starts = parts;
    this.#endings = endings;
    if (!endings && parts.length === 1 && parts[0].factor === 1) return;
    const starts = parts.map(({ term, factor }) => `${factor}:${term.length}:${term}`).join('');
    this.#key = endings ? `*${starts}${JSON.stringify(endings)}` : `*${starts}`;
  }

  /** How many terms it has. */
  get size(): number {
    return this.#starts.length * (this.#endings?.length ?? 1);
  }

  get parts(): readonly TermPart[] {
    if (!this.#endings) return this.#starts;
    return this.#endings.flatMap((ending) => this.#starts.map(({ term, factor }) => ({ term: term + ending, factor })));
  }

  get terms(): string[] {
    const terms: string[] = [];
    for (const ending of this.#endings ?? NO_ENDING) for (const { term } of this.#starts) terms.push(term + ending);
    return terms;
  }

  postings(view: SegmentView, loader: Loader): Postings {
    if (this.#key === undefined) return view.postings(this.#starts[0].term, loader);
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
    if (this.size === 1) return view.positions(this.terms[0], loader);
    const key = this.#key as string;
    const memo = this.#derived(view).positions;
    const cached = memo.get(key);
    if (cached) return cached;
    const misses = loader.misses;
    const parts = this.terms.map((term) => [view.postings(term, loader), view.positions(term, loader)] as const);
    if (loader.misses > misses || postings.size === 0) return noPositions(postings);
    const union = unionPositions(postings, parts);
    return memo.set(key, union, positionsBytes(union));
  }

  #derived(view: SegmentView): Derived {
    const { patches } = view;
    return patches && this.terms.some((term) => patches.touches(term)) ? view.derived : view.segment.derived;
  }
}
