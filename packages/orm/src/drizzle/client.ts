import { InvalidArgumentError } from 'xapling/core';
import { oneAtATime, transactOn, type DialectName, type SqlClient, type SqlRunner } from 'xapling/core/internal';
import { transactionEnded, unsupportedDatabase } from '../errors.js';
import { ormClient, type OrmClient } from '../orm-client.js';
import { atOnce, whenFree, type Turn } from '../shared-connection.js';
import { DrizzleCatalogue } from './catalogue.js';
import { kindOf, type DrizzleDatabase } from './shapes.js';

/** What `drizzle()` gives, or one of its transactions, known by its shape. */
export interface DrizzleHandle {
  readonly _: object;
  readonly query: unknown;
  transaction(work: never): unknown;
}

function dialectOf(db: DrizzleDatabase): DialectName {
  const kind = kindOf(db?.dialect);
  if (kind === '')
    throw new InvalidArgumentError('fromDrizzle takes what drizzle() gives, or one of its transactions.');
  if (kind.startsWith('SQLite')) return 'sqlite';
  if (kind === 'PgDialect') return 'postgres';
  if (kind === 'MySqlDialect') return 'mysql';
  throw unsupportedDatabase('Drizzle', kind.replace('Dialect', ''));
}

/** Drizzle passes on each driver's own result: the rows, an object that has them, or mysql2's pair. */
function resultOf(dialect: DialectName, result: unknown): { rows: object[]; changed: number } {
  const given = (dialect === 'mysql' && Array.isArray(result) ? result[0] : result) as
    object[] | { rows?: object[]; affectedRows?: number; rowsAffected?: number } | undefined;
  if (Array.isArray(given)) return { rows: given, changed: 0 };
  return { rows: given?.rows ?? [], changed: given?.affectedRows ?? given?.rowsAffected ?? 0 };
}

/** Drizzle's own error quotes every parameter, and ours are whole pages of the index. */
function withoutParameters(error: unknown): unknown {
  const { params, cause } = Object(error) as { params?: unknown; cause?: unknown };
  return params && cause ? cause : error;
}

function statementsOn(db: DrizzleDatabase, dialect: DialectName, turn: Turn): SqlRunner {
  const run = (
    method: 'all' | 'run',
    text: string,
    parameters: readonly unknown[],
  ): Promise<ReturnType<typeof resultOf>> =>
    turn(async () => {
      try {
        const prepared = db.session.prepareQuery({ sql: text, params: [...parameters] });
        return resultOf(dialect, await prepared[dialect === 'sqlite' ? method : 'execute']());
      } catch (error) {
        throw withoutParameters(error);
      }
    });
  return {
    query: async (text, parameters) => (await run('all', text, parameters)).rows,
    execute: async (text, parameters) => (await run('run', text, parameters)).changed,
  };
}

/** better-sqlite3, bun:sqlite and their like, for which Drizzle's transactions cannot await anything. */
function synchronousClient(db: DrizzleDatabase): { client: SqlClient; turn: Turn } {
  if (db.rollback) {
    throw new InvalidArgumentError(
      "With this SQLite driver, Drizzle's transaction ends before anything can be awaited in it. Run db.run('begin'), write with { within: fromDrizzle(db) }, and end with db.run('commit') or db.run('rollback').",
    );
  }
  const isOpen = (): boolean => Boolean(db.session.client?.inTransaction ?? db.session.client?.isTransaction);
  const isTransaction = isOpen();
  const whileOpen: Turn = (work) => (isOpen() ? work() : Promise.reject(transactionEnded('Drizzle')));
  const turn = isTransaction ? whileOpen : whenFree(isOpen);
  const client: SqlClient = {
    ...statementsOn(db, 'sqlite', turn),
    dialect: 'sqlite',
    isTransaction,
    identity: db.session,
    transact: (work) => turn(() => transactOn(statementsOn(db, 'sqlite', atOnce), 'begin', work)),
  };
  return { client, turn };
}

/** Whether the driver was given one connection to a server rather than a pool. */
function isOneConnection({ session: { client = {} } }: DrizzleDatabase): boolean {
  const isPg = 'connectionParameters' in client;
  const isMysql = 'beginTransaction' in client && !('getConnection' in client);
  return isPg || isMysql;
}

function asynchronousClient(db: DrizzleDatabase, dialect: DialectName): SqlClient {
  const isTransaction = db.rollback !== undefined;
  // libSQL's transaction has a connection to itself, but a write of the application's meanwhile would fail as busy.
  const transactionTurn = dialect === 'sqlite' ? whenFree(() => false) : atOnce;
  const settings = dialect === 'sqlite' ? undefined : { isolationLevel: 'read committed' };
  const client: SqlClient = {
    ...statementsOn(db, dialect, atOnce),
    dialect,
    isTransaction,
    identity: db.session,
    hasOneConnection: dialect === 'sqlite' || kindOf(db.session) === 'PgliteSession',
    transact: (work) =>
      transactionTurn(() => db.transaction((own) => work(statementsOn(own, dialect, atOnce)), settings)),
  };
  return isOneConnection(db) ? oneAtATime(client) : client;
}

/**
 * A Drizzle database as a target, or one of its transactions as `within`.
 *
 * @example
 * const indexer = await IndexerConnection.open(fromDrizzle(db), Book);
 * await db.transaction(async (tx) => {
 *   const [book] = await tx.insert(books).values(values).returning();
 *   await indexer.transaction((batch) => batch.replace(book), { within: fromDrizzle(tx) });
 * });
 */
export function fromDrizzle(handle: DrizzleHandle): OrmClient {
  const db = handle as unknown as DrizzleDatabase;
  const dialect = dialectOf(db);
  const { client, turn } =
    db.resultKind === 'sync' ? synchronousClient(db) : { client: asynchronousClient(db, dialect), turn: atOnce };
  return ormClient(client, new DrizzleCatalogue(db, turn));
}
