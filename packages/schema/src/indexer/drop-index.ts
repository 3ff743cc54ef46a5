import { dropIndex as dropInSql, type DropOptions, type IndexPlace } from 'xapling/core';
import { isOpenSearchTarget, type OpenSearchClient } from 'xapling/core/internal';
import { openCluster, type IndexTarget } from '../opening/targets.js';

/** Removes an index, even a damaged one, from SQL or from OpenSearch. Resolves to whether it was there. */
export async function dropIndex(place: IndexPlace | OpenSearchClient, options: DropOptions = {}): Promise<boolean> {
  if (!isOpenSearchTarget(place)) return dropInSql(place as IndexPlace, options);
  const { engine, cluster } = await openCluster(place as IndexTarget, options.schema);
  return engine.dropNamed(cluster, options.name ?? 'default').finally(() => cluster.release());
}
