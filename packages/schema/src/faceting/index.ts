export { CLOUD_OPTIONS, Expansion } from './expansion.js';
export { Faceting } from './faceting.js';
export { suggestedFacets, topTags, type FacetPlan } from './plan.js';
export type * from './types.js';
