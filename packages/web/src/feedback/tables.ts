import { sql, type SqlDriver } from 'xapling/core/internal';

/** One row for each page. `ids` is a JSON array. */
export const SEARCHES = sql.ownTable('xapling_searches');
/** One row for each click. `id` is a JSON string, since PostgreSQL's text cannot hold every string. */
export const CLICKS = sql.ownTable('xapling_clicks');

/** The name that version 0.1 gave the index of the clicks, by which its tables are known. */
const FIRST_INDEX_NAME = 'xapling_clicks_search';

/** Creates the tables unless they are there, so that a role without the right to create can still log. */
export async function createTables(db: SqlDriver): Promise<void> {
  if ((await db.hasTable('xapling_searches')) && (await db.hasTable('xapling_clicks'))) return;
  const { key, text } = db.dialect.types;
  const search = sql`log ${key} not null, scope ${key} not null, query_id ${key} not null`;
  await db.createTables([
    {
      name: 'xapling_searches',
      columns: sql`${search}, first_rank integer not null, query_text ${text} not null, ids ${text} not null,
        logged_at bigint not null, primary key (log, scope, query_id, first_rank)`,
    },
    {
      name: 'xapling_clicks',
      columns: sql`${search}, id ${text} not null, logged_at bigint not null`,
      index: { name: 'xapling_clicks_by_search', columns: sql`log, scope, query_id` },
      isKeyless: true,
    },
  ]);
}

/** Version 0.1 ignored `withSchema`. A log that it began in the default schema stays there, with a warning. */
export async function placeOfLog(db: SqlDriver, name: string): Promise<SqlDriver> {
  const unqualified = db.inSchema(undefined);
  if (db.dialect.name !== 'postgres' || (await db.hasTable('xapling_searches'))) return db;
  if (!(await unqualified.hasTable(FIRST_INDEX_NAME))) return db;
  const rows = await unqualified.query(sql`select 1 as found from ${SEARCHES} where log = ${name} limit 1`);
  if (rows.length === 0) return db;
  process.emitWarning(
    `${db.label}: the click log "${name}" is in the default schema, where Xapling 0.1 put it, and not in "${db.schema}". To move it, run "alter table … set schema" on xapling_searches and xapling_clicks.`,
    { code: 'XAPLING_SCHEMA' },
  );
  return unqualified;
}
