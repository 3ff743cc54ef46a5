// Backfills a table's index, and then changes rows by plain SQL and drains them, until it is killed. Argument: a target.
import { writeSync } from 'node:fs';
import SQLite from 'better-sqlite3';
import { Kysely, PostgresDialect, sql, SqliteDialect } from 'kysely';
import pg from 'pg';
import { TableSync } from 'xapling';
import { noteModel } from './note-model.js';

const [target] = process.argv.slice(2);
const dialect = target.startsWith('postgres:')
  ? new PostgresDialect({ pool: new pg.Pool({ connectionString: target }) })
  : new SqliteDialect({ database: new SQLite(target) });
const db = new Kysely<{ note: { id: number; text: string } }>({ dialect });
const sync = await TableSync.open(db, noteModel(0), { table: 'note', batchSize: 20 });

writeSync(1, 'started\n');
await sync.backfill();
// Each round has rows of its own, so that no later change makes up for one that was lost.
for (;;) {
  await sql`update note set text = 'changed' where id in (select id from note where text = 'first' limit 50)`.execute(
    db,
  );
  await sync.drain();
}
