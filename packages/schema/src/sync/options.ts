import { optionReader } from 'xapling/core/internal';
import { WRITER_OPTIONS, type IndexerOptions } from '../write/indexer-options.js';
import type { BackfillOptions, TableSyncOptions } from './types.js';

const BACKFILL_OPTIONS = { onProgress: 0, signal: 0 } as const;
const OWN_OPTIONS = {
  table: 0,
  key: 0,
  query: 0,
  related: 0,
  include: 0,
  map: 0,
  target: 0,
  batchSize: 0,
  onError: 0,
  name: 0,
  schema: 0,
} as const;

/** Checks the options of `backfill`. */
export const readBackfillOptions = optionReader<BackfillOptions>('backfill', BACKFILL_OPTIONS);

const checkSyncOptions = optionReader<TableSyncOptions & BackfillOptions>('Table sync', {
  ...OWN_OPTIONS,
  ...WRITER_OPTIONS,
  ...BACKFILL_OPTIONS,
});

/** Checks the options of `open` and `rebuild`. A `target` that is the tables' own database is the same as none. */
export function readSyncOptions(db: unknown, given: object): TableSyncOptions & BackfillOptions {
  const options = checkSyncOptions(given) as TableSyncOptions & BackfillOptions;
  return options.target === db ? { ...options, target: undefined } : options;
}

/** The options that are the index's writer's. */
export function indexerOptionsOf(options: TableSyncOptions): Pick<IndexerOptions, keyof typeof WRITER_OPTIONS> {
  return Object.fromEntries(Object.entries(options).filter(([name]) => name in WRITER_OPTIONS));
}
