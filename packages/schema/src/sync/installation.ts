import { Database } from 'xapling/core';
import { sql, type SqlDriver } from 'xapling/core/internal';
import { sourcesOf, type Binding } from './binding.js';
import { dialectOf } from './dialects/index.js';
import {
  digest,
  laneOfTrigger,
  QUEUE,
  QUEUE_NAME,
  queueEverything,
  type InstalledTrigger,
  type Trigger,
  type WantedTrigger,
} from './dialects/sync-dialect.js';

// A lane is one set of triggers with its entries in the queue. An index has one, and each of its rebuilds another.

const LIVE = 'live';

/** How a lane's triggers differ from those that a binding needs. */
export interface TriggerDifference {
  readonly present: readonly InstalledTrigger[];
  readonly missing: readonly WantedTrigger[];
  readonly unwanted: readonly InstalledTrigger[];
}

/** It has only characters that need no quoting, and leaves room in PostgreSQL's 63 bytes for a tag and a digest. */
function familyOf(index: string): string {
  return `xapling_sync_${index.replace(/[^a-z\d]/gi, '').slice(0, 16)}_${digest(index)}_`;
}

/** The lane of an index, or of one of its rebuilds. */
export function laneOf(index: string, tag = LIVE): string {
  return familyOf(index) + tag;
}

/** Whether two lanes are of one index and its rebuilds. */
export function areSiblings(lane: string, other: string): boolean {
  return lane.slice(0, lane.lastIndexOf('_')) === other.slice(0, other.lastIndexOf('_'));
}

/** Compares a lane's triggers with those that a binding needs. */
export async function compareTriggers(db: SqlDriver, lane: string, binding: Binding): Promise<TriggerDifference> {
  const dialect = dialectOf(db);
  const wanted: WantedTrigger[] = [];
  for (const watch of [binding.root, ...binding.relations])
    wanted.push(...(await dialect.triggersFor(db, lane, watch)));
  const present = (await dialect.listTriggers(db)).filter((trigger) => laneOfTrigger(trigger) === lane);
  const lacks = (list: readonly Trigger[], { name, table }: Trigger): boolean =>
    !list.some((other) => other.name === name && other.table === table);
  return {
    present,
    missing: wanted.filter((trigger) => lacks(present, trigger)),
    unwanted: present.filter((trigger) => lacks(wanted, trigger)),
  };
}

function isSettled({ missing, unwanted }: TriggerDifference): boolean {
  return missing.length + unwanted.length === 0;
}

/** Whether the triggers differ only by being those of version 0.1, so that no change has gone unseen. */
function isUpgrade({ missing, unwanted }: TriggerDifference): boolean {
  const replaces = (next: WantedTrigger, old: InstalledTrigger): boolean =>
    old.isOutdated && old.table === next.table && old.event === next.event && old.definition.includes(next.source);
  return (
    missing.every((next) => unwanted.some((old) => replaces(next, old))) &&
    unwanted.every((old) => missing.some((next) => replaces(next, old)))
  );
}

async function drop(db: SqlDriver, triggers: readonly InstalledTrigger[]): Promise<void> {
  for (const trigger of triggers) await db.execute(trigger.drop);
}

/** Gives the entries of other lanes to `lane`, and removes their triggers. Returns whether they had any. */
async function absorbLocked(db: SqlDriver, lane: string, others: readonly string[]): Promise<boolean> {
  const triggers = (await dialectOf(db).listTriggers(db)).filter((trigger) => others.includes(laneOfTrigger(trigger)));
  // Dropping a trigger waits for the transactions that have fired it, so the update then sees all their entries.
  await drop(db, triggers);
  for (const other of others) await db.execute(sql`update ${QUEUE} set lane = ${lane} where lane = ${other}`);
  return triggers.length > 0;
}

/** Runs `work` while other installers wait. If the queue has been dropped, every lane has lost changes. */
function locked<T>(db: SqlDriver, work: (inside: SqlDriver) => Promise<T>): Promise<T> {
  const dialect = dialectOf(db);
  return dialect.exclusively(db, async (inside) => {
    if (await dialect.createQueue(inside)) {
      await queueEverything(inside, (await dialect.listTriggers(inside)).map(laneOfTrigger));
    }
    await dialect.collect?.(inside);
    return work(inside);
  });
}

