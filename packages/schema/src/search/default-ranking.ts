import { IneB2Weight, type Weight } from 'xapling/core';

/** The weighting scheme of a search that names none. */
export const DEFAULT_WEIGHTING: Weight = new IneB2Weight();
