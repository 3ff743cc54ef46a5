export type { Reclaimed } from '../store/reclaim.js';
export type { IndexNameOptions, IndexPlace } from './place.js';
export { dropIndex, reclaimPages, type DropOptions, type ReclaimOptions } from './removal.js';
