import type { Bitset } from '../codec/bitset.js';
import type { Metric } from '../document/vector.js';
import type { Segment } from '../segment/reading/segment.js';
import type { Loader } from '../store/loader.js';

/** One segment, and which of its documents may be neighbours. */
export interface Haystack {
  readonly segment: Segment;
  /** `undefined` for all of them. */
  readonly allowed: Bitset | undefined;
  /** How many that is. */
  readonly allowedCount: number;
}

/** A search for the nearest vectors in one space. */
export interface NeighbourRequest {
  /** The name of the space's part. */
  readonly name: string;
  readonly vector: Float32Array;
  readonly k: number;
  /** Compares every vector, however many there are. */
  readonly exact: boolean;
  /** A number that is lower for the document that wins a tie. */
  order(segment: number, doc: number): number;
}

/** A document, by the index of its haystack and its number there, and the weight that its vector has for a query. */
export interface Neighbour {
  readonly segment: number;
  readonly doc: number;
  readonly weight: number;
}

/** The nearest documents, nearest first. It runs in the load step. */
export type FindNeighbours = (request: NeighbourRequest, haystacks: readonly Haystack[], loader: Loader) => Neighbour[];

/** How near a vector is to a query, from their product and squares: the product itself, or minus half the squared distance. */
export function closenessOf(metric: Metric, product: number, square: number, querySquare: number): number {
  if (metric === 'dot') return product;
  return Math.min(
    0,
    metric === 'l2' ? product - (square + querySquare) / 2 : product / Math.sqrt(square * querySquare) - 1,
  );
}

/** A weight that grows with closeness and is never negative. */
export function weightOf(metric: Metric, closeness: number): number {
  if (metric === 'cosine') return Math.max(0, 1 + closeness / 2);
  if (metric === 'l2') return 1 / (1 + Math.sqrt(-2 * closeness));
  return closeness < 0 ? 1 / (1 - closeness) : 1 + closeness;
}
