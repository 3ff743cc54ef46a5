import { randomBytes } from 'node:crypto';
import { afterAll, beforeAll } from 'vitest';
import { IndexerConnection, type Model, type SearchConnection } from 'xapling';
import { rawRequest, sharedNode, STARTUP_MS } from '../../support/opensearch.js';

/** The same documents in both engines. It is filled in before the suite's tests run. */
export interface Engines {
  sql: SearchConnection;
  server: SearchConnection;
  url: string;
  /** The `schema` option of the index on the server. */
  namespace: string;
}

export function inBothEngines(
  model: Model<object>,
  fill: (indexer: IndexerConnection) => Promise<unknown>,
  shards = 3,
): Engines {
  const engines = { namespace: `test-${randomBytes(4).toString('hex')}` } as Engines;
  const indexers: IndexerConnection[] = [];
  beforeAll(async () => {
    engines.url = await sharedNode();
    indexers.push(await IndexerConnection.open(':memory:', model));
    indexers.push(await IndexerConnection.open(engines.url, model, { schema: engines.namespace, shards, replicas: 0 }));
    for (const indexer of indexers) {
      await fill(indexer);
      await indexer.flush();
    }
    [engines.sql, engines.server] = await Promise.all(indexers.map((indexer) => indexer.searcher()));
  }, STARTUP_MS);
  afterAll(async () => {
    for (const connection of [engines.sql, engines.server, ...indexers]) await connection?.close();
    await rawRequest(engines.url, 'DELETE', `/${engines.namespace}.*`);
  });
  return engines;
}
