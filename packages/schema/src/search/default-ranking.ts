import { IneB2Weight, type Weight } from 'xapling/core';

/** The weighting scheme of a search that names none. */
export const DEFAULT_WEIGHTING: Weight = new IneB2Weight();

/** How many words of its sources `querySimilar` looks for. */
export const DEFAULT_SIMILAR_TERMS = 40;
