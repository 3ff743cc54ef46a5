import type { SqlDriver } from 'xapling/core/internal';

/** Runs `work` on all the values, or, if some make the SQL fail, on ever smaller parts until those stand alone. */
export async function isolatingBadValues<Value>(
  db: SqlDriver,
  values: readonly Value[],
  work: (some: readonly Value[]) => Promise<unknown>,
  onBadValue: (value: Value, error: unknown) => void,
): Promise<void> {
  if (values.length === 0) return;
  try {
    // In a migration, a savepoint keeps a failure from ending the application's transaction.
    await (db.isApplications ? db.transact(() => work(values)) : work(values));
  } catch (error) {
    if (db.kindOf(error) !== 'badValue') throw error;
    if (values.length === 1) return onBadValue(values[0], error);
    await isolatingBadValues(db, values.slice(0, values.length >> 1), work, onBadValue);
    await isolatingBadValues(db, values.slice(values.length >> 1), work, onBadValue);
  }
}