async function installLocked(db: SqlDriver, lane: string, binding: Binding, inherits?: string): Promise<void> {
  const changes = await compareTriggers(db, lane, binding);
  const isInheriting = (await dialectOf(db).listTriggers(db)).some((trigger) => laneOfTrigger(trigger) === inherits);
  const needsBackfill = !isInheriting && !isUpgrade(changes);
  // Where each statement commits, a crash must not leave the triggers without the backfill, nor a moment without them.
  if (needsBackfill && db.dialect.ddlCommits) await queueEverything(db, [lane]);
  const isInTheWay = ({ name }: Trigger): boolean => changes.missing.some((trigger) => trigger.name === name);
  await drop(db, changes.unwanted.filter(isInTheWay));
  for (const statement of changes.missing.flatMap(({ create }) => create)) await db.execute(statement);
  await drop(
    db,
    changes.unwanted.filter((trigger) => !isInTheWay(trigger)),
  );
  if (inherits !== undefined) await absorbLocked(db, lane, [inherits]);
  if (isSettled(changes)) return;
  await db.execute(sql`delete from ${QUEUE} where lane = ${lane} and source not in (${sql.join(sourcesOf(binding))})`);
  if (needsBackfill) await queueEverything(db, [lane]);
}

/**
 * Makes a lane's triggers those of the binding. If they are already, it takes no lock and needs no right to create.
 * Otherwise changes may have gone unseen, so every row is read again, unless the lane that it `inherits` has seen them.
 */
export async function install(db: SqlDriver, lane: string, binding: Binding, inherits?: string): Promise<void> {
  const changes = await compareTriggers(db, lane, binding);
  const isWorking = inherits === undefined && isUpgrade(changes) && (await db.hasTable(QUEUE_NAME));
  if (isWorking && isSettled(changes)) return;
  try {
    await locked(db, (inside) => installLocked(inside, lane, binding, inherits));
  } catch (error) {
    if (!isWorking || db.kindOf(error) !== 'denied') throw error;
    process.emitWarning(
      `${db.label}: the triggers on "${binding.root.table.name}" are those of Xapling 0.1. They work, but make writes fail if the queue is dropped. To upgrade them, open the sync once as the role that installed them.`,
      { code: 'XAPLING_TRIGGERS' },
    );
  }
}

/** Ends some lanes without losing a change: `lane` takes over their entries. */
export async function absorb(db: SqlDriver, lane: string, others: readonly string[]): Promise<void> {
  if (others.length > 0) await locked(db, (inside) => absorbLocked(inside, lane, others));
}

/** The lanes of an index's rebuilds, running or dead. */
export async function rebuildLanes(db: SqlDriver, index: string): Promise<string[]> {
  const lanes = new Set((await dialectOf(db).listTriggers(db)).map(laneOfTrigger));
  return [...lanes].filter((lane) => lane.startsWith(familyOf(index)) && lane !== laneOf(index));
}

/** Removes an index's triggers and entries, and the queue itself if no other index uses it. */
export async function uninstall(db: SqlDriver, index: string): Promise<void> {
  const [dialect, family] = [dialectOf(db), familyOf(index)];
  if (!(await db.hasTable(QUEUE_NAME)) && (await dialect.listTriggers(db)).length === 0) return;
  await locked(db, async (inside) => {
    const all = await dialect.listTriggers(inside);
    const own = all.filter(({ name }) => name.startsWith(family));
    await drop(inside, own);
    if (own.length === all.length) await dialect.dropQueue(inside);
    else await inside.execute(sql`delete from ${QUEUE} where substr(lane, 1, ${sql.lit(family.length)}) = ${family}`);
  });
}

/**
 * An index that has moved out of the default schema leaves triggers that fill a queue there, which nobody drains. This
 * removes them, if they watch the same table and that schema has no index of the name.
 */
export async function uninstallMoved(db: SqlDriver, index: string, { root }: Binding): Promise<void> {
  if (db.schema === undefined || db.dialect.name !== 'postgres') return;
  const [unqualified, dialect] = [db.inSchema(undefined), dialectOf(db)];
  const here = new Set((await dialect.listTriggers(db)).map(({ name }) => name));
  const isLeft = ({ name, definition }: InstalledTrigger): boolean =>
    name.startsWith(familyOf(index)) && definition.includes(root.source) && !here.has(name);
  if (!(await dialect.listTriggers(unqualified)).some(isLeft)) return;
  if (!(await Database.list(unqualified)).includes(index)) await uninstall(unqualified, index);
}
