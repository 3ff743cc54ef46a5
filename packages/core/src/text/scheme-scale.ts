import { SaturatingWeight, type TermStatistics, type Weight } from '../weight/weight.js';
import type { FormFrequencies } from './form-list.js';

/** What a typed word of these frequencies is worth. */
export type TextScale = (frequencies: FormFrequencies & { readonly word: { readonly text: string } }) => number;

/** The length of a document that a scheme is asked about. All are taken to have it. */
const USUAL_LENGTH = 100;

/**
 * A scheme says only what each typed word is worth; how its wdf and the fields' lengths count is the same under all.
 * One that does not saturate is asked for a single occurrence, which is half of what a saturating one can give.
 */
export function schemeScale(scheme: Weight, documentCount: number, queryLength: number, factor: number): TextScale {
  return ({ documents, occurrences }) => {
    const statistics: TermStatistics = {
      documentCount,
      averageLength: USUAL_LENGTH,
      queryLength,
      rsetSize: 0,
      lengthLowerBound: USUAL_LENGTH,
      lengthUpperBound: USUAL_LENGTH,
      termFrequency: documents,
      relevantFrequency: 0,
      collectionFrequency: occurrences,
      wdfUpperBound: 1,
      wqf: 1,
    };
    const scale =
      scheme instanceof SaturatingWeight
        ? scheme.scale(statistics)
        : 2 * scheme.termScorer(statistics).weight(1, USUAL_LENGTH, USUAL_LENGTH);
    return scale > 0 ? factor * scale : 0;
  };
}
