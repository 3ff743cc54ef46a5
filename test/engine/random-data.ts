import { Document, Query, ValueWeightPostingSource, type DocumentId, type DocumentPatch } from 'xapling/core';
import type { Random } from '../support/random.js';
import type { PlainDocument } from './brute-force.js';

const WORDS = Array.from({ length: 150 }, (_, i) => `w${i.toString(6)}`);
const LABELS = ['Lred', 'Lgreen', 'Lblue', 'Lrare', 'L\u{1F600}', 'L\ud800'];
const NAMES = ['ash', 'Ash', 'birch', 'cedar', 'élm', 'fir', '', '__proto__'];

function someLabels(random: Random): string[] {
  return [...new Set(random.array(random.int(0, 2), () => random.zipf(LABELS)))];
}

function someTags(random: Random): string[] {
  return random.sample(NAMES, random.int(0, 3)).sort();
}

export function randomDocument(random: Random, id: DocumentId): PlainDocument {
  const words = random.array(random.chance(0.03) ? random.int(0, 60) : random.int(1, 10), () => random.zipf(WORDS));
  const maybe = <T>(value: T): T[] => (random.chance(0.85) ? [value] : []);
  const values = {
    price: maybe(random.int(-20, 200) / 2),
    name: maybe(random.zipf(NAMES)),
    tags: someTags(random),
    boost: maybe(random.int(0, 40) / 8),
    head: maybe(random.int(1, 4)),
    body: [words.length],
  };
  return {
    id,
    words,
    labels: someLabels(random),
    values,
    data: random.chance(0.8) ? `${id} ${words.join(' ')} é` : '',
  };
}

export function toDocument({ words, labels, values, data }: PlainDocument): Document {
  const document = new Document().addWords({ prefix: '', words, positions: words.map((_, i) => i + 1), wdf: 1 });
  for (const label of labels) document.addBooleanTerm(label);
  for (const [slot, list] of Object.entries(values)) document.setValue(slot, list);
  document.data = data;
  return document;
}

/** New labels and tags, as the engine's patch and as a change to the plain document. */
export function randomPatch(random: Random): [DocumentPatch, (old: PlainDocument) => PlainDocument] {
  const [labels, tags] = [someLabels(random), someTags(random)];
  const terms = [{ prefix: 'L', words: labels.map((label) => label.slice(1)) }];
  if (random.chance(0.3)) return [{ terms }, (old) => ({ ...old, labels })];
  return [
    { terms, values: [{ slot: 'tags', values: tags }] },
    (old) => ({ ...old, labels, values: { ...old.values, tags } }),
  ];
}

function randomWord(random: Random): Query {
  const word = (): string => (random.chance(0.7) ? random.zipf(WORDS) : random.pick([...WORDS, 'absent']));
  if (random.chance(0.8)) return Query.term(word(), { wqf: random.chance(0.1) ? 2 : 1 });
  if (random.chance(0.3)) return Query.synonym([word(), word(), word()]);
  if (random.chance(0.3)) return Query.wildcard(`w${random.int(1, 5)}${random.int(0, 5)}`);
  const lengths = [
    { slot: 'head', factor: 2.5 },
    { slot: 'body', factor: 1 },
  ].slice(random.int(0, 1));
  return Query.blend(
    [
      { term: word(), factor: 2.5 },
      { term: word(), factor: 1 },
    ],
    { lengths },
  );
}

function randomLeaf(random: Random): Query {
  if (random.chance(0.7)) return randomWord(random);
  const words = (): Query[] =>
    random.array(random.int(2, 3), () => (random.chance(0.9) ? randomWord(random) : Query.or(['w1', 'w2'])));
  const end = (): number | null => (random.chance(0.2) ? null : random.int(-15, 110));
  return random.pick([
    () => Query.phrase(words(), { window: random.pick([0, 0, 5]) }),
    () => Query.near(words(), { window: random.int(0, 6) }),
    () => Query.valueRange('price', end(), end(), { excludeBegin: random.chance(0.3), excludeEnd: random.chance(0.3) }),
    () => Query.valueRange('tags', random.pick(NAMES), random.pick(NAMES)),
    () => Query.term(random.pick(LABELS)),
    () => Query.source(new ValueWeightPostingSource('boost')),
    () => Query.ids(random.array(20, () => random.int(0, 300))),
    () => Query.matchAll(),
  ])();
}

export function randomQuery(random: Random, depth: number): Query {
  if (depth === 0 || random.chance(0.1)) return randomLeaf(random);
  const one = (): Query => randomQuery(random, depth - 1);
  const some = (): Query[] => random.array(random.int(2, depth === 1 && random.chance(0.2) ? 12 : 4), one);
  return random.pick([
    () => Query.or(some()),
    () => Query.or(some()),
    () => Query.or(some()),
    () => Query.and(some().slice(0, 3)),
    () => Query.and([one(), one()]),
    () => Query.andMaybe(one(), one()),
    () => Query.andNot(one(), one()),
    () => Query.filter(one(), one()),
    () => Query.xor(some()),
    () => Query.max(some()),
    () => Query.scale(one(), random.pick([0, 0.001, 0.5, 3])),
  ])();
}
