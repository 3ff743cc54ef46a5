import type { OwnedClient } from './client.js';
import type { Spelling, Statement } from './statement.js';

/** The kinds of database. MariaDB is `'mysql'`, PGlite is `'postgres'`, and libSQL is `'sqlite'`. */
export type DialectName = 'sqlite' | 'postgres' | 'mysql';

/**
 * What kind of failure a database's error is. After `busy` (another connection was in the way) and `dropped` (this
 * connection is gone), the same statement may work. After `outdated`, only a new transaction can. `closed` means that
 * the connections have been shut, `badValue` that the statement would work on other values, `timedOut` that it gave
 * up waiting for a lock, `denied` that the role lacks a right, and `keyless` that replication cannot name a row.
 */
export type FailureKind =
  | 'busy'
  | 'outdated'
  | 'dropped'
  | 'closed'
  | 'missingTable'
  | 'corrupt'
  | 'badValue'
  | 'keyless'
  | 'timedOut'
  | 'denied'
  | 'other';

/** The database's own error, taken out of whatever a library has wrapped it in. */
export interface SqlFault {
  /** A SQLSTATE on PostgreSQL, the error's number on MySQL, a name on SQLite, or one of Node's codes. */
  readonly code: string;
  readonly message: string;
  /** Whether the error names a statement, which an error from connecting does not. */
  readonly isOfStatement: boolean;
}

/** One of Xapling's own tables. */
export interface TableDefinition {
  readonly name: string;
  /** The columns and the primary key. */
  readonly columns: Statement;
  /** A secondary index. */
  readonly index?: { readonly name: string; readonly columns: Statement };
  /** A column of bytes that are compressed already. */
  readonly incompressible?: string;
  /** Whether it has no primary key, which replication needs something in place of. */
  readonly isKeyless?: boolean;
}

/** All that differs between databases. */
export interface SqlDialect extends Spelling {
  readonly name: DialectName;
  /** Names the database in messages. */
  readonly title: string;
  /** Column types: `key` is text that can be indexed and is compared exactly. */
  readonly types: Readonly<Record<'key' | 'text' | 'bytes', Statement>>;
  /** The most bytes that a `key` holds. */
  readonly longestKey: number;
  /** How many pages one statement may carry. */
  readonly pagesPerStatement: number;
  /** Whether `returning` can follow `insert`, `update` and `delete`. */
  readonly hasReturning: boolean;
  /** Whether `with` can hold statements that write. */
  readonly hasWritingCte: boolean;
  /** Whether a comparison such as `(a, b) > (1, 2)` uses an index. */
  readonly seeksByRow: boolean;
  /** Whether creating or dropping anything commits the open transaction. */
  readonly ddlCommits: boolean;
  /** Whether a writer locks the whole database, so that a transaction must write before it reads. */
  readonly locksDatabase: boolean;
  /** Whether `savepoint` outside a transaction does nothing and raises no error. */
  readonly ignoresLoneSavepoint: boolean;
  /** Milliseconds since 1970 by the database's clock, which all writers share. */
  readonly now: Statement;
  /** A value that, when selected, makes the server end our transaction if this process freezes or its host dies. */
  readonly lockTimeout: Statement;
  /** Makes a `select` wait for a transaction that holds its rows. */
  readonly waitForRows: Statement;
  /** Makes a `select` see rows newer than its transaction's snapshot, where a lock can show such rows. */
  readonly pastSnapshot?: Statement;
  /** An `insert` that does nothing if the key is taken. `rest` is what follows `insert into`. */
  insertIfNew(rest: Statement): Statement;
  /** What follows `from` to find rows of `table`, as `p`, by their `file` and `page`. */
  pagesAmong(table: Statement, wanted: readonly (readonly [number, number])[]): Statement;
  /** Gives a row if the table is there. It never fails for a missing table, which may end a transaction. */
  findTable(schema: string | undefined, name: string): Statement;
  /** Gives a row if the schema is there. Without it, schemas cannot be created. */
  findSchema?(schema: string): Statement;
  /** Makes those who create tables take turns, until the transaction ends. */
  readonly creationLock?: Statement;
  /** Statements that create a table unless it is there. */
  createTable(table: TableDefinition, schema: string | undefined): Statement[];
  /** Lets a table without a key be deleted from, after the failure `keyless`. */
  identifyRows?(table: Statement): Statement;
  classify(fault: SqlFault): FailureKind;
  /** What to do about an error, where its own message does not say. */
  mend(fault: SqlFault): string | undefined;
  /** Opens a database by its path or URL. Without `create`, gives `undefined` if it is not there. */
  connect(location: string, options: { readonly create: boolean }): Promise<OwnedClient | undefined>;
}
