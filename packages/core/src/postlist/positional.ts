import { lowestBit, type Bitset } from '../codec/bitset.js';
import type { Positions, Postings } from '../segment/postings.js';
import { NarrowedPostList } from './narrowed.js';
import type { PostList } from './post-list.js';

/** Reading positions makes a document about this much more work. */
const POSITION_COST = 8;

/** One word's positions in the document being tested: `positions[at..end)`. */
export class PositionCursor {
  readonly positions: Int32Array;
  at = 0;
  end = 0;
  readonly #postings: Postings;
  readonly #starts: Int32Array;
  #posting = 0;

  constructor(postings: Postings, { starts, positions }: Positions) {
    this.#postings = postings;
    this.#starts = starts;
    this.positions = positions;
  }

  /** Moves to a document that has the word. Returns whether it has positions. */
  enter(doc: number): boolean {
    const posting = (this.#posting = this.#postings.seek(this.#posting, doc));
    this.at = this.#starts[posting];
    this.end = this.#starts[posting + 1];
    return this.at < this.end;
  }
}

/** Matches of an AND whose words lie within a window. Positions are read only for documents that weigh enough. */
export abstract class PositionalPostList extends NarrowedPostList {
  protected readonly words: readonly PositionCursor[];
  protected readonly window: number;

  constructor(all: PostList, words: readonly PositionCursor[], window: number) {
    super(all, POSITION_COST * all.cost);
    this.words = words;
    this.window = window;
  }

  /** Tests the positions that the cursors hold, and may use them up. */
  protected abstract fits(): boolean;

  protected accepts(doc: number): boolean {
    const { words } = this;
    for (let i = 0; i < words.length; i++) if (!words[i].enter(doc)) return false;
    return this.fits();
  }

  protected narrow(bits: Bitset): void {
    for (let i = 0; i < bits.length; i++) {
      for (let word = bits[i]; word !== 0; word &= word - 1) {
        if (!this.accepts((i << 5) + lowestBit(word))) bits[i] ^= word & -word;
      }
    }
  }
}
