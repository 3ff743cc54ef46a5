import { InvalidArgumentError } from '../errors.js';
import { oneAtATime, type SqlClient, type SqlRunner } from './client.js';
import type { DialectName } from './dialect.js';

/** Known by its shape, since Kysely's class is another type in each copy of it, and in its CommonJS declarations. */
export interface KyselyInstance {
  readonly isTransaction: boolean;
  withoutPlugins(): unknown;
}

interface Selection {
  selectAll(): Selection;
  where(column: string, operator: '=', value: number): Selection;
  compile(): { readonly sql: string };
  toOperationNode(): { readonly from: { readonly froms: readonly { table?: { schema?: { name: string } } }[] } };
}

interface TransactionBuilder {
  setIsolationLevel(level: 'read committed'): TransactionBuilder;
  execute<T>(work: (transaction: Kysely) => Promise<T>): Promise<T>;
}

/** All that is used of Kysely, which is the same from 0.27 to 0.29. So the application's copy is the only one loaded. */
interface Kysely {
  withoutPlugins(): Kysely;
  selectFrom(table: string): Selection;
  transaction(): TransactionBuilder;
  getExecutor(): { readonly adapter: { readonly supportsMultipleConnections?: boolean } };
  executeQuery(query: object): Promise<{ readonly rows: object[]; readonly numAffectedRows?: bigint }>;
}

const DIALECTS = new Map<string, DialectName>([
  ['select * from "x" where "x" = ?', 'sqlite'],
  ['select * from "x" where "x" = $1', 'postgres'],
  ['select * from `x` where `x` = ?', 'mysql'],
]);

/** Whether the database behind a Kysely is PGlite. It goes by the adapter, which `withSchema` and the like share. */
const isEmbedded = new WeakMap<object, boolean>();

function runnerOn(db: Kysely): SqlRunner {
  const run = (text: string, parameters: readonly unknown[]): ReturnType<Kysely['executeQuery']> =>
    db.executeQuery({
      sql: text,
      parameters,
      query: { kind: 'RawNode', sqlFragments: [text], parameters: [] },
      queryId: { queryId: 'xapling' },
    });
  return {
    query: async (text, parameters) => (await run(text, parameters)).rows,
    execute: async (text, parameters) => Number((await run(text, parameters)).numAffectedRows ?? 0),
  };
}

/** A client on a Kysely instance or transaction, past its plugins, which may rename columns or parse values. */
export function kyselyClient(given: KyselyInstance): SqlClient {
  const db = given.withoutPlugins() as Kysely;
  // Dialects are told apart by the SQL that they write, since class names do not survive a bundler.
  const dialect = DIALECTS.get(db.selectFrom('x').selectAll().where('x', '=', 0).compile().sql);
  if (!dialect) {
    throw new InvalidArgumentError(
      'Xapling works with SQLite, PostgreSQL and MySQL, and this Kysely instance is for none of them.',
    );
  }
  const { from } = (given as unknown as Kysely).selectFrom('x').selectAll().toOperationNode();
  const { adapter } = db.getExecutor();
  const client: SqlClient = {
    ...runnerOn(db),
    dialect,
    isTransaction: given.isTransaction,
    identity: given,
    hasOneConnection: dialect === 'sqlite' || adapter.supportsMultipleConnections === false,
    schema: from.froms[0].table?.schema?.name,
    transact: (work) =>
      (dialect === 'sqlite' ? db.transaction() : db.transaction().setIsolationLevel('read committed')).execute(
        (transaction) => work(runnerOn(transaction)),
      ),
  };
  return isEmbedded.get(adapter) && !given.isTransaction ? oneAtATime({ ...client, identity: adapter }) : client;
}

/**
 * Finds out, for `kyselyClient`, whether an instance is on PGlite. Some of its dialects hand out its one connection to
 * all who ask, so that two of our transactions would run as one. A database that fails to answer is asked next time.
 */
export async function detectPglite(given: KyselyInstance): Promise<void> {
  const [client, { adapter }] = [kyselyClient(given), (given as unknown as Kysely).getExecutor()];
  if (client.dialect !== 'postgres' || client.isTransaction || client.hasOneConnection || isEmbedded.has(adapter))
    return;
  const rows = await client.query('select version() as version', []).catch(() => undefined);
  if (rows) isEmbedded.set(adapter, /pglite|emscripten|wasm/i.test(JSON.stringify(rows)));
}
