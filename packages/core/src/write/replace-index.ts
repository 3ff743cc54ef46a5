import { amountOr } from '../argument.js';
import { databases, type Database } from '../reader/database.js';
import { IndexLink } from '../database/index-link.js';
import { Snapshot } from '../database/snapshot.js';
import { InvalidArgumentError, XaplingError } from '../errors.js';
import type { SqlTransaction } from '../sql/target.js';
import type { Store } from '../store/store.js';
import { BatchSession, type BatchSettings } from './batch-session.js';
import { swapIn } from './swap.js';
import { WriteBatch } from './write-batch.js';

const SOURCE_CACHE_SIZE = 32 * 1024 * 1024;

/** An index is no longer at the revision that a change depended on. */
export class RevisionConflictError extends XaplingError {
  /** The revision that it is at. */
  readonly revision: number;

  constructor(index: string, expected: number, revision: number) {
    super(
      'REVISION_CONFLICT',
      `Index "${index}" is at revision ${revision}, not ${expected}. Catch up on the changes since, and try again.`,
    );
    this.revision = revision;
  }
}

/** Options of `WritableDatabase.replaceWith`. */
export interface ReplaceOptions {
  /** The revision of this index that the other is up to date with. At any other, it is caught up or refused. */
  readonly ifRevision?: number | undefined;
  /**
   * Runs while this index is locked, unless it is at `ifRevision`. `live` reads its last revision, and `batch` writes to
   * the other index, in the same transaction. Use no other connection to the database meanwhile, and be brief.
   */
  readonly catchUp?: ((live: Database, batch: WriteBatch) => unknown) | undefined;
  /** Your transaction on the index's database, to commit or roll back with. */
  readonly within?: SqlTransaction | undefined;
}

/** `WritableDatabase.replaceWith`. `stores` is the link's, or the same inside a transaction. */
export function replaceIndex(
  link: IndexLink,
  stores: readonly Store[],
  sourceName: string,
  { ifRevision, catchUp }: ReplaceOptions,
  settings: BatchSettings,
): Promise<number> {
  if (sourceName === link.name) throw new InvalidArgumentError(`Index "${link.name}" cannot replace itself.`);
  amountOr('ifRevision', ifRevision, 0);
  const source = new IndexLink(link.connections, sourceName, SOURCE_CACHE_SIZE);
  return swapIn(stores, source, settings.retention, async (held) => {
    const locked = held.map(({ store }) => store);
    const states = link.agreed(
      await Promise.all(held.map(({ manifest }, shard) => link.open(manifest, locked, shard))),
    );
    // A commit that reached only some shards has moved the index too.
    const revision = Math.max(...states.map(({ counters }) => counters.revision));
    if (revision === ifRevision) return;
    if (catchUp) {
      const siblings = locked.map((store) => store.sibling(sourceName));
      const session = new BatchSession(source, siblings, { ...settings, beforeCommit: undefined });
      await session.runOnce(() =>
        catchUp(databases.borrow(link, new Snapshot(states, locked), session.life), new WriteBatch(session)),
      );
    } else if (ifRevision !== undefined) {
      throw new RevisionConflictError(link.name, ifRevision, revision);
    }
  });
}
