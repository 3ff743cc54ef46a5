export * from './errors.js';
export { Document, type DocumentTerm, type WordRun } from './document/document.js';
export type { DocumentPart } from './document/part.js';
export type { DocumentPatch, StoredDocument } from './document/patch.js';
export { compareValues, type DocumentId, type Slot, type Value } from './document/value.js';
export { vectorPart, type Metric, type VectorSpace } from './document/vector.js';
export * from './analysis/index.js';
export * from './expand/index.js';
export * from './maintenance/index.js';
export * from './parser/index.js';
export * from './query/index.js';
export * from './snippet/index.js';
export * from './source/index.js';
export { inSchema, type SqlTarget, type SqlTransaction, type Target } from './sql/index.js';
export * from './weight/index.js';
export { Database, type DatabaseOptions, type ReaderOptions, type WordOptions } from './reader/database.js';
export type { TermWdf } from './database/index-reader.js';
export type { DatabaseStatistics, ValueStatistics } from './database/statistics.js';
export type { NearWord, WordFrequency } from './database/vocabulary.js';
export { Enquire, type FetchOptions, type MSetOptions } from './reader/enquire.js';
export { MSet } from './reader/mset.js';
export { MSetItem } from './reader/mset-item.js';
export type { EnquireOptions, MatchDecider, MatchedDocument, SortKey, ValueSort } from './matcher/options.js';
export type { MatchedDocuments, MatchSpy } from './matcher/spy.js';
export type { Tally } from './matcher/tally.js';
export { ValueCountMatchSpy } from './matcher/value-count-spy.js';
export type { Explanation, ExplanationPart } from './plan/explain.js';
export type { Diversity } from './similarity/index.js';
export type { SchemaOption } from './store/connections.js';
export { DocumentTooLargeError } from './write/document-checks.js';
export { CommitUnknownError } from './write/receipts.js';
export { RevisionConflictError, type ReplaceOptions } from './write/replace-index.js';
export type { DocumentChange } from './write/shard-batch.js';
export { WritableDatabase, type TransactionOptions, type WritableDatabaseOptions } from './write/writable-database.js';
export { WriteBatch } from './write/write-batch.js';
export { decodePlace, encodePlace, type Place } from './geo/place.js';
export type { Area, Box, Circle } from './geo/area.js';
export {
  MultiEnquire,
  type MultiEnquireOptions,
  type MultiEnquirePart,
  type MultiMSet,
  type MultiMSetItem,
} from './reader/multi-enquire.js';
export type { Position } from './matcher/position.js';
export type { QueryStatistics } from './plan/shared-statistics.js';
