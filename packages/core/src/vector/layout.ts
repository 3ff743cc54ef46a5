import type { VectorShape } from '../document/vector.js';
import type { Span } from '../store/paged-file.js';

/** Where a segment's approximate index is. docs/format.md describes the bytes. */
export interface ClustersLayout {
  /** How many clusters there are. */
  readonly count: number;
  /** How many vectors the segment had whose sample gave the centres. */
  readonly trainedOn: number;
  /** The length that counts as 1 among points. */
  readonly unit: number;
  /** The offset of the rows' fine codes, in the order of the rows. */
  readonly fine: number;
  /** The origin, the clusters' sizes and their centres. The blocks of coded vectors follow, cluster by cluster. */
  readonly head: Span;
}

/** Where a segment's vectors of one space are. A row is one vector as it was given, and rows are in document order. */
export interface VectorLayout extends VectorShape {
  /** How many rows there are. */
  readonly count: number;
  /** The offset of the first row. */
  readonly rows: number;
  /** Each row's document, unless every document has a row. */
  readonly docs?: Span | undefined;
  /** A segment with few vectors has none. */
  readonly clusters?: ClustersLayout | undefined;
}
