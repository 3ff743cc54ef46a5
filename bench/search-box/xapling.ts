import { fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { IndexerConnection } from 'xapling';
import type { SearchResponse } from 'xapling/web';
import { cachePath } from '../harness/cache.js';
import { progress } from '../report/progress.js';
import { schemaOf, type Collection, type Page, type Served } from './collection.js';
import { call } from './http.js';

/** Xapling's server, which can also be asked what Meilisearch cannot. */
export interface ServedXapling extends Served {
  /** Asks for the tag cloud of a text, as the stock page does. */
  cloud(text: string): Promise<void>;
  residentBytes(): Promise<number>;
}

/** The SQLite file with a collection's index, which is built unless the cache has it. */
export async function xaplingIndex(collection: Collection): Promise<string> {
  const file = cachePath('search-box', collection.name, 'xapling.db');
  if (existsSync(`${file}.done`)) return file;
  progress(`Indexing ${collection.name} in Xapling`);
  for (const suffix of ['', '-wal', '-shm']) rmSync(file + suffix, { force: true });
  const indexer = await IndexerConnection.open(file, schemaOf(collection));
  await indexer.addAll(collection.documents());
  await indexer.close();
  writeFileSync(`${file}.done`, '');
  return file;
}

function parameters(query: string, { hits: hitsPerPage, facet, marked }: Page): object {
  if (!marked) return { query, hitsPerPage, attributesToRetrieve: [], attributesToHighlight: [] };
  const shown = { attributesToRetrieve: [marked[0]], attributesToHighlight: [marked[0]] };
  return { query, hitsPerPage, facets: facet && [facet], ...shown, attributesToSnippet: [`${marked[1]}:26`] };
}

/** Starts the forgiving handler, with its defaults, in a process of its own. */
export async function serveXapling(collection: Collection): Promise<ServedXapling> {
  const child = fork(new URL('./server.js', import.meta.url), [await xaplingIndex(collection)]);
  const exited = once(child, 'exit');
  const failed = exited.then(([code]) => Promise.reject(new Error(`The server ended with code ${String(code)}.`)));
  const [port] = (await Promise.race([once(child, 'message'), failed])) as [number];
  const ask = async (params: object): Promise<SearchResponse> =>
    (await call<{ results: SearchResponse[] }>(port, 'POST', '/', { requests: [{ params }] })).results[0];
  return {
    search: async (text, page) => (await ask(parameters(text, page))).hits.map(({ objectID }) => objectID),
    cloud: async (query) => void (await ask({ query, hitsPerPage: 0, tagCloud: 30 })),
    residentBytes: async () => (child.send('memory'), (await once(child, 'message'))[0] as number),
    [Symbol.asyncDispose]: async () => void (child.disconnect(), await exited),
  };
}
