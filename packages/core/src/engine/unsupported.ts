import { XaplingError } from '../errors.js';

/** Something that the index's engine cannot do. */
export class UnsupportedError extends XaplingError {
  /** What was asked for, such as `'queryVector'`. */
  readonly feature: string;

  constructor(feature: string, mend = 'Keep this index in SQL if you need it.') {
    super('UNSUPPORTED', `An index on OpenSearch does not support ${feature}. ${mend}`);
    this.feature = feature;
  }
}
