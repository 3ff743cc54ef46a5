import { defineSchema, IndexerConnection, type IndexerOptions } from 'xapling';
import type { Metric } from 'xapling/core';
import { Random } from '../support/random.js';

export interface Item {
  id: number;
  group: string;
  size: number;
  v?: number[];
}

/** Seeded vectors in loose clumps, away from the origin, as 32-bit floats hold them. */
export function sampler(seed: number, dimensions: number) {
  const source = new Random(seed);
  const random = () => source.next();
  const noise = () => random() + random() + random() - 1.5;
  const clumps = Array.from({ length: 40 }, () => Array.from({ length: dimensions }, () => 0.3 + noise()));
  const vector = () => clumps[Math.floor(random() * 40)].map((x) => Math.fround(x + noise()));
  const item = (id: number): Item => ({ id, group: 'abc'[id % 3], size: Math.floor(random() * 1000), v: vector() });
  return { random, vector, item };
}

export function itemSchema(metric: Metric, dimensions: number) {
  return defineSchema({
    name: 'item',
    fields: { group: { FACET: true }, size: { type: 'number', SORTABLE: true }, v: { VECTOR: { dimensions, metric } } },
  });
}

export function openItems(metric: Metric, dimensions: number, options?: IndexerOptions) {
  return IndexerConnection.open(':memory:', itemSchema(metric, dimensions), options);
}

function nearness(metric: Metric, a: number[], b: number[]): number {
  let [product, aa, bb, apart] = [0, 0, 0, 0];
  for (let i = 0; i < a.length; i++) {
    product += a[i] * b[i];
    aa += a[i] ** 2;
    bb += b[i] ** 2;
    apart += (a[i] - b[i]) ** 2;
  }
  return metric === 'dot' ? product : metric === 'l2' ? -apart : product / Math.sqrt(aa * bb);
}

/** The ids of the nearest, by comparing every vector. Ties go to the earlier item. */
export function bruteForce(items: Iterable<Item>, metric: Metric, query: number[], k: number): number[] {
  const scored = [...items].flatMap(({ id, v }) => (v ? { id, score: nearness(metric, v, query) } : []));
  return scored
    .sort((a, b) => b.score - a.score)
    .slice(0, k)
    .map(({ id }) => id);
}

export const idsOf = ({ hits }: { hits: { id: unknown }[] }) => hits.map(({ id }) => id);
