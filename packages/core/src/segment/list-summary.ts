/** Bounds on weight for one list, as postlist/norms.ts works them out. */
export interface ListBounds {
  /** Names the norms under which they are exact. */
  readonly basis: number;
  /** The highest `wdf / (wdf + norm)` in each block of the list. */
  readonly blocks: readonly number[];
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

  constructor(termFrequency: number, collectionFrequency: number) {
    this.termFrequency = this.liveSize = termFrequency;
    this.collectionFrequency = this.liveWdf = collectionFrequency;
  }

  /** With room for its bounds. */
  get bytes(): number {
    return this.termFrequency === 0 ? 0 : 300 + this.termFrequency / 4;
  }
}
