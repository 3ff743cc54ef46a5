/** A bound that is kept in a byte counts in steps of one part in this many, and is rounded up. */
export const BOUND_STEPS = 254;

/** Bounds on weight for one list, as postlist/norms.ts works them out. */
export interface ListBounds {
  /** Names the norms under which they are exact. */
  readonly basis: number;
  /** The highest `wdf / (wdf + norm)` in each block of the list. */
  readonly blocks: readonly number[];
  /** Unless the list is short, the same for each posting, as a byte. */
  readonly postings: Uint8Array | undefined;
  /** If it also has a bitset, the same for each word of that. */
  readonly words: Uint8Array | undefined;
  /** The few highest of the whole list, highest first. */
  readonly highest: readonly number[];
}

/** What is known of a posting list beside its postings. It is small, and can stay in the cache when they have gone. */
export class ListSummary {
  /** The number of postings and the sum of their wdf, with deleted documents. */
  readonly termFrequency: number;
  readonly collectionFrequency: number;
  /** The same without the first `logLength` documents of the deletion log with the id `logId`. */
  liveSize: number;
  liveWdf: number;
  logId = 0;
  logLength = 0;
  bounds: ListBounds | undefined = undefined;
  /** How many searches have weighed it without bounds. */
  unboundedUses = 0;

  /** With room for its bounds. */
  readonly bytes: number;

  /** `words` is the length of the list's bitset, if it has one. */
  constructor(termFrequency: number, collectionFrequency: number, words = 0) {
    this.bytes = termFrequency === 0 ? 0 : 300 + Math.ceil(1.25 * termFrequency) + words;
    this.termFrequency = this.liveSize = termFrequency;
    this.collectionFrequency = this.liveWdf = collectionFrequency;
  }
}
