export { AgeDecayPostingSource, type AgeDecayOptions } from './age-decay.js';
export { FixedWeightPostingSource } from './fixed-weight.js';
export { PostingSource, type SourceFrequency, type SourceSegment } from './posting-source.js';
export { ValueMapPostingSource } from './value-map.js';
export { ValuePostingSource } from './value-source.js';
export { ValueWeightPostingSource } from './value-weight.js';
export { ClosenessPostingSource, type ClosenessOptions } from './closeness.js';
