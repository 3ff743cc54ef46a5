import { lowestBit, type Bitset } from '../codec/bitset.js';
import type { PositionReader, Positions, Postings } from '../segment/postings.js';
import { NarrowedPostList } from './narrowed.js';
import type { PostList } from './post-list.js';

/** Reading positions makes a document about this much more work. */
const POSITION_COST = 8;

/** One word's positions in the document being tested: `positions[at..end)`. */
export class PositionCursor {
  positions: Int32Array;
  at = 0;
  end = 0;
  readonly #postings: Postings;
  /** One of these two is set. */
  readonly #starts: Int32Array | undefined;
  readonly #reader: PositionReader | undefined;
  #posting = 0;

  constructor(postings: Postings, source: Positions | PositionReader) {
    this.#postings = postings;
    const decoded = 'starts' in source;
    this.#starts = decoded ? source.starts : undefined;
    this.#reader = decoded ? undefined : source;
    this.positions = decoded ? source.positions : new Int32Array(16);
  }

  /** Moves to a document that has the word. Returns whether it has positions. */
  enter(doc: number): boolean {
    const posting = (this.#posting = this.#postings.seek(this.#posting, doc));
    const reader = this.#reader;
    if (reader === undefined) {
      const starts = this.#starts as Int32Array;
      this.at = starts[posting];
      this.end = starts[posting + 1];
    } else {
      this.at = 0;
      this.end = reader.count(posting);
      if (this.end > this.positions.length) this.positions = new Int32Array(2 * this.end);
      reader.read(posting, this.positions);
    }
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
