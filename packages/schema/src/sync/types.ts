import type { Kysely, Selectable } from 'kysely' with { 'resolution-mode': 'import' };
import type { Kysely as RequiredKysely } from 'kysely' with { 'resolution-mode': 'require' };
import type { DocumentId } from 'xapling/core';
import type { AnyEntity, EntityInput } from '../model/types.js';
import type { IndexTarget } from '../opening/targets.js';
import type { Progress } from '../rebuild/rebuild-options.js';
import type { IndexerOptions } from '../write/indexer-options.js';

/** The application's Kysely instance, which has one type where it is imported and another where it is required. */
export type ApplicationDatabase<DB> = Kysely<DB> | RequiredKysely<DB>;

/** What a `select` of all its columns gives for a table. */
export type TableRow<DB, Table extends keyof DB> = Selectable<DB[Table]>;

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a value whose type cannot be known must fit any use
type Untyped = any;

/** The tables and columns that the `fn` of any version of Kysely knows, as `'table.column'`. */
type KnownColumn<Db> = Db extends { readonly fn: { count(column: infer Column): unknown } }
  ? Extract<Column, `${string}.${string}`>
  : never;

type ColumnsOf<Column, Table extends string> = Column extends `${Table}.${infer Name}`
  ? Name extends '*' | `${string}.${string}`
    ? never
    : Name
  : never;

type TableOf<Column, Before extends string = ''> = Column extends `${infer Head}.${infer Rest}`
  ? Rest extends `${string}.${string}`
    ? TableOf<Rest, `${Before}${Head}.`>
    : `${Before}${Head}`
  : never;

/** The tables of a database that is not this package's own Kysely: those of another version's, or any at all. */
export type TablesOf<Db> = [KnownColumn<Db>] extends [never]
  ? Record<string, Record<string, Untyped>>
  : { [Table in TableOf<KnownColumn<Db>>]: Record<ColumnsOf<KnownColumn<Db>, Table>, Untyped> };

/** A database that is not this package's own Kysely, whose stricter types must not be got round. */
export type OtherDatabase<Db> = Db & (Db extends ApplicationDatabase<Untyped> ? never : unknown);

/** The options for such a database. With an ORM, `table` may be its entity class or table object. */
export type OtherSyncOptions<T, Db, Table extends keyof TablesOf<Db> & string, Row> = Omit<
  TableSyncOptions<T, TablesOf<Db>, Table, Row>,
  'table' | 'key'
> & {
  readonly table: Table | (Db extends { readonly dialect: string } ? object : never);
  readonly key?: keyof TablesOf<Db>[Table] & string;
};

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
  /**
   * Gives at most one row for each key. It is a Kysely `select` from `table` under that name, or the text of a `select`
   * that has the key among its columns. The default is all the table's columns, or with an ORM, its entities.
   */
  readonly query?: RowQuery<Row> | string;
  /** With an ORM, the relations to load and follow besides those of the model's fields, such as `'author.country'`. */
  readonly include?: readonly string[];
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
  /** Where the index is, if not in the tables' database. It may be on OpenSearch, or a list of shards. */
  readonly target?: IndexTarget;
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
