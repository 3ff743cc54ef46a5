import type { SchemaOption } from 'xapling/core';
import type { EmbedOption } from '../vector/index.js';

/** The options of `IndexerConnection.open`. */
export interface IndexerOptions extends SchemaOption, EmbedOption {
  /** The name of the index, if it is not the model's. */
  readonly name?: string;
  /** `'createOrOpen'` by default. With `'overwrite'`, the first flush replaces the whole index, under any schema. */
  readonly mode?: 'createOrOpen' | 'create' | 'open' | 'overwrite';
  /** How many bytes of changes to hold in memory before spilling them, unseen by readers, to the database. */
  readonly memoryBudget?: number;
  /** For how many milliseconds readers can keep a revision after its segments were merged away. */
  readonly retention?: number;
  /** How many bytes of the index to keep in memory. */
  readonly cacheSize?: number;
  /** The most bytes of text and values in one entity. The default is 1/80 of the heap's limit. */
  readonly maxDocumentSize?: number;
  /** On OpenSearch, the number of shards of an index that is created, overwritten or rebuilt. SQL targets ignore it. */
  readonly shards?: number;
  /** On OpenSearch, the number of further copies of each of those shards. SQL targets ignore it. */
  readonly replicas?: number;
}

/** The options that an indexer, a rebuild and a table sync all pass on to the index's writer. */
export const WRITER_OPTIONS = {
  memoryBudget: 0,
  retention: 0,
  cacheSize: 0,
  maxDocumentSize: 0,
  embed: 0,
  shards: 0,
  replicas: 0,
} as const;
