// What table sync does differently in each database: reading the catalogue, writing triggers, and spelling keys.

import type { DialectName, SqlDriver } from 'xapling/core/internal';
import { mysqlSync } from './mysql.js';
import { postgresSync } from './postgres.js';
import { sqliteSync } from './sqlite.js';
import type { SyncDialect } from './sync-dialect.js';

const DIALECTS: Readonly<Record<DialectName, SyncDialect>> = {
  sqlite: sqliteSync,
  postgres: postgresSync,
  mysql: mysqlSync,
};

/** The part of table sync that is particular to a driver's database. */
export function dialectOf(db: SqlDriver): SyncDialect {
  return DIALECTS[db.dialect.name];
}
