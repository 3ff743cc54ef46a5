// What the methods of a `SearchConnection` take, apart from `search` itself.
import type { SchemaOption } from 'xapling/core';
import { optionReader } from 'xapling/core/internal';
import { CLOUD_OPTIONS, type TagCloudOptions } from '../faceting/index.js';
import type { AnyEntity, FieldName } from '../model/types.js';
import type { HitOptions, SearchOptions } from './options.js';
import type { SearchSettings } from './search-model.js';

/** The options of `SearchConnection.open`. */
export interface SearchConnectionOptions<T = AnyEntity> extends SearchSettings<FieldName<T>>, SchemaOption {
  /** The name of the index, if it is not the model's. */
  readonly name?: string;
  /** Follows new commits, looking for them every so many milliseconds. Without it, only `reopen` moves on. */
  readonly refresh?: number;
  /** When the revision outlives the writers' retention time, throws `RevisionExpiredError` instead of reopening. */
  readonly pinned?: boolean;
  /** How many bytes of the index to keep in memory. */
  readonly cacheSize?: number;
}

/** Checks the options of `SearchConnection.open` and `indexer.searcher`. */
export const readConnectionOptions = optionReader<SearchConnectionOptions>('A search connection', {
  name: 0,
  schema: 0,
  refresh: 0,
  pinned: 0,
  cacheSize: 0,
  weighting: 0,
  registry: 0,
  embed: 0,
  aliases: 0,
  macros: 0,
  defaultExclusions: 0,
  dateField: 0,
  clock: 0,
});
export const readCountOptions = optionReader<Pick<HitOptions, 'refine'>>('count', { refine: 0 });
export const readMatchesOptions = optionReader<HitOptions & Pick<SearchOptions, 'sortBy'>>('iterMatches', {
  sortBy: 0,
  select: 0,
  refine: 0,
  weighting: 0,
  signal: 0,
});
export const readChangesOptions = optionReader<Pick<HitOptions, 'select' | 'signal'>>('iterChangesSince', {
  select: 0,
  signal: 0,
});
export const readCloudOptions = optionReader<TagCloudOptions<object> & Pick<HitOptions, 'refine' | 'signal'>>(
  'tagCloud',
  {
    ...CLOUD_OPTIONS,
    refine: 0,
    signal: 0,
  },
);
