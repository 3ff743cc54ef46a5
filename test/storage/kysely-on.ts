import SQLite from 'better-sqlite3';
import { Kysely, MysqlDialect, PostgresDialect, SqliteDialect, type Dialect, type KyselyConfig } from 'kysely';
import pg from 'pg';

function dialectOf(target: string): Dialect {
  if (target.startsWith('postgres:')) {
    return new PostgresDialect({ pool: new pg.Pool({ connectionString: target }).on('error', () => undefined) });
  }
  if (!target.startsWith('mysql:')) return new SqliteDialect({ database: new SQLite(target) });
  return new MysqlDialect({ pool: async () => (await import('mysql2')).createPool(target) as never });
}

/** A Kysely instance on a path or URL, as an application would make it. */
export function kyselyOn<Tables>(target: string, config: Partial<KyselyConfig> = {}): Kysely<Tables> {
  return new Kysely({ dialect: dialectOf(target), ...config });
}
