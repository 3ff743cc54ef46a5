export { ExpandDecider } from './deciders.js';
export { ESet, type ESetItem, type ExpandOptions } from './eset.js';
export { RSet } from './rset.js';
