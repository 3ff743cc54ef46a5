import { defineSchema, IndexerConnection, SearchConnection } from 'xapling';
import { DIMENSIONS, documents, FILTERS, K, peers } from './word-vectors.js';

/** Gives the ids nearest to a vector, among the multiples of `step`. `effort` is for an engine that takes one. */
export type Search = (vector: number[], step: number, effort: number) => number[] | Promise<number[]>;

/** An engine, with its default settings. */
export interface Contender {
  /** The values of `effort` to try, until the recall is reached. */
  readonly efforts: readonly number[];
  build(path: string, count: number): Promise<void>;
  open(path: string): Promise<Search>;
}

const word = defineSchema({
  name: 'word',
  fields: { steps: { INDEX_EXACT: true, store: false }, vector: { VECTOR: { dimensions: DIMENSIONS } } },
});

function stepsOf(id: number): string[] {
  return FILTERS.filter((step) => step > 1 && id % step === 0).map(String);
}

const xapling: Contender = {
  efforts: [0],
  async build(path, count) {
    await using indexer = await IndexerConnection.open(path, word);
    for (const { id, vector } of documents(count)) await indexer.add({ id, vector, steps: stepsOf(id) });
  },
  async open(path) {
    const conn = await SearchConnection.open(path, word);
    return async (vector, step) => {
      const nearest = conn.queryVector('vector', vector, { k: K });
      const query = step === 1 ? nearest : conn.queryFilter(nearest, conn.queryField('steps', String(step)));
      return (await conn.search(query, { limit: K, select: [] })).hits.map(({ id }) => id as number);
    };
  },
};

/** The median milliseconds of a commit that replaces one of Xapling's documents with itself. */
export async function commitOne(path: string, count: number): Promise<number> {
  await using indexer = await IndexerConnection.open(path, word);
  const times: number[] = [];
  for (const entity of documents(Math.min(count, 101))) {
    const start = performance.now();
    await indexer.replace({ ...entity, steps: stepsOf(entity.id) });
    await indexer.flush();
    times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[times.length >>> 1];
}

interface Graph {
  initIndex(capacity: number): void;
  addPoint(vector: number[], id: number): void;
  writeIndexSync(path: string): void;
  readIndexSync(path: string): void;
  setEf(ef: number): void;
  searchKnn(vector: number[], k: number, filter?: (id: number) => boolean): { neighbors: number[] };
}

function newGraph(): Graph {
  const { HierarchicalNSW } = peers()('hnswlib-node') as {
    HierarchicalNSW: new (space: string, size: number) => Graph;
  };
  return new HierarchicalNSW('cosine', DIMENSIONS);
}

const hnswlib: Contender = {
  efforts: Array.from({ length: 30 }, (_, i) => Math.round(10 * 1.2 ** i)),
  async build(path, count) {
    const graph = newGraph();
    graph.initIndex(count);
    for (const { id, vector } of documents(count)) graph.addPoint(vector, id);
    graph.writeIndexSync(path);
  },
  async open(path) {
    const graph = newGraph();
    graph.readIndexSync(path);
    return (vector, step, ef) => {
      graph.setEf(ef);
      return graph.searchKnn(vector, K, step === 1 ? undefined : (id): boolean => id % step === 0).neighbors;
    };
  },
};

export const CONTENDERS = { xapling, hnswlib };
