export {
  AbortedError,
  backupIndex,
  checkIndex,
  ClosedError,
  CommitUnknownError,
  ContractError,
  CorruptIndexError,
  CursorError,
  DocumentNotFoundError,
  DuplicateIdError,
  exportIndex,
  FormatVersionError,
  importIndex,
  IndexExistsError,
  IndexNotFoundError,
  inSchema,
  InvalidArgumentError,
  Query,
  QueryLimitError,
  QuerySyntaxError,
  reclaimPages,
  registerStemmer,
  RevisionExpiredError,
  StorageError,
  XaplingError,
  type Area,
  type BackupOptions,
  type CheckReport,
  type CopiedIndex,
  type DocumentId,
  type DropOptions,
  type Explanation,
  type ExplanationPart,
  type Fault,
  type ImportOptions,
  type Place,
  type QueryJSON,
  type Reclaimed,
  type ReclaimOptions,
  type Target,
  type TextPart,
} from 'xapling/core';
export {
  Collapse,
  Facet,
  Geo,
  Id,
  IndexExact,
  IndexFreetext,
  Nested,
  Searchable,
  Sortable,
  StoreContent,
  Vector,
  Weight,
  type FieldDecorator,
  type SearchableOptions,
} from './decorators/decorators.js';
export { schemaOf } from './decorators/schema-of.js';
export type * from './faceting/types.js';
export type { FieldChoice } from './model/compiled-schema.js';
export { defineSchema, type InferredEntity } from './model/define-schema.js';
export type * from './model/definition.js';
export {
  FieldUsageError,
  SchemaError,
  SchemaMismatchError,
  UnknownFieldError,
  ValidationError,
  type ValidationIssue,
} from './model/errors.js';
export type { RangeOptions } from './model/field.js';
export type * from './model/types.js';
export { listIndexes } from './opening/choose-index.js';
export {
  takeDirectives,
  type Macro,
  type ParseOptions,
  type ParserSettings,
  type TakenDirectives,
} from './parse/index.js';
export { UnsupportedError, type OpenSearchClient } from 'xapling/core/internal';
export { RebuildError } from './rebuild/errors.js';
export { copyIndex, type CopyOptions } from './rebuild/copy-index.js';
export { rebuildIndex } from './rebuild/rebuild-index.js';
export type { Progress, RebuildOptions, RebuildResult } from './rebuild/rebuild-options.js';
export type { Group, GroupedResults, GroupOptions } from './search/groups.js';
export type { Hit, TextOption } from './search/hit.js';
export type { SynonymEntry } from './search/index-contents.js';
export type { FacetName, HitOptions, SearchOptions, SortKey } from './search/options.js';
export type { FieldQueryOptions } from './search/query-builders.js';
export type { QueryInput } from './search/query-input.js';
export type { SearchResults } from './search/results.js';
export { SearchConnection, type Change } from './search/search-connection.js';
export type { SearchConnectionOptions } from './search/connection-options.js';
export type { IndexTarget } from './opening/targets.js';
export type { DiversityOptions, ExpandQueryOptions, Reason, SimilarOptions } from './similar/index.js';
export { EmbeddingError, type Embed, type HybridQueryOptions, type VectorQueryOptions } from './vector/index.js';
export { InvalidRowError } from './sync/errors.js';
export { TableSync } from './sync/table-sync.js';
export type {
  BackfillOptions,
  Drift,
  DriftReport,
  RowEntity,
  RowQuery,
  SyncResult,
  TableColumn,
  TableSyncOptions,
} from './sync/types.js';
export type { CompleteOptions, CorrectOptions } from './search/suggestions.js';
export type { Completion, MarkOptions, SummaryOptions } from './text/index.js';
export type { LabelChanges, Labels } from './write/property-changes.js';
export type { AddAllOptions, IndexBatch, SynonymOptions } from './write/index-batch.js';
export type { IndexerOptions } from './write/indexer-options.js';
export { dropIndex } from './indexer/drop-index.js';
export { IndexerConnection, type TransactionOptions } from './indexer/indexer-connection.js';
export type { TextQueryOptions } from './typed/index.js';
export type { Rule, RuleEntry } from './model/rules.js';
export type { NearOptions } from './search/near.js';
export {
  searchAll,
  type IndexHit,
  type IndexSearch,
  type SearchAllOptions,
  type SearchAllResults,
} from './search/search-all.js';
