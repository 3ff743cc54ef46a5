import { transactOn, type OwnedClient, type SqlRunner } from './client.js';
import type { DialectName } from './dialect.js';

/** A pool of connections to a server. */
export interface Pool {
  /** Lends a connection for the length of `work`. */
  lend<T>(work: (connection: SqlRunner) => Promise<T>): Promise<T>;
  end(): Promise<void>;
}

/** A client on a pool. It ends the pool only when idle, since an ended pool never answers those who wait for it. */
export function pooledClient(dialect: DialectName, pool: Pool, begin: string): OwnedClient {
  const running = new Set<Promise<unknown>>();
  const lend = <T>(work: (connection: SqlRunner) => Promise<T>): Promise<T> => {
    const loan = pool.lend(work);
    running.add(loan);
    return loan.finally(() => running.delete(loan));
  };
  return {
    dialect,
    isTransaction: false,
    query: (text, parameters) => lend((connection) => connection.query(text, parameters)),
    execute: (text, parameters) => lend((connection) => connection.execute(text, parameters)),
    transact: (work) => lend((connection) => transactOn(connection, begin, work)),
    close: () => Promise.allSettled(running).then(() => pool.end()),
  };
}
