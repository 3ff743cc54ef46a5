export { CLOUD_OPTIONS, TellingWords } from './telling-words.js';
export { Faceting } from './faceting.js';
export { suggestedFacets, topTags, type FacetPlan } from './plan.js';
export type * from './types.js';
