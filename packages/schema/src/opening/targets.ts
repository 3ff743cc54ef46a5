import { inSchema, type Target } from 'xapling/core';
import { isOpenSearchTarget, type OpenSearchClient, type OpenSearchTarget } from 'xapling/core/internal';
import type * as OpenSearch from 'xapling/opensearch';

/** Where a connection's index lives: in SQL, or on OpenSearch, which a URL or a client names. */
export type IndexTarget = Target | OpenSearchClient;

/** The OpenSearch engine, and one use of a cluster, which the caller has to release. Nothing is loaded before this. */
export async function openCluster(
  target: IndexTarget,
  schema: string | undefined,
): Promise<{ engine: typeof OpenSearch; cluster: OpenSearch.Cluster }> {
  const engine = await import('xapling/opensearch');
  return { engine, cluster: await engine.Cluster.open(target as OpenSearchTarget, schema) };
}

/** A target in SQL with the `schema` option applied, or `undefined` for one on OpenSearch. */
export function sqlTarget(target: IndexTarget, schema: string | undefined): Target | undefined {
  return isOpenSearchTarget(target) ? undefined : inSchema(target as Target, schema);
}
