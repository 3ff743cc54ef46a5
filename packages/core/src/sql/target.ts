import { IndexNotFoundError, InvalidArgumentError } from '../errors.js';
import type { SqlClient } from './client.js';
import type { DialectName, SqlDialect } from './dialect.js';
import { SqlDriver } from './driver.js';
import { storageFailure } from './failure.js';
import { detectPglite, kyselyClient, type KyselyInstance } from './kysely-client.js';
import { mysql } from './mysql.js';
import { isPglite, pgliteClient, type PgliteInstance, type PgliteTransaction } from './pglite-client.js';
import { postgres } from './postgres.js';
import { sqlite } from './sqlite.js';

const DIALECTS: Readonly<Record<DialectName, SqlDialect>> = { sqlite, postgres, mysql };
const SCHEMES = new Map([
  ['postgres', postgres],
  ['postgresql', postgres],
  ['mysql', mysql],
  ['mariadb', mysql],
]);
/** PostgreSQL cuts a longer name short, so that two could become one. */
const LONGEST_SCHEMA = 63;

/** A database with the schema that Xapling's tables are in. */
class SchemaTarget {
  readonly database: SqlTarget;
  readonly schema: string;

  constructor(database: SqlTarget, schema: string) {
    this.database = database;
    this.schema = schema;
  }
}

/** One database: a SQLite path or `':memory:'`, a `postgres://` or `mysql://` URL, or the application's handle on it. */
export type SqlTarget = string | KyselyInstance | PgliteInstance | SqlClient | SqlDriver | SchemaTarget;

/** Where an index lives: one database, or one for each shard. */
export type Target = SqlTarget | readonly SqlTarget[];

/** The application's transaction: Kysely's, PGlite's, or an ORM's through `xapling/orm`. */
export type SqlTransaction = KyselyInstance | PgliteTransaction | SqlClient | SqlDriver;

/** The same databases, with Xapling's tables in a schema. It is what the `schema` option does. */
export function inSchema(target: SqlTarget, schema: string | undefined): SqlTarget;
export function inSchema(target: Target, schema: string | undefined): Target;
export function inSchema(target: Target, schema: string | undefined): Target {
  if (schema === undefined) return target;
  if (typeof schema !== 'string' || !/^[^\0]+$/.test(schema) || Buffer.byteLength(schema) > LONGEST_SCHEMA) {
    throw new InvalidArgumentError(
      `schema is the name of a database schema, of 1 to ${LONGEST_SCHEMA} bytes, not ${typeof schema === 'string' ? JSON.stringify(schema) : typeof schema}.`,
    );
  }
  const placed = (one: SqlTarget): SqlTarget =>
    new SchemaTarget(one instanceof SchemaTarget ? one.database : one, schema);
  return Array.isArray(target) ? target.map(placed) : placed(target as SqlTarget);
}

function isKysely(given: unknown): given is KyselyInstance {
  return typeof given === 'object' && given !== null && 'withoutPlugins' in given;
}

function clientOf(given: unknown): SqlClient | undefined {
  if (typeof given !== 'object' || given === null) return undefined;
  if (isKysely(given)) return kyselyClient(given);
  if ('transact' in given && Object.hasOwn(DIALECTS, (given as SqlClient).dialect)) return given as SqlClient;
  return isPglite(given) ? pgliteClient(given) : undefined;
}

/** Whether a transaction of Xapling's on this target keeps the application's own statements waiting. */
export function lendsOnlyConnection(target: Target): boolean {
  return [target].flat().some((one) => {
    if (one instanceof SchemaTarget) return lendsOnlyConnection(one.database);
    const client = one instanceof SqlDriver ? undefined : clientOf(one);
    return client !== undefined && (client.hasOneConnection ?? client.dialect === 'sqlite');
  });
}

/** A driver on the database of `driver`, through the application's transaction on it. */
export function driverWithin(driver: SqlDriver, transaction: SqlTransaction): SqlDriver {
  if (transaction instanceof SqlDriver && transaction.inTransaction) return transaction.inSchema(driver.schema);
  const client = transaction instanceof SqlDriver ? undefined : clientOf(transaction);
  if (client?.isTransaction !== true) {
    throw new InvalidArgumentError(
      "`within` takes a Kysely transaction, as db.transaction().execute() gives one, or an ORM's through xapling/orm.",
    );
  }
  if (client.dialect !== driver.dialect.name) {
    throw new InvalidArgumentError(
      `${driver.label} holds the index, but \`within\` is a transaction on ${DIALECTS[client.dialect].title}. Give one on the index's database.`,
    );
  }
  return SqlDriver.borrowing(client, driver.dialect, driver.label).inSchema(driver.schema);
}

function describeUrl(url: string, dialect: SqlDialect): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  return parsed ? `${parsed.protocol}//${parsed.host}${parsed.pathname}` : dialect.title;
}

function dialectAt(location: unknown): SqlDialect {
  const scheme = typeof location === 'string' ? /^([a-z][a-z\d+]+):\/\//i.exec(location)?.[1] : '';
  const dialect = scheme === undefined ? sqlite : SCHEMES.get(scheme.toLowerCase());
  if (dialect && location !== '') return dialect;
  const given = typeof location === 'string' ? JSON.stringify(location.replace(/\/\/.*/s, '//…')) : String(location);
  throw new InvalidArgumentError(
    `A target is a SQLite path, a postgres:// or mysql:// URL, a Kysely instance, or an ORM's handle through xapling/orm, not ${given}.`,
  );
}

/** Options of `openDriver`. */
export interface OpenOptions {
  /** Whether a SQLite file is made if it is not there. */
  readonly create: boolean;
  /** Makes the name that messages give the database. */
  readonly named?: (label: string) => string;
}

/** A driver on one database. Release it when done, which closes the database only if it was opened here. */
export async function openDriver(target: SqlTarget, options: OpenOptions): Promise<SqlDriver> {
  const { named = String } = options;
  if (target instanceof SqlDriver) return target.share();
  if (target instanceof SchemaTarget) {
    const { database, schema } = target;
    const isSqlite =
      typeof database === 'string' ? dialectAt(database) === sqlite : clientOf(database)?.dialect === 'sqlite';
    if (!isSqlite) return (await openDriver(database, options)).inSchema(schema);
    throw new InvalidArgumentError(
      `SQLite has no schemas, so it cannot keep Xapling's tables in "${schema}". Leave schema out, and give the index a name or a file of its own.`,
    );
  }
  if (isKysely(target)) await detectPglite(target);
  const client = clientOf(target);
  if (client) return SqlDriver.borrowing(client, DIALECTS[client.dialect], named(DIALECTS[client.dialect].title));
  const [dialect, location] = [dialectAt(target), target as string];
  const label = named(dialect === sqlite ? location : describeUrl(location, dialect));
  const opened = await dialect.connect(location, options).catch((cause: unknown) => {
    throw storageFailure(label, dialect, cause);
  });
  if (opened) return SqlDriver.owning(opened, dialect, label);
  throw new IndexNotFoundError(`${label}: there is no such database. Write to it first, or check the path.`);
}

/** Whether the schema of a target comes from its handle, as by Kysely's `withSchema`, and not from an option. */
export function hasImpliedSchema(target: SqlTarget): boolean {
  return !(target instanceof SchemaTarget || target instanceof SqlDriver) && clientOf(target)?.schema !== undefined;
}
