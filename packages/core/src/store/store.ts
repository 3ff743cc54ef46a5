import { crc32 } from 'node:zlib';
import { sql } from 'kysely';
import type { DocumentId } from '../document/value.js';
import { CorruptIndexError, IndexNotFoundError, StorageError } from '../errors.js';
import { FileStore } from './file-store.js';
import type { SqlHandle } from './sql-handle.js';
import { listIndexes } from './tables.js';

const IDS_PER_ROW = 1000;
const ROWS_PER_READ = 50;

interface IndexRow {
  readonly manifest: string;
  readonly checksum: number | bigint;
  readonly last_id: number | string | bigint;
}

/** What the holder of an index's lock has read. */
export interface Locked {
  /** The same shard, inside the transaction. */
  readonly store: Store;
  readonly manifest: string;
  /** The highest number that has been given out as an id. */
  readonly lastId: number;
}

/** One shard of one index in a SQL database: its manifest, its files and its record of deletions. */
export class Store {
  readonly handle: SqlHandle;
  readonly name: string;
  readonly shard: number;
  readonly files: FileStore;

  constructor(handle: SqlHandle, name: string, shard: number) {
    this.handle = handle;
    this.name = name;
    this.shard = shard;
    this.files = new FileStore(handle, name, shard);
  }

  /** Names the index in messages. */
  get where(): string {
    return `${this.handle.label}: index "${this.name}"`;
  }

  on(handle: SqlHandle): Store {
    return new Store(handle, this.name, this.shard);
  }

  /** Returns whether it was this call that created the index. */
  async create(manifest: string): Promise<boolean> {
    const created = await this.handle.query(
      sql`insert into xapling_indexes (name, manifest, checksum, last_id)
        values (${this.name}, ${manifest}, ${crc32(manifest) | 0}, 0) on conflict (name) do nothing returning name`,
    );
    return created.length > 0;
  }

  async readManifest(): Promise<string> {
    const rows = await this.handle
      .query<IndexRow>(sql`select manifest, checksum, last_id from xapling_indexes where name = ${this.name}`)
      .catch((error: unknown) => {
        if (error instanceof StorageError && this.handle.dialect.isMissingTable(error.cause)) return [];
        throw error;
      });
    return (await this.#verified(rows)).manifest;
  }

  /** Runs `work` in a transaction that holds the index's row, on which all its commits queue. */
  async locked<T>(work: (locked: Locked) => Promise<T>): Promise<T> {
    return this.handle.atomically(
      (handle) =>
        handle.query<IndexRow>(
          sql`update xapling_indexes set last_id = last_id where name = ${this.name} returning manifest, checksum, last_id`,
        ),
      async (handle, rows) => {
        const store = this.on(handle);
        const row = await store.#verified(rows);
        return work({ store, manifest: row.manifest, lastId: Number(row.last_id) });
      },
    );
  }

  async writeManifest(manifest: string, lastId: number): Promise<void> {
    await this.handle.query(
      sql`update xapling_indexes set manifest = ${manifest}, checksum = ${crc32(manifest) | 0}, last_id = ${lastId}
        where name = ${this.name}`,
    );
  }

  /** Takes `count` numbers above `floor` for use as ids, and returns the highest. */
  async reserveIds(count: number, floor: number): Promise<number> {
    const rows = await this.handle.query<IndexRow>(
      sql`update xapling_indexes set last_id = ${count} + case when last_id > ${floor} then last_id else ${floor} end
        where name = ${this.name} returning manifest, checksum, last_id`,
    );
    return Number((await this.#verified(rows)).last_id);
  }

  async recordDeletions(revision: number, ids: readonly DocumentId[]): Promise<void> {
    for (let part = 0; part * IDS_PER_ROW < ids.length; part++) {
      const some = JSON.stringify(ids.slice(part * IDS_PER_ROW, (part + 1) * IDS_PER_ROW));
      await this.handle.query(
        sql`insert into xapling_deletions (index_name, revision, part, ids) values (${this.name}, ${revision}, ${part}, ${some})`,
      );
    }
  }

  async forgetDeletions(upTo: number): Promise<void> {
    await this.handle.query(sql`delete from xapling_deletions where index_name = ${this.name} and revision <= ${upTo}`);
  }

  /** The ids deleted by the commits after `since` and up to `upTo`, oldest first. */
  async *deletions(since: number, upTo: number): AsyncGenerator<{ revision: number; ids: DocumentId[] }> {
    for (let revision = since + 1, part = -1; ;) {
      const rows = await this.handle.query<{ revision: unknown; part: unknown; ids: string }>(
        sql`select revision, part, ids from xapling_deletions
          where index_name = ${this.name} and (revision, part) > (${revision}, ${part}) and revision <= ${upTo}
          order by revision, part limit ${sql.lit(ROWS_PER_READ)}`,
      );
      for (const row of rows) {
        [revision, part] = [Number(row.revision), Number(row.part)];
        yield { revision, ids: JSON.parse(row.ids) as DocumentId[] };
      }
      if (rows.length < ROWS_PER_READ) return;
    }
  }

  async #verified(rows: readonly IndexRow[]): Promise<IndexRow> {
    const row = rows.at(0);
    if (!row) {
      const others = ((await listIndexes(this.handle)) ?? []).map((name) => JSON.stringify(name));
      const mend = others.length > 0 ? `The database has ${others.join(', ')}.` : 'Write to it first.';
      throw new IndexNotFoundError(`${this.where} does not exist. ${mend}`);
    }
    if ((crc32(row.manifest) | 0) === Number(row.checksum)) return row;
    throw new CorruptIndexError(`${this.where} has a manifest that fails its checksum. Restore it from a backup.`);
  }
}
