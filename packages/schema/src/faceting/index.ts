export { CLOUD_OPTIONS, Expansion } from './expansion.js';
export { facetEntry, type FacetField } from './facet-field.js';
export { Faceting } from './faceting.js';
export { checkFacetOptions } from './options.js';
export { suggestedFacets, topTags, type FacetPlan } from './plan.js';
export type * from './types.js';
