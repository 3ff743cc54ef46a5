import { WritableDatabase, type Target } from 'xapling/core';
import type { RemoteWriter } from 'xapling/core/internal';
import type { CompiledSchema } from '../model/compiled-schema.js';
import { carryMaps, carrySettings } from '../rebuild/carry-settings.js';
import { checkRebuildSignal } from '../rebuild/errors.js';
import { withSuccessor } from '../rebuild/rebuild-remote.js';
import { withSideIndex } from '../rebuild/side-index.js';
import { abandon, type Connect } from '../write/open-writer.js';
import { writtenLayoutOf } from '../write/written-layout.js';
import type { Application } from './application.js';
import { absorb, laneOf, rebuildLanes } from './installation.js';
import { openWorker, type WorkerPlace } from './open-worker.js';
import { indexerOptionsOf } from './options.js';
import type { BackfillOptions, TableSyncOptions } from './types.js';

/**
 * Syncs a second index through triggers of its own, so that the live one's workers carry on, and swaps it in. Its state
 * still names its own lane, from which the next worker takes over the last changes, even after a crash.
 */
export async function rebuildFromTable(
  application: Application,
  target: Target,
  schema: CompiledSchema,
  options: TableSyncOptions & BackfillOptions,
): Promise<void> {
  const { db } = application;
  const { name = schema.name, retention, onProgress, signal } = options;
  await using live = await WritableDatabase.open(target, { name, retention });
  // A lane comes after its index, so those listed now belong to the indexes that are about to be dropped.
  const leftovers = await rebuildLanes(db, name);
  await withSideIndex(live, target, async (side) => {
    await absorb(db, laneOf(name), leftovers);
    const lane = laneOf(name, side.tag);
    const connect: Connect = (settings) => live.openSibling(settings);
    const place: WorkerPlace = { connect, name: side.name, lane, replaced: () => live.view() };
    const worker = await openWorker(application, schema, options, place);
    try {
      await worker.drain({ onProgress, signal });
      checkRebuildSignal(name, signal);
      await live.replaceWith(side.name, { catchUp: carrySettings });
    } catch (error) {
      // If this fails too, the next rebuild does it.
      await absorb(db, laneOf(name), [lane]).catch(() => undefined);
      throw error;
    } finally {
      await abandon(worker.parts.writer.database);
    }
  });
}

/** `rebuildFromTable`, for an index on a server. */
export async function rebuildRemoteFromTable(
  application: Application,
  connect: Connect<RemoteWriter>,
  schema: CompiledSchema,
  options: TableSyncOptions & BackfillOptions,
): Promise<void> {
  const { db } = application;
  const { name = schema.name, onProgress, signal } = options;
  await using live = await connect({ ...indexerOptionsOf(options), name, layout: () => writtenLayoutOf(schema) });
  const leftovers = await rebuildLanes(db, name);
  await withSuccessor(live, options, async (side) => {
    await absorb(db, laneOf(name), leftovers);
    const lane = laneOf(name, side.tag);
    const place: WorkerPlace = { connect: side.connect, name, lane, replaced: () => live.view('uncounted') };
    try {
      const worker = await openWorker(application, schema, options, place);
      await worker.drain({ onProgress, signal });
      checkRebuildSignal(name, signal);
      await side.swapIn(async () => carryMaps(await live.view('uncounted'), worker.parts.writer.database));
    } catch (error) {
      await absorb(db, laneOf(name), [lane]).catch(() => undefined);
      throw error;
    }
  });
}
