import { sql, yieldEventLoop, type SqlDriver } from 'xapling/core/internal';
import { laneOfTrigger, QUEUE, queueEverything } from './sync-dialect.js';

// A SQLite trigger that names a missing table makes every write to its own table fail, and migration tools drop the
// tables that they do not know. So triggers write to `sqlite_sequence`, which SQLite lets applications add rows to and
// lets nobody drop. Each row there is named by a lane and a source, and a worker moves the rows into the queue.

const INBOX = sql`main.sqlite_sequence`;
const IS_ENTRY = sql`name glob 'xapling_sync_* *'`;
/** Applications reset their counters by emptying or updating the whole table. This row shows that none has. */
const SEAL = sql`name = 'xapling_sync' and seq = -1`;
const SLICE = 5000;

/** The start of a trigger's statement that queues a value. */
export function insertion(lane: string, source: string): string {
  return `insert into sqlite_sequence (name, seq) select '${lane} ${source}',`;
}

async function look(db: SqlDriver): Promise<{ isSealed: boolean; last: number | undefined }> {
  const [{ seals, last }] = await db.query<{ seals: unknown; last: unknown }>(
    sql`select exists (select 1 from ${INBOX} where ${SEAL}) as seals,
      (select max(id) from (select rowid as id from ${INBOX} where ${IS_ENTRY} order by rowid limit ${sql.lit(SLICE)})) as last`,
  );
  return { isSealed: Number(seals) > 0, last: last === null ? undefined : Number(last) };
}

/** Seals the inbox. Entries may have been lost since it was last sealed, so the lanes that write to it backfill. */
async function seal(db: SqlDriver): Promise<void> {
  await db.execute(sql`delete from ${INBOX} where name = 'xapling_sync'`);
  await db.execute(sql`insert into ${INBOX} (name, seq) values ('xapling_sync', -1)`);
  // SQLite finds a table's counter by reading from the top, so every counter has to come before the entries.
  await db.execute(
    sql`insert into ${INBOX} (name, seq) select name, 0 from main.sqlite_master
      where type = 'table' and sql like '%autoincrement%' and name not in (select name from ${INBOX} where name is not null)`,
  );
  const triggers = await db.query<{ name: string }>(
    sql`select name from main.sqlite_master
      where type = 'trigger' and name glob 'xapling_sync_*' and sql like '%sqlite_sequence%'`,
  );
  await queueEverything(db, triggers.map(laneOfTrigger));
}

/** Moves one slice of entries, and resolves to whether there may be more. */
async function moveSlice(db: SqlDriver): Promise<boolean> {
  // A transaction must write before it reads, or another connection's commit would outdate it.
  await db.execute(sql`delete from ${QUEUE} where id < 0`);
  const { isSealed, last } = await look(db);
  if (!isSealed) await seal(db);
  if (last === undefined) return false;
  const slice = sql`${INBOX} where ${IS_ENTRY} and rowid <= ${last}`;
  await db.execute(
    sql`insert into ${QUEUE} (lane, source, value)
      select substr(name, 1, instr(name, ' ') - 1), substr(name, instr(name, ' ') + 1), seq from ${slice} order by rowid`,
  );
  return (await db.change(sql`delete from ${slice}`)) === SLICE;
}

/** Moves what triggers have written into the queue. It takes no lock if there is nothing. */
export async function collect(db: SqlDriver): Promise<void> {
  const { isSealed, last } = await look(db);
  if (isSealed && last === undefined) return;
  while (await db.transact(moveSlice)) await yieldEventLoop();
}

/** Removes every row of ours. */
export function clearInbox(db: SqlDriver): Promise<void> {
  return db.execute(sql`delete from ${INBOX} where ${IS_ENTRY} or name = 'xapling_sync'`);
}
