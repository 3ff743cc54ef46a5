// Backfills a table's index, and then changes rows by plain SQL and drains them, until it is killed. Argument: a target.
import { writeSync } from 'node:fs';
import { sql } from 'kysely';
import { TableSync } from 'xapling';
import { kyselyOn } from './kysely-on.js';
import { noteModel } from './note-model.js';

const [target] = process.argv.slice(2);
const db = kyselyOn<{ note: { id: number; text: string } }>(target);
const sync = await TableSync.open(db, noteModel(0), { table: 'note', batchSize: 20 });

writeSync(1, 'started\n');
await sync.backfill();
// Each round has rows of its own, so that no later change makes up for one that was lost.
for (;;) {
  const some = sql`select id from (select id from note where text = 'first' limit 50) as chosen`;
  await sql`update note set text = 'changed' where id in (${some})`.execute(db);
  await sync.drain();
}
