import { randomBytes } from 'node:crypto';
import { afterAll, beforeAll } from 'vitest';
import { defineSchema } from 'xapling';
import { rawRequest, sharedNode, STARTUP_MS } from '../support/opensearch.js';

export const NOTE_FIELDS = {
  id: { type: 'number' },
  text: { INDEX_FREETEXT: true, STORE_CONTENT: true },
  tags: { INDEX_EXACT: true, FACET: true, STORE_CONTENT: true },
  size: { type: 'number', SORTABLE: true, STORE_CONTENT: true },
} as const;

export const Note = defineSchema({ name: 'note', id: 'id', fields: NOTE_FIELDS });

/** What a suite knows of the shared node. */
export interface SuiteServer {
  readonly url: string;
  /** Options that give a test indexes of its own. */
  fresh(): { schema: string; replicas: number };
  /** The names of the server's indexes in a `schema`, apart from the one for states. */
  indexesIn(schema: string): Promise<string[]>;
}

/** Gives a suite the shared node, and removes the suite's indexes at its end. */
export function useServer(): SuiteServer {
  const start = `t${randomBytes(4).toString('hex')}`;
  let [url, count] = ['', 0];
  beforeAll(async () => void (url = await sharedNode()), STARTUP_MS);
  afterAll(() => rawRequest(url, 'DELETE', `/${start}*`));
  return {
    get url() {
      return url;
    },
    fresh: () => ({ schema: `${start}-${++count}`, replicas: 0 }),
    indexesIn: async (schema) =>
      Object.keys(await rawRequest(url, 'GET', `/${schema}.*/_alias`)).filter((name) => !name.endsWith('..states')),
  };
}

/** Every entity of an index, in the order of their ids. */
export async function contentsOf<T>(index: {
  iterIds(): AsyncIterable<string | number>;
  getDocument(id: string | number): Promise<T>;
}): Promise<T[]> {
  const ids = [];
  for await (const id of index.iterIds()) ids.push(id);
  return Promise.all(ids.sort((a, b) => (a < b ? -1 : 1)).map((id) => index.getDocument(id)));
}

/** So many notes, with the ids from `first` up. */
export function notes(count: number, first = 1): { id: number; text: string; tags: string[]; size: number }[] {
  return Array.from({ length: count }, (_, i) => ({
    id: first + i,
    text: `note ${first + i}`,
    tags: ['new'],
    size: i,
  }));
}
