import type { DocumentId } from '../document/value.js';
import type { LengthPart } from '../query/node.js';

/** A term and its wdf in one document. */
export interface TermWdf {
  readonly term: string;
  readonly wdf: number;
}

/**
 * Synchronous reads of one revision, counting live documents in all segments and shards.
 *
 * Code that uses it runs inside the load step. A read whose pages are not in memory returns an empty answer and notes
 * them; the whole function then runs again once they have come. So it must have no side effects and must put up with
 * empty answers, and it should make all the reads that it can before it looks at `incomplete`.
 */
export interface IndexReader {
  readonly documentCount: number;
  /** Whether a read so far has missed, so that this run's result will be thrown away. */
  readonly incomplete: boolean;
  /** The mean of the weighted sum of these slots; with none, of the documents' whole lengths. */
  averageLength(lengths?: readonly LengthPart[]): number;
  /** A document's terms in order, or `undefined` if there is no such document. */
  termList(id: DocumentId): readonly TermWdf[] | undefined;
  termFrequency(term: string): number;
  collectionFrequency(term: string): number;
}
