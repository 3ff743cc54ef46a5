import type { DocumentId, Slot, Value } from '../document/value.js';

/** One piece of an index, as a source sees it. Its documents are numbered from 0, in document order. */
export interface SourceSegment {
  /** One more than the highest document number. Deleted documents have numbers too, and never match. */
  readonly size: number;
  /** A document's lowest value in a slot named in `slots`. */
  value(slot: Slot, doc: number): Value | undefined;
  /** All of a document's values in a slot named in `slots`, in order. */
  values(slot: Slot, doc: number): readonly Value[];
  /** The distinct values of a slot named in `slots`, in order, those of deleted documents included. */
  distinctValues(slot: Slot): readonly Value[];
  /** A document's id, if `needsIds` is set. */
  id(doc: number): DocumentId;
}

/** How many documents of one segment a source lists, deleted ones included. */
export interface SourceFrequency {
  readonly lower: number;
  readonly estimate: number;
  readonly upper: number;
}

/**
 * Your own list of documents and weights, for use as a filter, a boost or the whole ranking (`Query.source`).
 *
 * The matcher takes a `clone` for each walk over a segment, calls `init`, and then only moves forward. A source that
 * goes backwards, or gives a weight that is negative or above `maxWeight`, gets a `ContractError`.
 */
export abstract class PostingSource {
  /** The slots that it reads. They are loaded before the match, which cannot wait for the database. */
  readonly slots: readonly Slot[] = [];
  /** Whether it calls `segment.id`, which loads every id. */
  readonly needsIds: boolean = false;
  /** No document from the current one on weighs more. Set it in `init`; lowering it later lets the match end early. */
  maxWeight = 0;

  /** Starts before the first document of a segment. */
  abstract init(segment: SourceSegment): void;

  /** Moves to the next document, or returns `undefined` at the end. It may pass those lighter than `minWeight`. */
  abstract next(minWeight: number): number | undefined;

  /** Moves to the first document at or after `target`, which is past the current one. */
  skipTo(target: number, minWeight: number): number | undefined {
    let doc = this.next(minWeight);
    // A source that fails to advance is handed back to the matcher, which reports it.
    for (let last = -1; doc !== undefined && doc < target && doc > last; doc = this.next(minWeight)) last = doc;
    return doc;
  }

  /**
   * Define it if testing one document is cheaper than finding the next. It may deny one that is lighter than
   * `minWeight`. Either way, the source then stands at `doc`.
   */
  check?(doc: number, minWeight?: number): boolean;

  /**
   * Define it to tighten the totals of a search that does not count all its matches. It is called after `init`.
   * Without it, the source is taken to list anything from no document to all.
   */
  frequencyBounds?(): SourceFrequency;

  /** The current document's weight. */
  weight(): number {
    return 0;
  }

  /** A copy to walk with. The default is shallow, which is right if `init` resets all state. */
  clone(): PostingSource {
    return Object.assign(Object.create(Object.getPrototypeOf(this) as object) as PostingSource, this);
  }

  /** Define it to let queries with this source be serialised; a `Registry` makes the source again from the result. */
  serialise?(): { readonly name: string; readonly parameters: unknown };

  /** Names the source in query descriptions and errors. */
  toString(): string {
    return this.constructor.name;
  }
}
