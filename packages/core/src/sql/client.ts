import { Turns } from '../turns.js';
import type { DialectName } from './dialect.js';

/** Sends SQL text. Parameters are strings, numbers, `null` and buffers. Errors are thrown as the database gives them. */
export interface SqlRunner {
  /** Runs a statement that gives rows. */
  query(text: string, parameters: readonly unknown[]): Promise<readonly object[]>;
  /** Runs a statement that gives none. It resolves to the number of rows changed, which is read only on MySQL. */
  execute(text: string, parameters: readonly unknown[]): Promise<number>;
}

/** A database, or a transaction on one, as some library reaches it. It serves as a target and as `within`. */
export interface SqlClient extends SqlRunner {
  readonly dialect: DialectName;
  /** In a transaction that the application began, Xapling uses savepoints and never calls `transact`. */
  readonly isTransaction: boolean;
  /** The library's own object, so that two clients made from one transaction take turns in it. */
  readonly identity?: object | undefined;
  /** Whether a transaction keeps every other statement waiting. The default is true on SQLite only. */
  readonly hasOneConnection?: boolean | undefined;
  /** The schema for Xapling's tables, unless the `schema` option names one. */
  readonly schema?: string | undefined;
  /** Commits if `work` succeeds, and otherwise rolls back. On a server, the isolation is "read committed". */
  transact<T>(work: (inside: SqlRunner) => Promise<T>): Promise<T>;
}

/** A database that Xapling has opened itself, and so may close and tidy. */
export interface OwnedClient extends SqlClient {
  /** Waits for the statements that are under way. */
  close(): Promise<void>;
  /** Gives the space of deleted rows back to the file system. */
  shrink?(): Promise<void>;
  /** Prepares a statement that gives its first row without waiting. */
  prepareNow?(text: string): (...parameters: unknown[]) => object | undefined;
}

/** Runs `work` between `begin` and `commit` on one connection. */
export async function transactOn<T>(
  connection: SqlRunner,
  begin: string,
  work: (inside: SqlRunner) => Promise<T>,
): Promise<T> {
  await connection.execute(begin, []);
  try {
    const result = await work(connection);
    await connection.execute('commit', []);
    return result;
  } catch (error) {
    // This fails when the database has rolled back by itself or the connection is gone, and then `error` says why.
    await connection.execute('rollback', []).catch(() => undefined);
    throw error;
  }
}

const queues = new WeakMap<object, Turns>();

/** Runs `work` once all the work that was given earlier for `connection` has ended. */
export function inTurn<T>(connection: object, work: () => Promise<T>): Promise<T> {
  if (!queues.has(connection)) queues.set(connection, new Turns());
  return (queues.get(connection) as Turns).take(work);
}

/** A client of one connection, on which no statement of Xapling's runs in the middle of another of its transactions. */
export function oneAtATime<Client extends SqlClient>(client: Client): Client {
  const connection = client.identity ?? client;
  const inOrder: SqlRunner & Pick<SqlClient, 'transact'> = {
    query: (text, parameters) => inTurn(connection, () => client.query(text, parameters)),
    execute: (text, parameters) => inTurn(connection, () => client.execute(text, parameters)),
    transact: (work) => inTurn(connection, () => client.transact(work)),
  };
  return client.isTransaction ? client : { ...client, ...inOrder, identity: connection, hasOneConnection: true };
}
