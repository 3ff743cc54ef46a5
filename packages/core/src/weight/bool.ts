import { Weight, type TermScorer } from './weight.js';

const WEIGHTLESS: TermScorer = { maxWeight: 0, weight: (): number => 0 };

/** Gives every term the weight 0, so that matches come in document order unless a posting source weighs them. */
export class BoolWeight extends Weight {
  termScorer(): TermScorer {
    return WEIGHTLESS;
  }

  override toString(): string {
    return 'bool';
  }
}
