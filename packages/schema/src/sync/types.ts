import type { Kysely } from 'kysely';
import type { Kysely as RequiredKysely } from 'kysely' with { 'resolution-mode': 'require' };
import type { DocumentId, Target } from 'xapling/core';
import type { AnyEntity, EntityInput } from '../model/types.js';
import type { Progress } from '../rebuild/rebuild-index.js';
import type { IndexerOptions } from '../write/indexer-options.js';

/** The application's Kysely instance, which has one type where it is imported and another where it is required. */
export type ApplicationDatabase<DB> = Kysely<DB> | RequiredKysely<DB>;

/** A column of one of the database's tables, as `'table.column'`. */
export type TableColumn<DB> = { [Table in keyof DB & string]: `${Table}.${keyof DB[Table] & string}` }[keyof DB &
  string];

/** A Kysely `select` query that gives rows of this type. */
export interface RowQuery<Row> {
  readonly isSelectQueryBuilder: true;
  execute(): Promise<Row[]>;
}

/** An entity whose values may still be in the form that SQL gives them, such as 1 for `true`. */
export type RowEntity<T> = string extends keyof T ? object : { readonly [K in keyof EntityInput<T>]?: unknown };

/** The options of `TableSync.open`. Tables and columns are named as in your Kysely queries, before any plugin. */
export interface TableSyncOptions<
  T = AnyEntity,
  DB = Record<string, AnyEntity>,
  Table extends keyof DB & string = keyof DB & string,
  Row = AnyEntity,
> extends Omit<IndexerOptions, 'mode'> {
  /** The table that has one row for each document. */
  readonly table: Table;
  /** Its unique column, which gives the id. The default is the name of the model's id. */
  readonly key?: keyof DB[Table] & string;
  /** Selects from `table`, under that name, at most one row for each key. The default is all its columns. */
  readonly query?: RowQuery<Row>;
  /**
   * The other tables that `query` reads, each as the two sides of its join: its own column, and one of `table` or of a
   * table earlier in the list.
   *
   * @example
   * related: [['author.id', 'book.authorId'], ['bookTag.bookId', 'book.id'], ['tag.id', 'bookTag.tagId']]
   */
  readonly related?: readonly (readonly [TableColumn<DB>, TableColumn<DB>])[];
  /** Makes the entity from a row alone, or gives `null` to leave the row out. The default is the row itself. */
  readonly map?: (row: NoInfer<Row>) => RowEntity<T> | null;
  /** Where the index is, if not in the tables' database. It may be a list of shards. */
  readonly target?: Target;
  /** How many rows to read and commit at a time: 1,000 by default, and at most 10,000. */
  readonly batchSize?: number;
  /** Hears of each `InvalidRowError`, and of each failure while polling. The default emits a process warning. */
  readonly onError?: (error: Error) => unknown;
}

/** The options of `TableSync.backfill`. */
export interface BackfillOptions {
  /** Called after each commit of the backfill. It is awaited. */
  readonly onProgress?: (progress: Progress) => unknown;
  /** Ends the call after the current commit. The next call, in any process, goes on from there. */
  readonly signal?: AbortSignal;
}

/** What a drain or a backfill did. */
export interface SyncResult {
  /** How many documents were written. A row whose change does not reach its document is not written again. */
  readonly indexed: number;
  readonly deleted: number;
  /** How many rows were reported to `onError`. */
  readonly invalid: number;
}

/** Documents that differ from their rows in one way. */
export interface Drift {
  readonly count: number;
  /** The first thousand. */
  readonly ids: readonly DocumentId[];
}

/** What `TableSync.check` found, before any repair. */
export interface DriftReport {
  /** Whether nothing was missing, stale or extra. */
  readonly ok: boolean;
  /** How many rows of the table were read. */
  readonly rows: number;
  /** Rows without a document. */
  readonly missing: Drift;
  /** Documents that their rows would index otherwise. */
  readonly stale: Drift;
  /** Documents without a row to index. */
  readonly extra: Drift;
  /** Rows that cannot be indexed. */
  readonly invalid: Drift;
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- Kysely's tables are invariant, so only `any` fits all.
export type AnyKysely = Kysely<any>;
