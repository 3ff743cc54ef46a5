import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { cachePath } from '../harness/cache.js';
import { progress } from '../report/progress.js';
import type { Collection, Page, Served } from './collection.js';
import { call, freePort } from './http.js';

const BATCH = 100_000;

/** The program that XAPLING_MEILISEARCH names, the one on the PATH, or conda-forge's, installed into the cache. */
export function meilisearchProgram(): string {
  const named = process.env.XAPLING_MEILISEARCH ?? 'meilisearch';
  if (!spawnSync(named, ['--version']).error) return named;
  const home = cachePath('meilisearch');
  if (!existsSync(home)) {
    if (spawnSync('micromamba', ['--version']).error)
      throw new Error('Put meilisearch on the PATH, name it in XAPLING_MEILISEARCH, or install micromamba.');
    progress('Installing Meilisearch');
    execFileSync('micromamba', ['create', '-y', '-p', home, '-c', 'conda-forge', 'meilisearch'], {
      stdio: ['ignore', 2, 2],
    });
  }
  return join(home, 'bin', 'meilisearch');
}

async function fill(port: number, collection: Collection): Promise<void> {
  progress(`Indexing ${collection.name} in Meilisearch`);
  const task = async (method: string, path: string, body: unknown): Promise<void> => {
    const { taskUid } = await call<{ taskUid: number }>(port, method, path, body);
    for (; ; await setTimeout(200)) {
      const { status, error } = await call<{ status: string; error?: unknown }>(port, 'GET', `/tasks/${taskUid}`);
      if (status === 'succeeded') return;
      if (status === 'failed') throw new Error(`Meilisearch failed: ${JSON.stringify(error)}`);
    }
  };
  await task('POST', '/indexes', { uid: 'box', primaryKey: 'id' });
  const settings = { searchableAttributes: Object.keys(collection.text), filterableAttributes: collection.facets };
  await task('PATCH', '/indexes/box/settings', settings);
  const documents = [...collection.documents()];
  for (let from = 0; from < documents.length; from += BATCH)
    await task('POST', '/indexes/box/documents', documents.slice(from, from + BATCH));
}

function parameters(q: string, { hits, facet, marked }: Page): object {
  if (!marked) return { q, limit: hits, attributesToRetrieve: ['id'] };
  const shown = { attributesToRetrieve: ['id', marked[0]], attributesToHighlight: marked };
  return { q, limit: hits, facets: facet && [facet], ...shown, attributesToCrop: [marked[1]], cropLength: 26 };
}

/** Starts Meilisearch with its defaults on a collection, which is indexed unless the cache has it. */
export async function serveMeilisearch(collection: Collection): Promise<Served> {
  const data = cachePath('search-box', collection.name, 'meilisearch');
  const done = `${data}.done`;
  if (!existsSync(done)) rmSync(data, { recursive: true, force: true });
  const port = await freePort();
  const flags = ['--no-analytics', '--http-addr', `127.0.0.1:${port}`, '--db-path', data, '--log-level', 'OFF'];
  const child = spawn(meilisearchProgram(), flags, { cwd: dirname(data), stdio: 'ignore' });
  const exited = once(child, 'exit');
  const stop = async (): Promise<void> => void (child.kill(), await exited);
  process.once('exit', () => child.kill());
  try {
    while (!(await call(port, 'GET', '/health').catch(() => false))) {
      if (child.exitCode !== null) throw new Error(`Meilisearch ended with code ${child.exitCode}.`);
      await setTimeout(100);
    }
    if (!existsSync(done)) await fill(port, collection);
    writeFileSync(done, '');
  } catch (error) {
    await stop();
    throw error;
  }
  return {
    async search(text, page): Promise<string[]> {
      const { hits } = await call<{ hits: { id: string }[] }>(
        port,
        'POST',
        '/indexes/box/search',
        parameters(text, page),
      );
      return hits.map(({ id }) => id);
    },
    [Symbol.asyncDispose]: stop,
  };
}
