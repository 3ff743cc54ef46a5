import { crc32 } from 'node:zlib';
import type { DocumentId } from '../document/value.js';
import { CorruptIndexError, IndexNotFoundError, InvalidArgumentError } from '../errors.js';
import type { SqlDriver } from '../sql/driver.js';
import { sql, type Statement } from '../sql/statement.js';
import { asciiJson, chunks, textOf, type SqlInteger, type SqlText } from '../sql/values.js';
import { applyChanges, type RowChange } from './changes.js';
import { FileStore } from './file-store.js';
import { checkFormat } from './manifest.js';
import { DELETIONS, FILES, INDEXES, listIndexes } from './tables.js';

const IDS_PER_ROW = 1000;
const ROWS_PER_READ = 50;
/** A row counts for this many besides its ids, which keeps a statement's parameters few. */
const ROW_CHARACTERS = 1000;
const CHARACTERS_PER_INSERT = 100_000;

/** Ids that one commit deleted. */
export interface Deletions {
  readonly revision: number;
  readonly ids: readonly DocumentId[];
}

interface IndexRow {
  readonly manifest: SqlText;
  readonly checksum: SqlInteger;
  readonly last_id: SqlInteger;
}

/** What has been read of an index's row. */
export interface IndexRecord {
  readonly manifest: string;
  /** The highest number that has been given out as an id. */
  readonly lastId: number;
}

/** What the holder of an index's lock has read. */
export interface Locked extends IndexRecord {
  /** The same shard, inside the transaction. */
  readonly store: Store;
}

/** One shard of one index in a SQL database: its manifest, its files and its record of deletions. */
export class Store {
  readonly handle: SqlDriver;
  readonly name: string;
  readonly shard: number;
  readonly files: FileStore;

  constructor(handle: SqlDriver, name: string, shard: number) {
    this.handle = handle;
    this.name = name;
    this.shard = shard;
    this.files = new FileStore(handle, name, shard);
  }

  /** Names the index in messages. */
  get where(): string {
    return `${this.handle.label}: index "${this.name}"`;
  }

  on(handle: SqlDriver): Store {
    return new Store(handle, this.name, this.shard);
  }

  /** Another index in the same database and transaction. */
  sibling(name: string): Store {
    return new Store(this.handle, name, this.shard);
  }

  /** Returns whether it was this call that created the index. */
  async create(manifest: string, lastId = 0): Promise<boolean> {
    const { dialect } = this.handle;
    if (Buffer.byteLength(this.name) > dialect.longestKey) {
      throw new InvalidArgumentError(`${this.where} has a name of over ${dialect.longestKey} bytes. Shorten it.`);
    }
    const row = sql`${INDEXES} (name, manifest, checksum, last_id)
      values (${this.name}, ${manifest}, ${crc32(manifest) | 0}, ${lastId})`;
    return (await this.handle.change(dialect.insertIfNew(row))) > 0;
  }

  read(): Promise<IndexRecord> {
    return this.#record(sql`select manifest, checksum, last_id from ${INDEXES} where name = ${this.name}`);
  }

