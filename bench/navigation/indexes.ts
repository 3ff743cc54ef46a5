import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { IndexerConnection, SearchConnection, type AnyEntity, type Model } from 'xapling';
import { cachePath } from '../harness/cache.js';
import { progress } from '../report/progress.js';

/** Opens an index in the cache, with default settings. It is built first, unless `--keep` was given and it is there. */
export async function openIndex(
  name: string,
  model: Model<object>,
  entities: () => Iterable<object>,
): Promise<SearchConnection> {
  const path = cachePath('navigation', `${name}.db`);
  if (!process.argv.includes('--keep') || !existsSync(`${path}.done`)) {
    progress(`Indexing ${name}`);
    for (const ending of ['', '-wal', '-shm', '.done']) rmSync(path + ending, { force: true });
    await using indexer = await IndexerConnection.open(path, model as Model<AnyEntity>);
    await indexer.addAll(entities() as Iterable<AnyEntity>);
    await indexer.flush();
    writeFileSync(`${path}.done`, '');
  }
  return SearchConnection.open(path, model as Model<AnyEntity>);
}
