import { Database, type ReaderOptions, type SchemaOption } from 'xapling/core';
import type { SearchIndex } from 'xapling/core/internal';
import { openCluster, sqlTarget, type IndexTarget } from './targets.js';

/** Opens an index for reading, in the engine that the target names. */
export async function openReader(
  target: IndexTarget,
  name: string,
  { schema, cacheSize, refresh, pinned }: ReaderOptions & SchemaOption,
): Promise<SearchIndex> {
  const sql = sqlTarget(target, schema);
  if (sql !== undefined) return Database.open(sql, { name, cacheSize, refresh, pinned });
  const { engine, cluster } = await openCluster(target, schema);
  return engine.OpenSearchIndex.open(cluster, name, { refresh, pinned });
}
