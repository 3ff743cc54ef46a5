import { InvalidArgumentError } from 'xapling/core';
import type { DialectName, SqlClient, SqlRunner } from 'xapling/core/internal';
import { transactionEnded, unsupportedDatabase } from '../errors.js';
import { ormClient, type OrmClient } from '../orm-client.js';
import { atOnce, whenFree } from '../shared-connection.js';
import { typeormCatalogue } from './catalogue.js';
import type { DataSource, QueryRunner, WithRunner } from './shapes.js';

/** A TypeORM `DataSource`, `EntityManager` or `QueryRunner`, known by its shape. */
export type TypeormHandle =
  | { readonly entityMetadatas: readonly unknown[] }
  | { readonly queryRunner?: unknown; getRepository(target: never): unknown }
  | { readonly isTransactionActive: boolean };

const DIALECTS = new Map<string, DialectName>([
  ['postgres', 'postgres'],
  ['mysql', 'mysql'],
  ['mariadb', 'mysql'],
  ['better-sqlite3', 'sqlite'],
  ['sqlite', 'sqlite'],
]);

function partsOf(handle: TypeormHandle): { source: DataSource; runner: QueryRunner | undefined } {
  const given = Object(handle) as { dataSource?: DataSource; connection?: DataSource; queryRunner?: QueryRunner };
  const source = 'entityMetadatas' in given ? (given as DataSource) : (given.dataSource ?? given.connection);
  if (typeof source?.createQueryRunner !== 'function') {
    throw new InvalidArgumentError('fromTypeorm takes a DataSource, an EntityManager or a QueryRunner.');
  }
  return { source, runner: 'isTransactionActive' in given ? (given as QueryRunner) : given.queryRunner };
}

function statementsOn(withRunner: WithRunner): SqlRunner {
  const run = (text: string, parameters: readonly unknown[]): ReturnType<QueryRunner['query']> =>
    withRunner((runner) => runner.query(text, [...parameters], true));
  return {
    query: async (text, parameters) => (await run(text, parameters)).records ?? [],
    execute: async (text, parameters) => (await run(text, parameters)).affected ?? 0,
  };
}

/** It asks for the primary server, since a replica may lack what was just written. */
function borrowing(source: DataSource, dialect: DialectName): WithRunner {
  return async (work) => {
    if (!source.isInitialized) {
      throw new InvalidArgumentError(
        "TypeORM's DataSource is not connected. Await its initialize() first, and close Xapling before its destroy().",
      );
    }
    // On SQLite, this is always the same runner.
    const runner = source.createQueryRunner('master');
    const turn = dialect === 'sqlite' ? whenFree(() => runner.isTransactionActive) : atOnce;
    return turn(() => work(runner).finally(() => runner.release()));
  };
}

function inside(runner: QueryRunner): WithRunner {
  return (work) => (runner.isTransactionActive ? work(runner) : Promise.reject(transactionEnded('TypeORM')));
}

async function transactOn<T>(
  runner: QueryRunner,
  dialect: DialectName,
  work: (on: SqlRunner) => Promise<T>,
): Promise<T> {
  try {
    await runner.startTransaction(dialect === 'sqlite' ? undefined : 'READ COMMITTED');
    const result = await work(statementsOn(inside(runner)));
    await runner.commitTransaction();
    return result;
  } catch (error) {
    // If the database has rolled back by itself, TypeORM's rollback fails, and leaves SQLite's one runner marked as in
    // a transaction for ever. An empty transaction gives the rollback something to end.
    if (dialect === 'sqlite') await runner.query('begin', [], true).catch(() => undefined);
    await runner.rollbackTransaction().catch(() => undefined);
    throw error;
  }
}

/**
 * A TypeORM `DataSource` as a target, or the `EntityManager` or `QueryRunner` of a transaction as `within`.
 *
 * @example
 * const indexer = await IndexerConnection.open(fromTypeorm(dataSource), Book);
 * await dataSource.transaction(async (manager) => {
 *   await manager.save(book);
 *   await indexer.transaction((batch) => batch.replace(book), { within: fromTypeorm(manager) });
 * });
 */
export function fromTypeorm(handle: TypeormHandle): OrmClient {
  const { source, runner } = partsOf(handle);
  const dialect = DIALECTS.get(source.options.type);
  if (!dialect) throw unsupportedDatabase('TypeORM', source.options.type);
  const transaction = runner?.isTransactionActive ? runner : undefined;
  const withRunner = transaction ? inside(transaction) : borrowing(source, dialect);
  const client: SqlClient = {
    ...statementsOn(withRunner),
    dialect,
    isTransaction: transaction !== undefined,
    identity: transaction ?? source,
    schema: dialect === 'postgres' ? source.options.schema : undefined,
    transact: (work) => withRunner((own) => transactOn(own, dialect, work)),
  };
  return ormClient(client, typeormCatalogue(source, withRunner));
}
