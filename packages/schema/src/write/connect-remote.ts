import type { RemoteWriter } from 'xapling/core/internal';
import { openCluster, type IndexTarget } from '../opening/targets.js';
import type { Connect } from './open-writer.js';

/** Opens writers on OpenSearch. `namespace` is the `schema` option. */
export function connectRemote(target: IndexTarget, namespace: string | undefined): Connect<RemoteWriter> {
  return async (options) => {
    const { engine, cluster } = await openCluster(target, namespace);
    return engine.OpenSearchWriter.open(cluster, options).finally(() => cluster.release());
  };
}
