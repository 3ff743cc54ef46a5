import { Weight, type TermScorer } from './weight.js';

const ONE: TermScorer = { maxWeight: 1, weight: (): number => 1 };

/** Coordinate matching: a document weighs as many points as it has terms of the query. */
export class CoordWeight extends Weight {
  termScorer(): TermScorer {
    return ONE;
  }

  override toString(): string {
    return 'coord';
  }
}
