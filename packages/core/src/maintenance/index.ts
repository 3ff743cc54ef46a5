export type { Reclaimed } from '../store/reclaim.js';
export { checkIndex } from './check.js';
export { exportIndex } from './export.js';
export { backupIndex, importIndex, type BackupOptions, type CopiedIndex, type ImportOptions } from './import.js';
export type { IndexNameOptions, IndexPlace } from './place.js';
export { dropIndex, reclaimPages, type DropOptions, type ReclaimOptions } from './removal.js';
export type { CheckReport, Fault, FaultKind } from './report.js';
