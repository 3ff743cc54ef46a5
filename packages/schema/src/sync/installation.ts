import { sql } from 'kysely';
import type { ApplicationSql } from './application-sql.js';
import { sourcesOf, type Binding } from './binding.js';
import { digest, EVERYTHING, QUEUE, type Trigger, type WantedTrigger } from './sync-dialect.js';

// A lane is one set of triggers with its entries in the queue. An index has one, and each of its rebuilds another.

const LIVE = 'live';
const queue = sql.id(QUEUE);

/** It has only characters that need no quoting, and leaves room in PostgreSQL's 63 bytes for a tag and a digest. */
function familyOf(index: string): string {
  return `xapling_sync_${index.replace(/[^a-z\d]/gi, '').slice(0, 16)}_${digest(index)}_`;
}

export function laneOf(index: string, tag = LIVE): string {
  return familyOf(index) + tag;
}

function withoutLastPart(name: string): string {
  return name.slice(0, name.lastIndexOf('_'));
}

function laneOfTrigger({ name }: Trigger): string {
  return withoutLastPart(name);
}

/** Whether two lanes are of one index and its rebuilds. */
export function areSiblings(lane: string, other: string): boolean {
  return withoutLastPart(lane) === withoutLastPart(other);
}

async function difference(
  db: ApplicationSql,
  lane: string,
  { root, relations }: Binding,
): Promise<{ missing: WantedTrigger[]; unwanted: Trigger[] }> {
  const wanted: WantedTrigger[] = [];
  for (const watch of [root, ...relations]) wanted.push(...(await db.dialect.triggersFor(db, lane, watch)));
  const present = (await db.dialect.listTriggers(db)).filter((trigger) => laneOfTrigger(trigger) === lane);
  const lacks = (list: readonly Trigger[], { name, table }: Trigger): boolean =>
    !list.some((other) => other.name === name && other.table === table);
  return {
    missing: wanted.filter((trigger) => lacks(present, trigger)),
    unwanted: present.filter((trigger) => lacks(wanted, trigger)),
  };
}

/** Gives the entries of other lanes to `lane`, and removes their triggers. Returns whether they had any. */
async function absorbLocked(db: ApplicationSql, lane: string, others: readonly string[]): Promise<boolean> {
  const triggers = (await db.dialect.listTriggers(db)).filter((trigger) => others.includes(laneOfTrigger(trigger)));
  // Dropping a trigger waits for the transactions that have fired it, so the update then sees all their entries.
  for (const { name } of triggers) await db.query(db.dialect.dropTrigger(name));
  for (const other of others) await db.query(sql`update ${queue} set lane = ${lane} where lane = ${other}`);
  return triggers.length > 0;
}

function locked(db: ApplicationSql, work: (db: ApplicationSql) => Promise<unknown>): Promise<unknown> {
  return db.transaction(async (inside) => {
    await db.dialect.lockQueue(inside);
    return work(inside);
  });
}

/**
 * Makes a lane's triggers those of the binding. If they are already, it takes no lock and needs no right to create.
 * Otherwise changes may have gone unseen, so every row is read again, unless the lane that it `inherits` has seen them.
 */
export async function install(db: ApplicationSql, lane: string, binding: Binding, inherits?: string): Promise<void> {
  const isSettled = ({ missing, unwanted }: Awaited<ReturnType<typeof difference>>): boolean =>
    missing.length + unwanted.length === 0;
  const hasQueue = (await db.dialect.describe(db, { schema: undefined, name: QUEUE })) !== undefined;
  if (hasQueue && inherits === undefined && isSettled(await difference(db, lane, binding))) return;
  await locked(db, async (inside) => {
    const wasWatched = inherits !== undefined && (await absorbLocked(inside, lane, [inherits]));
    const changes = await difference(inside, lane, binding);
    if (hasQueue && isSettled(changes)) return;
    for (const { name } of changes.unwanted) await inside.query(db.dialect.dropTrigger(name));
    for (const statement of changes.missing.flatMap(({ create }) => create)) await inside.query(statement);
    const sources = sourcesOf(binding);
    await inside.query(sql`delete from ${queue} where lane = ${lane} and source not in (${sql.join(sources)})`);
    if (!wasWatched) await inside.query(sql`insert into ${queue} (lane, source) values (${lane}, ${EVERYTHING})`);
  });
}

/** Ends some lanes without losing a change: `lane` takes over their entries. */
export async function absorb(db: ApplicationSql, lane: string, others: readonly string[]): Promise<void> {
  if (others.length > 0) await locked(db, (inside) => absorbLocked(inside, lane, others));
}

/** The lanes of an index's rebuilds, running or dead. */
export async function rebuildLanes(db: ApplicationSql, index: string): Promise<string[]> {
  const lanes = new Set((await db.dialect.listTriggers(db)).map(laneOfTrigger));
  return [...lanes].filter((lane) => lane.startsWith(familyOf(index)) && lane !== laneOf(index));
}

/** Removes an index's triggers and entries, and the queue itself if no other index uses it. */
export async function uninstall(db: ApplicationSql, index: string): Promise<void> {
  const family = familyOf(index);
  await locked(db, async (inside) => {
    const all = await db.dialect.listTriggers(inside);
    const own = all.filter(({ name }) => name.startsWith(family));
    for (const { name } of own) await inside.query(db.dialect.dropTrigger(name));
    if (own.length === all.length) await inside.query(sql`drop table ${queue}`);
    else await inside.query(sql`delete from ${queue} where substr(lane, 1, ${sql.lit(family.length)}) = ${family}`);
  });
}
