import type { SqlClient, SqlRunner } from './client.js';

/** A PGlite transaction, known by its shape. */
export interface PgliteTransaction {
  query(text: string, parameters?: unknown[]): Promise<{ readonly rows: unknown[]; readonly affectedRows?: number }>;
  exec(text: string): Promise<unknown>;
}

/** A PGlite database, known by its shape. It keeps other statements waiting while a transaction runs. */
export interface PgliteInstance extends PgliteTransaction {
  transaction<T>(work: (transaction: PgliteTransaction) => Promise<T>): Promise<T>;
}

/** Whether something is a PGlite database or transaction. */
export function isPglite(given: object): given is PgliteTransaction {
  return 'query' in given && 'exec' in given && ('execProtocol' in given || 'rollback' in given);
}

function runnerOn(db: PgliteTransaction): SqlRunner {
  return {
    query: async (text, parameters) => (await db.query(text, [...parameters])).rows as object[],
    execute: async (text, parameters) => (await db.query(text, [...parameters])).affectedRows ?? 0,
  };
}

/** A client on a PGlite database or transaction. */
export function pgliteClient(db: PgliteTransaction): SqlClient {
  return {
    ...runnerOn(db),
    dialect: 'postgres',
    isTransaction: !('transaction' in db),
    identity: db,
    hasOneConnection: true,
    transact: (work) => (db as PgliteInstance).transaction((transaction) => work(runnerOn(transaction))),
  };
}
