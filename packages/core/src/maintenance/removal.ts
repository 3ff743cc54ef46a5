import { amountOr } from '../argument.js';
import { IndexNotFoundError } from '../errors.js';
import type { SchemaOption } from '../store/connections.js';
import { reclaim, type Reclaimed } from '../store/reclaim.js';
import { listIndexes } from '../store/tables.js';
import { exists } from '../write/open-index.js';
import { DEFAULT_RETENTION } from '../write/swap.js';
import { withLink, type IndexNameOptions, type IndexPlace } from './place.js';

const HOUR_MS = 60 * 60 * 1000;

/** Options of `dropIndex`. */
export interface DropOptions extends IndexNameOptions {
  /** Milliseconds for which open readers can keep their revision. The default is 10 minutes. */
  readonly retention?: number | undefined;
}

/** Options of `reclaimPages`. */
export interface ReclaimOptions extends SchemaOption {
  /**
   * Milliseconds without a sign of life after which a writer counts as crashed. The default is an hour. A running writer
   * gives one every minute; if its pages are taken, its commit fails and the index is unharmed.
   */
  readonly olderThan?: number | undefined;
}

/** Removes an index, even a damaged one, from every shard that has it. Resolves to whether it was there. */
export async function dropIndex(place: IndexPlace, options: DropOptions = {}): Promise<boolean> {
  const retention = amountOr('retention', options.retention, DEFAULT_RETENTION);
  try {
    return await withLink(place, { name: options.name, schema: options.schema }, async ({ stores }) => {
      let dropped = false;
      for (const store of stores) {
        if (!(await exists(store))) continue;
        if (await store.drop(retention)) dropped = true;
        await reclaim(store.handle);
      }
      return dropped;
    });
  } catch (error) {
    if (error instanceof IndexNotFoundError && !Array.isArray(place)) return false;
    throw error;
  }
}

/**
 * Removes the pages of crashed writers, and those past their retention time, from all indexes of a database. Writers do
 * this by themselves, but wait a day before they take another for crashed.
 */
export async function reclaimPages(place: IndexPlace, options: ReclaimOptions = {}): Promise<Reclaimed> {
  const olderThan = amountOr('olderThan', options.olderThan, HOUR_MS);
  return withLink(place, { schema: options.schema }, async ({ stores }) => {
    const total = { files: 0, pages: 0 };
    for (const { handle } of stores) {
      if (!(await listIndexes(handle))) continue;
      const { files, pages } = await reclaim(handle, olderThan);
      total.files += files;
      total.pages += pages;
    }
    return total;
  });
}
