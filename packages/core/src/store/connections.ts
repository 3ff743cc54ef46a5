import { sql } from 'kysely';
import { IndexNotFoundError, InvalidArgumentError } from '../errors.js';
import type { AnyKysely, SqlDialect } from './dialect.js';
import { storageFailure } from './failure.js';
import { postgres } from './postgres.js';
import { SqlHandle } from './sql-handle.js';
import { sqlite } from './sqlite.js';

/** Known by its shape, since Kysely's class is another type in each copy of it, and in its CommonJS declarations. */
interface KyselyInstance {
  readonly isTransaction: boolean;
  withoutPlugins(): unknown;
}

/** Where an index lives: a SQLite path or `':memory:'`, a `postgres://` URL, a Kysely instance, or one for each shard. */
export type Target = string | KyselyInstance | readonly (string | KyselyInstance)[];

/** Tells dialects apart by the SQL that they write, since class names do not survive a bundler. */
function dialectOf(db: AnyKysely): SqlDialect {
  const probe = sql`${sql.id('x')}${0}`.compile(db.withoutPlugins()).sql;
  if (probe === '"x"?') return sqlite;
  if (probe === '"x"$1') return postgres;
  throw new InvalidArgumentError(
    'Xapling stores indexes in SQLite or PostgreSQL, and this Kysely instance is for neither.',
  );
}

function describeUrl(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  return parsed ? `${parsed.protocol}//${parsed.host}${parsed.pathname}` : 'PostgreSQL';
}

/** The SQL databases of an index, shared by a writer and its readers. Only those opened here are closed here. */
export class Connections {
  readonly handles: SqlHandle[] = [];
  readonly #owned: AnyKysely[] = [];
  #users = 1;

  static async open(target: Target, options: { create: boolean }): Promise<Connections> {
    const places = (Array.isArray(target) ? target : [target]) as readonly unknown[];
    if (places.length === 0 || places.some((place, i) => place !== ':memory:' && places.indexOf(place) < i)) {
      throw new InvalidArgumentError('A list of shards needs at least one database, and each only once.');
    }
    const connections = new Connections();
    try {
      for (const [shard, place] of places.entries()) {
        const named = (label: string): string => (places.length > 1 ? `Shard ${shard} (${label})` : label);
        connections.handles.push(await connections.#connect(place, named, options));
      }
    } catch (error) {
      await connections.release();
      throw error;
    }
    return connections;
  }

  share(): this {
    this.#users++;
    return this;
  }

  async release(): Promise<void> {
    if (--this.#users === 0) await Promise.all(this.#owned.map((db) => db.destroy()));
  }

  async #connect(place: unknown, named: (label: string) => string, options: { create: boolean }): Promise<SqlHandle> {
    if (typeof place === 'object' && place !== null && 'withoutPlugins' in place) {
      const dialect = dialectOf(place as AnyKysely);
      return new SqlHandle(place as AnyKysely, dialect, named(dialect === sqlite ? 'SQLite' : 'PostgreSQL'));
    }
    if (typeof place !== 'string' || place === '' || /^(?!postgres(ql)?:)[a-z][a-z\d+]+:\/\//i.test(place)) {
      const given = typeof place === 'string' ? JSON.stringify(place.replace(/\/\/.*/s, '//…')) : String(place);
      throw new InvalidArgumentError(
        `A target is a SQLite path, a postgres:// URL or a Kysely instance, not ${given}.`,
      );
    }
    const dialect = /^postgres(ql)?:\/\//i.test(place) ? postgres : sqlite;
    const label = named(dialect === postgres ? describeUrl(place) : place);
    const opened = await dialect.connect(place, options).catch((cause: unknown) => {
      throw storageFailure(label, dialect, cause);
    });
    if (!opened)
      throw new IndexNotFoundError(`${label}: there is no such database. Write to it first, or check the path.`);
    this.#owned.push(opened.db);
    return new SqlHandle(opened.db, dialect, label, { shrink: opened.shrink });
  }
}
