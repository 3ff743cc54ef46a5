import type { SqlDriver } from '../sql/driver.js';
import type { Statement } from '../sql/statement.js';
import { chunks } from '../sql/values.js';

/** Keeps one round trip below about 16 MB. */
const STATEMENTS_PER_TRIP = 8;

/** An `insert`, `update` or `delete` that is part of a commit. */
export interface RowChange {
  readonly statement: Statement;
  /** Is given the number of rows changed, and throws if that is wrong. */
  readonly verify?: (changed: number) => void;
}

/** Makes changes, no two of which touch one row, in as few round trips as the database allows. */
export async function applyChanges(handle: SqlDriver, changes: readonly RowChange[]): Promise<void> {
  for (const some of chunks(changes, STATEMENTS_PER_TRIP)) {
    const counts = await handle.changeAll(some.map(({ statement }) => statement));
    some.forEach(({ verify }, i) => verify?.(counts[i]));
  }
}
