import { InvalidArgumentError, StorageError } from 'xapling/core';
import type { SqlDriver } from 'xapling/core/internal';
import { sourcesOf, tablesOf, type Binding } from './binding.js';
import { dialectOf } from './dialects/index.js';
import { EVERYTHING, QUEUE_NAME } from './dialects/sync-dialect.js';
import { compareTriggers, install } from './installation.js';

/** Throws if row-level security may hide rows, which the sync would take for deleted. */
export async function checkVisible(db: SqlDriver, binding: Binding): Promise<void> {
  const hidden = await dialectOf(db).findHidden?.(db, tablesOf(binding));
  if (!hidden) return;
  throw new InvalidArgumentError(
    `Row-level security may hide rows of "${hidden.name}" from table sync, which would take them for deleted. Sync as a role with BYPASSRLS, or give the role a policy "for select using (true)".`,
  );
}

/** Notices the migrations that happen while a worker runs, and mends the triggers and the queue after them. */
export class TableGuard {
  readonly #db: SqlDriver;
  readonly #lane: string;
  readonly #binding: Binding;
  readonly #resolve: () => Promise<Binding>;
  #stamp: string | undefined;

  /** `resolve` looks the tables up again. */
  constructor(db: SqlDriver, lane: string, binding: Binding, resolve: () => Promise<Binding>) {
    this.#db = db;
    this.#lane = lane;
    this.#binding = binding;
    this.#resolve = resolve;
  }

  /** Makes sure that changes are being queued, at the cost of one query if the tables are as they were. */
  async mend(): Promise<void> {
    const [db, name] = [this.#db, this.#binding.root.table.name];
    const stamp = await dialectOf(db).stamp(db, tablesOf(this.#binding));
    if (stamp === this.#stamp) return;
    const binding = await this.#resolve().catch((cause: unknown) => {
      if (!(cause instanceof InvalidArgumentError)) throw cause;
      throw new StorageError(`${db.label}: the sync of "${name}" is waiting for its tables. ${cause.message}`, {
        cause,
      });
    });
    const { present, missing } = await compareTriggers(db, this.#lane, binding);
    if (present.length === 0) {
      throw new StorageError(
        `${db.label}: the sync of "${name}" has no triggers, since it was uninstalled or its table was made anew. Open it again.`,
      );
    }
    // Triggers for other tables or columns are those of a worker with another binding, which was opened later.
    const sources = sourcesOf(binding).filter((source) => source !== EVERYTHING);
    const isOurs = present.every(({ definition }) => sources.some((source) => definition.includes(source)));
    const isUpgradeRefused = this.#stamp === undefined && present.some(({ isOutdated }) => isOutdated);
    if ((isOurs && missing.length > 0 && !isUpgradeRefused) || !(await db.hasTable(QUEUE_NAME))) {
      await install(db, this.#lane, binding);
    }
    this.#stamp = stamp;
  }
}
