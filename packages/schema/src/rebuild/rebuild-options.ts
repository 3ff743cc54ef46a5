import { optionReader } from 'xapling/core/internal';
import type { AnyEntity, EntityInput } from '../model/types.js';
import type { IndexBatch } from '../write/index-batch.js';
import { WRITER_OPTIONS, type IndexerOptions } from '../write/indexer-options.js';
import { checkRebuildSignal } from './errors.js';

/** How far a backfill or a rebuild has come. */
export interface Progress {
  /** How many rows or entities have been read. */
  readonly done: number;
  /** How many there were at the start, if that is known. */
  readonly total: number | undefined;
}

/** The options of `rebuildIndex`. */
export interface RebuildOptions<T = AnyEntity, Old = AnyEntity> extends Omit<IndexerOptions, 'mode'> {
  /** Gives every entity. It is called once the live index's changes are being followed. The default is those stored. */
  readonly from?: Entities<T> | (() => Entities<T> | Promise<Entities<T>>);
  /** Makes the new entity from one that the live index stores, or gives `null` to leave it out. It may run twice. */
  readonly map?: (old: Old) => EntityInput<T> | null | Promise<EntityInput<T> | null>;
  /** Called every few hundred entities while the new index fills. It is awaited. */
  readonly onProgress?: (progress: Progress) => unknown;
  /** Stops the rebuild, unless it has swapped. */
  readonly signal?: AbortSignal;
}

/** The index that a rebuild has swapped in. */
export interface RebuildResult {
  readonly revision: number;
  readonly documentCount: number;
}

type Entities<T> = Iterable<EntityInput<T>> | AsyncIterable<EntityInput<T>>;

/** Checks the options of a rebuild. */
export const readRebuildOptions = optionReader<RebuildOptions>('A rebuild', {
  name: 0,
  schema: 0,
  from: 0,
  map: 0,
  onProgress: 0,
  signal: 0,
  ...WRITER_OPTIONS,
});

/** So few changes are caught up on while other writers wait. */
export const FEW_CHANGES = 200;
export const MOST_PASSES = 8;

/** Adds the entities of the option `from`. */
export async function fillFromSource(index: string, batch: IndexBatch, options: RebuildOptions): Promise<void> {
  const { from, onProgress, signal } = options;
  const entities = typeof from === 'function' ? await from() : from!;
  const total = Array.isArray(entities) ? entities.length : undefined;
  await batch.addAll(entities, {
    onProgress: (done) => (checkRebuildSignal(index, signal), onProgress?.({ done, total })),
  });
}
