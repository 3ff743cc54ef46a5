import { array, bounded, record, text } from '../argument.js';
import type { Snapshot } from '../database/snapshot.js';
import { checkSpace, vectorIn, type VectorSpace } from '../document/vector.js';
import { InvalidArgumentError } from '../errors.js';
import { readParts } from '../parts/index.js';
import type { Loader } from '../store/loader.js';
import type { Weighed } from './weight-sources.js';

/** A ranking is reordered in stretches of so many hits, so that its pages agree whatever their size. */
const DIVERSITY_WINDOW = 100;
/** Even a copy of a hit keeps some of its weight, so that copies stay in their order. */
const MOST_LIKENESS = 0.99;

/** How to keep near-duplicates apart. Two hits are as alike as their terms are, or their vectors if those are more so. */
export interface Diversity {
  /** From 0, which is off, to 1. */
  readonly amount: number;
  /** Only terms with one of these prefixes are compared. By default, all are. */
  readonly prefixes?: readonly string[] | undefined;
  readonly spaces?: readonly VectorSpace[] | undefined;
}

/** Refuses settings that are unsound, or that go with a ranking which is not by relevance. */
export function checkDiversity(diversity: Diversity, isByRelevance: boolean): void {
  const { amount, prefixes = [], spaces = [] } = record('diversity', diversity);
  for (const prefix of array('diversity.prefixes', prefixes)) text('A prefix', prefix);
  for (const space of array('diversity.spaces', spaces)) checkSpace(record('A space', space));
  if (bounded('diversity', amount, 0, 1) > 0 && !isByRelevance) {
    throw new InvalidArgumentError('diversity reorders a ranking by relevance, so it cannot go with a sort. Drop one.');
  }
}

/** How many hits must be ranked for the first `count` to be diversified. */
export function hitsToDiversify(count: number): number {
  return Math.ceil(count / DIVERSITY_WINDOW) * DIVERSITY_WINDOW;
}

/** From 0 to 1, for two hits of a window. */
type Likeness = (a: number, b: number) => number;

/** The first `count` hits of a ranking once each has given way for its likeness to those above it. Runs in the load step. */
export function diversify<Hit extends Weighed>(
  ranked: readonly Hit[],
  count: number,
  diversity: Diversity,
  { views }: Snapshot,
  loader: Loader,
): Hit[] {
  const { prefixes = [''], spaces = [] } = diversity;
  const termsOf = ({ segment, doc }: Hit): string[] =>
    views[segment].termList(doc, loader).flatMap(({ term }) => (prefixes.some((p) => term.startsWith(p)) ? term : []));
  const terms = ranked.map((hit) => (prefixes.length > 0 ? termsOf(hit) : []));
  const parts =
    spaces.length > 0 ? ranked.map(({ segment, doc }) => readParts(views[segment].segment, doc, loader)) : [];
  return loader.incomplete ? [] : keepApart(ranked, count, diversity, terms, parts);
}

/** What `diversify` does once it has read, for each hit, the terms that are compared and the parts. */
export function keepApart<Hit extends Pick<Weighed, 'weight'>>(
  ranked: readonly Hit[],
  count: number,
  { amount, spaces = [] }: Diversity,
  terms: readonly (readonly string[])[],
  parts: readonly Parameters<typeof vectorIn>[0][],
): Hit[] {
  const order: Hit[] = [];
  for (let from = 0; from < Math.min(count, ranked.length); from += DIVERSITY_WINDOW) {
    const window = <T>(all: readonly T[]): T[] => all.slice(from, from + DIVERSITY_WINDOW);
    const vectors = spaces.map((space) => window(parts).map((own) => vectorIn(own, space)));
    const measures = [byTerms(window(terms)), ...vectors.map(byVectors)];
    const likeness: Likeness = (a, b) => Math.max(...measures.map((measure) => measure(a, b)));
    order.push(...reorder(window(ranked), count - from, amount, likeness));
  }
  return order;
}

/**
 * Each hit that is placed costs every later one a share of its weight. The share grows with the cube of their likeness,
 * so hits that only have a subject in common lose next to nothing, and a third copy has lost twice.
 */
function reorder<Hit extends Pick<Weighed, 'weight'>>(
  hits: readonly Hit[],
  count: number,
  amount: number,
  likeness: Likeness,
): Hit[] {
  const top = hits[0].weight;
  const scores = hits.map(({ weight }) => (1 - amount) * Math.log(top > 0 ? Math.max(weight / top, 1e-9) : 1));
  const left = new Set(hits.keys());
  const placed: Hit[] = [];
  while (placed.length < count && left.size > 0) {
    const next = [...left].reduce((best, other) => (scores[other] > scores[best] ? other : best));
    left.delete(next);
    placed.push(hits[next]);
    for (const other of left) scores[other] += 2 * amount * Math.log(1 - MOST_LIKENESS * likeness(next, other) ** 3);
  }
  return placed;
}

/** The cosine of two sets of terms. */
function byTerms(terms: readonly (readonly string[])[]): Likeness {
  const sets = terms.map((own) => new Set(own));
  return (a, b) => {
    let shared = 0;
    for (const term of terms[b]) if (sets[a].has(term)) shared++;
    return shared && shared / Math.sqrt(sets[a].size * sets[b].size);
  };
}

/** Models differ in how close they put everything, so distance is measured against that of the hit farthest away. */
function byVectors(vectors: readonly (Float32Array | undefined)[]): Likeness {
  const known = new Map<number, number[]>();
  return (a, b) => {
    const own = vectors[a];
    if (!own || !vectors[b]) return 0;
    const squares = known.get(a) ?? vectors.map((other) => (other ? squaredDistance(own, other) : 0));
    known.set(a, squares);
    return squares[b] === 0 ? 1 : 1 - Math.sqrt(squares[b] / Math.max(...squares));
  };
}

function squaredDistance(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return sum;
}
