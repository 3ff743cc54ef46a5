import { InvalidArgumentError, WritableDatabase } from 'xapling/core';
import type { NewestRevision, RemoteWriter } from 'xapling/core/internal';
import type { CompiledSchema } from '../model/compiled-schema.js';
import { abandon, openWriter, type Connect } from '../write/open-writer.js';
import type { Application } from './application.js';
import { resolveBinding, type Binding } from './binding.js';
import { ChangeQueue } from './change-queue.js';
import { dialectOf } from './dialects/index.js';
import { install, laneOf, uninstallMoved } from './installation.js';
import { openRows } from './open-rows.js';
import { indexerOptionsOf } from './options.js';
import { RowDocuments } from './row-documents.js';
import { Overtaken, STATE_KEY, stateOf } from './sync-state.js';
import { syncedInSql, syncedOnServer, type Fence } from './synced-index.js';
import { TableGuard } from './table-guard.js';
import type { TableSyncOptions } from './types.js';
import { Worker, type WorkerParts } from './worker.js';

const DEFAULT_BATCH_SIZE = 1000;
/** Each key is a parameter, of which SQLite takes 32,766 in a statement. */
const LARGEST_BATCH_SIZE = 10_000;

/** Which index a worker writes, and which lane of the queue it reads. */
export interface WorkerPlace {
  readonly connect: Connect<WritableDatabase | RemoteWriter>;
  readonly name: string;
  readonly lane: string;
  readonly replaced?: WorkerParts['replaced'];
}

/** A handler that fails must not stop the worker. */
function reporter(onError: TableSyncOptions['onError']): (error: unknown) => void {
  const warn = (error: unknown): void => process.emitWarning(error instanceof Error ? error : String(error));
  if (!onError) return warn;
  return (error) => void new Promise((resolve) => resolve(onError(error as Error))).catch(warn);
}

/** Checks the options against the database, opens the index, and only then installs the triggers. */
export async function openWorker(
  application: Application,
  schema: CompiledSchema,
  options: TableSyncOptions,
  { connect, name, lane, replaced }: WorkerPlace,
): Promise<Worker> {
  const { db } = application;
  const { map, target, batchSize = DEFAULT_BATCH_SIZE } = options;
  if (!Number.isInteger(batchSize) || batchSize < 1 || batchSize > LARGEST_BATCH_SIZE) {
    throw new InvalidArgumentError(`batchSize is a whole number from 1 to ${LARGEST_BATCH_SIZE}, not ${batchSize}.`);
  }
  const { names, binding, rows, properties, unfilled } = await openRows(application, schema, options);
  const isLive = lane === laneOf(name);

  const fence: Fence = {};
  const guard = (newest: NewestRevision): void => {
    if (fence.expected && newest.getMetadata(STATE_KEY) !== fence.expected.json) throw new Overtaken();
  };
  const writer = await openWriter(connect, schema, { ...indexerOptionsOf(options), name, guard });
  try {
    const previous = stateOf(await writer.database.view(), lane)?.lane;
    await install(db, lane, binding, previous === lane ? undefined : previous);
    if (isLive) await uninstallMoved(db, name, binding);
  } catch (error) {
    await abandon(writer.database);
    throw error;
  }
  const report = reporter(options.onError);
  if (unfilled && isLive) report(unfilled);
  const resolve = (): Promise<Binding> => resolveBinding(application, names);
  const origin = { hasJsonText: dialectOf(db).hasJsonText, properties };
  const queue = new ChangeQueue(db, lane, batchSize);
  const { database, keeper } = writer;
  return new Worker({
    db,
    binding,
    // A later rebuild removes the triggers of an earlier one on purpose.
    tables: isLive ? new TableGuard(db, lane, binding, resolve) : undefined,
    queue,
    rows,
    documents: new RowDocuments(rows, { table: names.table, keeper, origin, map }),
    writer:
      database instanceof WritableDatabase
        ? syncedInSql({ database, keeper }, queue, fence, target === undefined ? db : undefined)
        : syncedOnServer({ database, keeper }, queue),
    batchSize,
    replaced,
    report,
  });
}