  /** Takes the index's row, on which all its commits queue, for the rest of the transaction that this store is in. */
  lock(): Promise<IndexRecord> {
    const { dialect, isApplications } = this.handle;
    if (!dialect.hasReturning) {
      return this.#record(sql`select manifest, checksum, last_id from ${INDEXES} where name = ${this.name} for update`);
    }
    const columns = sql`manifest, checksum, last_id, ${isApplications ? sql`null` : dialect.lockTimeout} as timeout`;
    return this.#record(
      dialect.locksDatabase
        ? sql`update ${INDEXES} set last_id = last_id where name = ${this.name} returning ${columns}`
        : sql`select ${columns} from ${INDEXES} where name = ${this.name} for update`,
    );
  }

  /** Runs `work` in a transaction that holds the lock. */
  locked<T>(work: (locked: Locked) => Promise<T>): Promise<T> {
    return this.handle.atomically(
      (handle) => this.on(handle).lock(),
      (handle, record) => work({ ...record, store: this.on(handle) }),
    );
  }

  /** Waits until whoever holds the lock has committed or rolled back. */
  async awaitUnlocked(): Promise<void> {
    await this.handle.query(
      sql`select name from ${INDEXES} where name = ${this.name} ${this.handle.dialect.waitForRows}`,
    );
  }

  /** Removes the index, even a damaged one. Returns whether it was there. */
  drop(retention: number): Promise<boolean> {
    return this.handle.atomically(
      (handle) => handle.change(sql`delete from ${INDEXES} where name = ${this.name}`),
      async (handle, deleted) => {
        await this.on(handle).files.retireAll(retention);
        await this.on(handle).forgetDeletions(Number.MAX_SAFE_INTEGER);
        return deleted > 0;
      },
    );
  }

  /** Trades manifests and live files with another index of the database. Both must be locked. */
  async exchange(other: Store, lastId: number): Promise<void> {
    const [mine, theirs] = [await this.read(), await other.read()];
    await this.apply([this.newManifest(theirs.manifest, lastId), other.newManifest(mine.manifest, lastId)]);
    await this.handle.execute(
      sql`update ${FILES} set index_name = case when index_name = ${this.name} then ${other.name} else ${this.name} end
        where index_name in (${this.name}, ${other.name}) and state = 'live'`,
    );
  }

  /** Makes changes as part of the transaction that this store is in. */
  apply(changes: readonly RowChange[]): Promise<void> {
    return applyChanges(this.handle, changes);
  }

  /** The part of a commit that replaces the manifest. */
  newManifest(manifest: string, lastId: number): RowChange {
    return {
      statement: sql`update ${INDEXES} set manifest = ${manifest}, checksum = ${crc32(manifest) | 0}, last_id = ${lastId}
        where name = ${this.name}`,
    };
  }

  /** Takes `count` numbers above `floor` for use as ids. The result's `lastId` is the highest. */
  reserveIds(count: number, floor: number): Promise<IndexRecord> {
    const update = sql`update ${INDEXES} set last_id = ${count} + case when last_id > ${floor} then last_id else ${floor} end
      where name = ${this.name}`;
    if (this.handle.dialect.hasReturning) return this.#record(sql`${update} returning manifest, checksum, last_id`);
    return this.handle.transact(async (handle) => {
      await handle.execute(update);
      return this.on(handle).lock();
    });
  }

  /** The part of a commit that puts deletions on record. They come in order, and no revision has any there yet. */
  deletionRecords(deletions: readonly Deletions[]): RowChange[] {
    const statements: Statement[][] = [];
    let [previous, part, characters] = [0, 0, Infinity];
    for (const { revision, ids } of deletions) {
      if (revision !== previous) [previous, part] = [revision, 0];
      for (const some of chunks(ids, IDS_PER_ROW)) {
        const json = asciiJson(some);
        if (characters > CHARACTERS_PER_INSERT) {
          statements.push([]);
          characters = 0;
        }
        characters += json.length + ROW_CHARACTERS;
        statements[statements.length - 1].push(
          sql`(${this.name}, ${revision}, ${part++}, ${crc32(json) | 0}, ${json})`,
        );
      }
    }
    return statements.map((rows) => ({
      statement: sql`insert into ${DELETIONS} (index_name, revision, part, checksum, ids) values ${sql.join(rows)}`,
    }));
  }

  /** The part of a commit that drops the record of deletions up to a revision. */
  forgetting(upTo: number): RowChange {
    return { statement: sql`${sql.deleteByKey(DELETIONS)} where index_name = ${this.name} and revision <= ${upTo}` };
  }

  forgetDeletions(upTo: number): Promise<void> {
    return this.handle.execute(this.forgetting(upTo).statement);
  }

  /** The ids deleted by the commits after `since` and up to `upTo`, oldest first. */
  async *deletions(since: number, upTo: number): AsyncGenerator<{ revision: number; ids: DocumentId[] }> {
    for (let revision = since + 1, part = -1; ;) {
      const rows = await this.handle.query<{
        revision: SqlInteger;
        part: SqlInteger;
        checksum: SqlInteger;
        ids: SqlText;
      }>(
        sql`select revision, part, checksum, ids from ${DELETIONS}
          where index_name = ${this.name} and revision between ${revision} and ${upTo}
            and (revision, part) > (${revision}, ${part})
          order by revision, part limit ${sql.lit(ROWS_PER_READ)}`,
      );
      for (const row of rows) {
        [revision, part] = [Number(row.revision), Number(row.part)];
        const ids = textOf(row.ids);
        if ((crc32(ids) | 0) !== Number(row.checksum)) {
          throw new CorruptIndexError(
            `${this.where} has a record of the deletions of revision ${revision} that fails its checksum. Restore it from a backup.`,
          );
        }
        yield { revision, ids: JSON.parse(ids) as DocumentId[] };
      }
      if (rows.length < ROWS_PER_READ) return;
    }
  }

  async #record(statement: Statement): Promise<IndexRecord> {
    const rows = await this.handle.query<IndexRow>(statement).catch((error: unknown) => {
      if (this.handle.kindOf(error) === 'missingTable') return undefined;
      throw error;
    });
    const row = rows?.at(0);
    if (!row) {
      const others = ((rows && (await listIndexes(this.handle))) ?? []).map((name) => JSON.stringify(name));
      const mend = others.length > 0 ? `The database has ${others.join(', ')}.` : 'Write to it first.';
      throw new IndexNotFoundError(`${this.where} does not exist. ${mend}`);
    }
    const manifest = textOf(row.manifest);
    if ((crc32(manifest) | 0) === Number(row.checksum)) return { manifest, lastId: Number(row.last_id) };
    // A later format may have another kind of checksum.
    const format = /^\{"format":([1-9]\d*),/.exec(manifest);
    if (format) checkFormat(Number(format[1]), this.where);
    throw new CorruptIndexError(`${this.where} has a manifest that fails its checksum. Restore it from a backup.`);
  }
}

/** Runs `work` with every shard locked, in order. Each shard then commits by itself, the first one last. */
export function withAllLocked<T>(
  stores: readonly Store[],
  work: (held: readonly Locked[]) => Promise<T>,
  held: readonly Locked[] = [],
): Promise<T> {
  if (held.length === stores.length) return work(held);
  return stores[held.length].locked((locked) => withAllLocked(stores, work, [...held, locked]));
}
