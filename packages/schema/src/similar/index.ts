// Similar documents in terms of fields: what `querySimilar` and `queryExpand` ask of the engine, how hits are compared
// for diversity, and why a hit was found similar.
export { diversityOf, type DiversityOptions } from './diversity.js';
export { expandQuery, type ExpandQueryOptions } from './expand-query.js';
export { reasonsOf, type Reason } from './reasons.js';
export { similarQuery, type SimilarOptions } from './similar-query.js';
