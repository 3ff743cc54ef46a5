import { InvalidArgumentError } from 'xapling/core';
import type { CompiledSchema } from '../model/compiled-schema.js';
import { abandon, openWriter, type Connect } from '../write/open-writer.js';
import type { NewestRevision } from 'xapling/core';
import type { ApplicationSql } from './application-sql.js';
import { physicalNames, resolveBinding, type Binding } from './binding.js';
import { ChangeQueue } from './change-queue.js';
import { install } from './installation.js';
import { RowDocuments } from './row-documents.js';
import { RowSource } from './row-source.js';
import { Overtaken, STATE_KEY, stateOf } from './sync-state.js';
import type { TableSyncOptions } from './types.js';
import { Worker, type WorkerParts } from './worker.js';

const DEFAULT_BATCH_SIZE = 1000;
/** Each key is a parameter, of which SQLite takes 32,766 in a statement. */
const LARGEST_BATCH_SIZE = 10_000;

/** Which index a worker writes, and which lane of the queue it reads. */
export interface WorkerPlace {
  readonly connect: Connect;
  readonly name: string;
  readonly lane: string;
}

/** A handler that fails must not stop the worker. */
function reporter(onError: TableSyncOptions['onError']): (error: unknown) => void {
  const warn = (error: unknown): void => process.emitWarning(error instanceof Error ? error : String(error));
  if (!onError) return warn;
  return (error) => void new Promise((resolve) => resolve(onError(error as Error))).catch(warn);
}

/** The properties that are named after a `date` column of one of the tables. */
function dayProperties(db: ApplicationSql, schema: CompiledSchema, { root, relations }: Binding): Set<string> {
  const columns = [root, ...relations].flatMap(({ table }) => [...table.columns]);
  const days = new Set(columns.flatMap(([name, kind]) => (kind === 'day' ? [name] : [])));
  const keys = days.size === 0 ? [] : schema.shape.children.map(({ key }) => key).filter((key) => !key.includes('.'));
  return new Set(keys.filter((key) => days.has(physicalNames(db.db, 't', key).column)));
}

/** Checks the options against the database, opens the index, and only then installs the triggers. */
export async function openWorker(
  db: ApplicationSql,
  schema: CompiledSchema,
  options: TableSyncOptions,
  { connect, name, lane }: WorkerPlace,
): Promise<Worker> {
  const { table, key = schema.definition.id, related = [], query, map, batchSize = DEFAULT_BATCH_SIZE } = options;
  const { target = db.db, memoryBudget, retention, cacheSize, maxDocumentSize } = options;
  if (!Number.isInteger(batchSize) || batchSize < 1 || batchSize > LARGEST_BATCH_SIZE) {
    throw new InvalidArgumentError(`batchSize is a whole number from 1 to ${LARGEST_BATCH_SIZE}, not ${batchSize}.`);
  }
  const binding = await resolveBinding(db, table, key, related);
  const rows = new RowSource(db, binding.root, schema, { table, key, query });
  await rows.verify();

  const fence: WorkerParts['fence'] = {};
  const guard = (newest: NewestRevision): void => {
    if (fence.expected && newest.getMetadata(STATE_KEY) !== fence.expected.json) throw new Overtaken();
  };
  const writer = await openWriter(connect, schema, {
    name,
    memoryBudget,
    retention,
    cacheSize,
    maxDocumentSize,
    guard,
  });
  try {
    const previous = stateOf(await writer.database.view(), lane)?.lane;
    await install(db, lane, binding, previous === lane ? undefined : previous);
  } catch (error) {
    await abandon(writer.database);
    throw error;
  }
  const origin = { hasJsonText: db.dialect.name === 'SQLite', days: dayProperties(db, schema, binding) };
  return new Worker({
    db,
    binding,
    queue: new ChangeQueue(db, lane, batchSize),
    rows,
    documents: new RowDocuments(rows, { table, keeper: writer.keeper, origin, map }),
    writer,
    fence,
    sharesDatabase: target === db.db,
    batchSize,
    report: reporter(options.onError),
  });
}
