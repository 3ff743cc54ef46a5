import type { ShardState } from '../database/shard-state.js';
import { XaplingError } from '../errors.js';
import { sql } from '../sql/statement.js';
import type { RowChange } from '../store/changes.js';
import { newFileId } from '../store/paged-file.js';
import type { Store } from '../store/store.js';
import { FILES } from '../store/tables.js';

const RECEIPT_MS = 7 * 24 * 60 * 60 * 1000;
/** Receipts that are no longer needed are deleted this many at a time, as part of a later commit. */
const SPENT_GROUP = 64;

/**
 * The connection was lost while the database was committing, and the database cannot be reached to ask how that ended.
 * The index is whole either way. After `commit` or `flush`, call it again: nothing is applied twice.
 */
export class CommitUnknownError extends XaplingError {
  constructor(message: string, options?: ErrorOptions) {
    super('COMMIT_UNKNOWN', message, options);
  }
}

/** A row that is in a shard if, and only if, one commit took effect there. */
export interface Receipt {
  readonly id: number;
  readonly shard: number;
  readonly issued: number;
}

/** A shard's COMMIT that was sent, and what every shard is if it took effect. */
export interface Doubt {
  readonly receipt: Receipt;
  readonly states: ShardState[];
}

/** One writer's receipts. They are files without pages, so those of a crashed writer expire like any other. */
export class Receipts {
  readonly #spent: number[][] = [];

  /** A new receipt, and the part of a commit that stores it. */
  issue({ handle, name, shard }: Store): { receipt: Receipt; changes: RowChange[] } {
    const id = newFileId();
    const statement = sql`insert into ${FILES} (id, index_name, state, expires)
      values (${id}, ${name}, 'receipt', ${handle.dialect.now} + ${sql.lit(RECEIPT_MS)})`;
    const tidying = this.#spentIn(shard).length >= SPENT_GROUP ? this.#deletionOfSpent(shard) : [];
    return { receipt: { id, shard, issued: Date.now() }, changes: [{ statement }, ...tidying] };
  }

  /** Notes that the commit is known to have happened. */
  spend({ id, shard }: Receipt): void {
    this.#spentIn(shard).push(id);
  }

  async isStored(receipt: Receipt, store: Store): Promise<boolean> {
    let stored: boolean;
    try {
      // The server may still be at work on the COMMIT.
      await store.awaitUnlocked();
      stored = (await store.handle.query(sql`select id from ${FILES} where id = ${receipt.id}`)).length > 0;
    } catch (cause) {
      throw new CommitUnknownError(
        `${store.where} may or may not have taken the last commit, because the connection was lost. Commit again when the database is back; a transaction must be checked before it is run again.`,
        { cause },
      );
    }
    if (stored) this.spend(receipt);
    if (stored || Date.now() - receipt.issued < RECEIPT_MS) return stored;
    throw new CommitUnknownError(
      `${store.where} no longer knows whether it took a commit of more than a week ago. Cancel the batch, and check the documents.`,
    );
  }

  /** What cannot be deleted now expires by itself. */
  async clear(stores: readonly Store[]): Promise<void> {
    for (const store of stores) await store.apply(this.#deletionOfSpent(store.shard)).catch(() => undefined);
  }

  #spentIn(shard: number): number[] {
    return (this.#spent[shard] ??= []);
  }

  #deletionOfSpent(shard: number): RowChange[] {
    const ids = this.#spentIn(shard).splice(0);
    return ids.length > 0 ? [{ statement: sql`${sql.deleteByKey(FILES)} where id in (${sql.join(ids)})` }] : [];
  }
}
