import type { LengthPart } from '../query/node.js';
import {
  NO_POSTINGS,
  noPositions,
  positionsBytes,
  type PositionReader,
  type Positions,
  type Postings,
} from '../segment/postings.js';
import { Union, unionPositions, type PlacedPostings } from '../segment/postings-union.js';
import { listBytes } from '../segment/reading/list-memo.js';
import type { Derived } from '../segment/reading/segment.js';
import type { SegmentView } from '../segment/reading/segment-view.js';
import type { Loader } from '../store/loader.js';
import type { Steps } from '../store/pace.js';
import type { FieldNorms } from '../text/index.js';

export interface TermPart {
  readonly term: string;
  readonly factor: number;
}

const NO_ENDING = [''];
/** So many terms are looked up in one round trip. */
const TERMS_PER_STEP = 4096;
const POSTINGS_PER_STEP = 200_000;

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

  postings(view: SegmentView, loader: Loader, norms?: FieldNorms): Postings {
    if (this.#key === undefined && !norms) return view.postings(this.#starts[0].term, loader);
    const memo = this.#derived(view).postings;
    const key = (this.#key ?? `=${this.#starts[0].term}`) + (norms ? `\0${norms.key}` : '');
    const merge = (): Steps<Postings> => this.#merge(view, loader, norms);
    return memo.get(key) ?? loader.keepSteps(memo, key, merge, listBytes) ?? NO_POSTINGS;
  }

  /** Positions in step with `postings`, which this group gave for the view. */
  positions(view: SegmentView, postings: Postings, loader: Loader): Positions | PositionReader {
    if (this.size === 1) return view.phrasePositions(this.terms[0], loader);
    const key = this.#key as string;
    const memo = this.#derived(view).positions;
    const merge = (): Steps<Positions> => this.#mergePositions(view, loader);
    return memo.get(key) ?? loader.keepSteps(memo, key, merge, positionsBytes) ?? noPositions(postings);
  }

  *#merge(view: SegmentView, loader: Loader, norms: FieldNorms | undefined): Steps<Postings> {
    const { parts } = this;
    const union = new Union(parts.length, view.size);
    for (let from = 0, work = 0; from < parts.length; from += TERMS_PER_STEP) {
      const some = parts.slice(from, from + TERMS_PER_STEP);
      const lists = yield* loader.fetched(() => some.map(({ term }) => view.postingsOnce(term, loader)));
      for (let i = 0; i < some.length; i++) {
        const list = lists[i]();
        union.add(norms?.correct(some[i].term, list, view) ?? list, some[i].factor);
        if ((work += list.size + POSTINGS_PER_STEP / TERMS_PER_STEP) < POSTINGS_PER_STEP) continue;
        work = 0;
        yield;
      }
    }
    return union.finish();
  }

  *#mergePositions(view: SegmentView, loader: Loader): Steps<Positions> {
    const { terms } = this;
    const union = yield* loader.fetched(() => this.postings(view, loader));
    const parts: PlacedPostings[] = [];
    const read = (term: string): PlacedPostings => [view.postings(term, loader), view.positions(term, loader)];
    for (let from = 0; from < terms.length; from += TERMS_PER_STEP) {
      const some = terms.slice(from, from + TERMS_PER_STEP);
      parts.push(...(yield* loader.fetched(() => some.map(read))));
      yield;
    }
    return yield* unionPositions(union, parts);
  }

  #derived(view: SegmentView): Derived {
    const { patches } = view;
    return patches && this.terms.some((term) => patches.touches(term)) ? view.derived : view.segment.derived;
  }
}
