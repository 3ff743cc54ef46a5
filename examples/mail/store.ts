import Sqlite from 'better-sqlite3';
import { Kysely, SqliteDialect } from 'kysely';
import { IndexerConnection, InvalidArgumentError, XaplingError, type IndexBatch } from 'xapling';
import { Ledger } from './indexing/ledger.js';
import { Threads } from './indexing/threads.js';
import { Message } from './message.js';

const LOCK_WAIT_MS = 60_000;

/** One SQLite file, open for writing, that holds the index and the example's own tables. */
export class MailStore implements AsyncDisposable {
  readonly indexer: IndexerConnection<Message>;
  readonly ledger: Ledger;
  readonly threads: Threads;
  readonly #db: Kysely<unknown>;

  private constructor(database: Sqlite.Database, db: Kysely<unknown>, indexer: IndexerConnection<Message>) {
    this.#db = db;
    this.indexer = indexer;
    this.ledger = new Ledger(database);
    this.threads = new Threads(database);
  }

  /** Opens the file, and makes it if need be. */
  static async open(path: string): Promise<MailStore> {
    let database: Sqlite.Database | undefined;
    try {
      database = new Sqlite(path, { timeout: LOCK_WAIT_MS });
      database.pragma('journal_mode = wal');
      database.pragma('synchronous = full');
      const db = new Kysely<unknown>({ dialect: new SqliteDialect({ database }) });
      return new MailStore(database, db, await IndexerConnection.open(db, Message));
    } catch (error) {
      database?.close();
      if (error instanceof XaplingError) throw error;
      throw new InvalidArgumentError(
        `${path}: ${(error as Error).message}. Give --db a SQLite file, or a new name in a folder that exists.`,
      );
    }
  }

  /** What `work` does to the batch, the ledger and the threads is committed together or not at all. */
  transaction<Result>(work: (batch: IndexBatch<Message>) => Promise<Result>): Promise<Result> {
    return this.#db.transaction().execute((within) => this.indexer.transaction(work, { within }));
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.indexer.close();
    await this.#db.destroy();
  }
}
