import { emptyBitset, hasBit, setBit, type Bitset } from '../../codec/bitset.js';
import { IntList } from '../../codec/int-list.js';
import type { Loader } from '../../store/loader.js';
import type { Edits } from '../edits.js';
import type { Frequencies } from '../format/dictionary-entry.js';
import type { Postings } from '../postings.js';
import type { Segment } from './segment.js';

/** Looking a document up in a list without a bitset costs about as much as passing this many postings. */
const SEARCH_COST = 16;
/** Below this, sums of wdf are exact, so taking some away gives what adding up the rest would. */
const EXACT_SUMS = 2 ** 24;
/** Term lists are read for at most this many deleted documents, since what they hold stays outside the cache. */
const MOST_LISTED = 4096;
/** So many term lists are always worth reading, and one more for every few posting lists that were counted instead. */
const ALWAYS_LISTED = 8;
const LISTS_PER_TERM_LIST = 8;
const NONE: Frequencies = { termFrequency: 0, collectionFrequency: 0 };

let lastId = 0;
const newest = new WeakMap<Segment, DeletionLog>();

/**
 * A segment's deleted documents, in the order in which its revisions came to lack them. The deletions of a revision are
 * the first so many, so statistics are carried from one revision to the next at the cost of what changed between them.
 */
export class DeletionLog {
  readonly #id = ++lastId;
  readonly #segment: Segment;
  readonly #docs = new IntList();
  readonly #members: Bitset;
  readonly #logged = new WeakSet<Edits>();
  /** What the first `#listed` documents add to each term's frequencies. */
  readonly #lost = new Map<string, { termFrequency: number; collectionFrequency: number }>();
  #listed = 0;
  #listsCounted = 0;

  private constructor(segment: Segment) {
    this.#segment = segment;
    this.#members = emptyBitset(segment.size);
  }

  /** A log that starts with exactly these deletions. Only `committed` ones go in the log that revisions share. */
  static of(segment: Segment, layers: readonly Edits[], { committed }: { committed: boolean }): DeletionLog {
    const shared = committed ? newest.get(segment) : undefined;
    if (shared && shared.#extend(layers)) return shared;
    const log = new DeletionLog(segment);
    log.#extend(layers);
    if (committed) newest.set(segment, log);
    return log;
  }

  /** Adds what is new in the layers, unless they lack a document that the log has. */
  #extend(layers: readonly Edits[]): boolean {
    const added: number[] = [];
    let total = 0;
    for (const edits of layers) {
      total += edits.deleted.length;
      if (!this.#logged.has(edits)) for (const doc of edits.deleted) if (!hasBit(this.#members, doc)) added.push(doc);
    }
    if (this.#docs.length + added.length !== total) return false;
    for (const edits of layers) this.#logged.add(edits);
    for (const doc of added) {
      this.#docs.push(doc);
      setBit(this.#members, doc);
    }
    return true;
  }

  /** Brings a list's `liveSize` and `liveWdf` to the revision that lacks the first `length` documents, and has `live`. */
  count(list: Postings, length: number, live: () => Bitset): void {
    const { summary, wdfs } = list;
    const known = summary.logId === this.#id;
    const from = known ? summary.logLength : 0;
    if (from === length) return;
    let size = known ? summary.liveSize : summary.termFrequency;
    let wdf = known ? summary.liveWdf : summary.collectionFrequency;
    const cost = Math.abs(length - from) * (list.bits ? 1 : SEARCH_COST);
    if (cost <= list.size && summary.collectionFrequency < EXACT_SUMS) {
      const sign = length > from ? -1 : 1;
      for (let i = Math.min(from, length), end = Math.max(from, length); i < end; i++) {
        const at = list.indexOf(this.#docs.array[i]);
        if (at < 0) continue;
        size += sign;
        wdf += sign * wdfs[at];
      }
    } else {
      size = wdf = 0;
      for (let i = 0, docs = list.docsOnce(), bits = live(); i < list.size; i++) {
        if (!hasBit(bits, docs[i])) continue;
        size++;
        wdf += wdfs[i];
      }
    }
    summary.liveSize = size;
    summary.liveWdf = wdf;
    summary.logId = this.#id;
    summary.logLength = length;
  }

  /**
   * What the first `length` documents add to a term's frequencies, from their term lists. It gives `undefined` where
   * counting the term's posting list is the cheaper way.
   */
  lostBy(term: string, length: number, loader: Loader): Frequencies | undefined {
    if (this.#listed !== length) {
      const affordable = ALWAYS_LISTED + this.#listsCounted++ / LISTS_PER_TERM_LIST;
      if (length < this.#listed || length > MOST_LISTED || length - this.#listed > affordable) return undefined;
      // A run that has missed is not made to ask again for each of its terms.
      if (loader.incomplete) {
        loader.miss();
        return NONE;
      }
      const docs = Array.from(this.#docs.array.subarray(this.#listed, length));
      const lists = loader.whole(() => docs.map((doc) => this.#segment.termList(doc, loader)));
      if (!lists) return NONE;
      for (const { term: own, wdf } of lists.flat()) {
        const lost = this.#lost.get(own) ?? { termFrequency: 0, collectionFrequency: 0 };
        lost.termFrequency++;
        lost.collectionFrequency += wdf;
        this.#lost.set(own, lost);
      }
      this.#listed = length;
      this.#listsCounted = 0;
    }
    return this.#lost.get(term) ?? NONE;
  }
}
