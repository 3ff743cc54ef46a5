import { XaplingError } from 'xapling/core';
import { Turns, type RemoteWriter, type Successor } from 'xapling/core/internal';
import type { CompiledSchema } from '../model/compiled-schema.js';
import { writtenLayoutOf } from '../write/written-layout.js';
import { PlainBatch } from '../write/index-batch.js';
import { openWriter, type Connect, type SchemaWriter } from '../write/open-writer.js';
import { carryMaps } from './carry-settings.js';
import { DocumentCopier } from './document-copier.js';
import { checkRebuildSignal, RebuildError } from './errors.js';
import {
  FEW_CHANGES,
  fillFromSource,
  MOST_PASSES,
  type RebuildOptions,
  type RebuildResult,
} from './rebuild-options.js';

/** Runs `work` with an index to fill and swap in on a server. If it has not been swapped in by the end, it is removed. */
export async function withSuccessor<Result>(
  live: RemoteWriter,
  { shards, replicas }: Pick<RebuildOptions, 'shards' | 'replicas'>,
  work: (side: Successor) => Promise<Result>,
): Promise<Result> {
  const side = await live.openSuccessor({ shards, replicas });
  try {
    return await work(side);
  } catch (error) {
    if (!(error instanceof XaplingError) || error.code !== 'REBUILD_FAILED' || error instanceof RebuildError)
      throw error;
    const cause = 'a later rebuild or overwrite has taken its place, or it stalled while writers waited. Run it again.';
    throw new RebuildError(live.name, cause, { cause: error });
  } finally {
    // The next rebuild removes what a failure leaves here.
    await side.end().catch(() => undefined);
  }
}

async function run(
  live: RemoteWriter,
  successor: Successor,
  { database: writer, keeper }: SchemaWriter<RemoteWriter>,
  options: RebuildOptions,
): Promise<RebuildResult> {
  const { from, map, signal, onProgress } = options;
  const feed = await successor.follow();
  const copier = new DocumentCopier({ index: live.name, keeper, map, hasSource: !!from, signal });

  if (from) {
    await fillFromSource(live.name, PlainBatch.over({ batch: writer, keeper, turns: new Turns() }), options);
  } else {
    const { documentCount: total } = await live.view();
    let done = 0;
    for await (const group of feed.all()) {
      await copier.copy(await live.view('uncounted'), group, writer);
      await onProgress?.({ done: Math.min((done += group.length), total), total });
    }
  }

  let documentCount = 0;
  const catchUp = async (): Promise<number> => {
    checkRebuildSignal(live.name, signal);
    let count = await copier.copyDeletions(await live.view('uncounted'), feed.deleted(), writer);
    for await (const group of feed.changed()) {
      await copier.copy(await live.view('uncounted'), group, writer);
      count += group.length;
    }
    await carryMaps(await live.view('uncounted'), writer);
    await writer.commit();
    ({ documentCount } = await writer.view());
    return count;
  };
  for (let pass = 0; pass < MOST_PASSES && (await catchUp()) > FEW_CHANGES; pass++);
  const revision = await successor.swapIn(catchUp);
  return { revision, documentCount };
}

/** `rebuildIndex`, for an index on a server. The options have been checked. */
export async function rebuildRemote(
  connect: Connect<RemoteWriter>,
  schema: CompiledSchema,
  options: RebuildOptions,
): Promise<RebuildResult> {
  const { name = schema.name, from, memoryBudget, maxDocumentSize, shards, replicas, embed } = options;
  const settings = { name, memoryBudget, maxDocumentSize, shards, replicas };
  const mode = from ? 'createOrOpen' : 'open';
  await using live = await connect({ ...settings, mode, layout: () => writtenLayoutOf(schema) });
  return await withSuccessor(live, options, async (side) =>
    run(live, side, await openWriter(side.connect, schema, { ...settings, embed }), options),
  );
}
