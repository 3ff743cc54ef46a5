// Plans the queries that must look at documents before the match can start: the nearest vectors, sums that are measured
// against their best matches, feedback from the best matches, and likeness to given documents. Each ends as ordinary
// plan nodes. The folder also reorders a ranking for diversity.
export { checkDiversity, diversify, hitsToDiversify, type Diversity } from './diversity.js';
export { SimilarityPlanner, type SearchFilters } from './similarity-planner.js';
export { withSurroundings } from './surroundings.js';
