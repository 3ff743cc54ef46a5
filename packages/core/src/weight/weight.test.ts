import { expect, test } from 'vitest';
import { Random } from '../../../../test/support/random.js';
import { Registry } from './index.js';

const SCHEMES = [
  ...[
    'bm25',
    'bm25 0 1 0 1 0',
    'bm25+',
    'trad',
    'trad 0',
    'bool',
    'coord',
    'dph',
    'pl2',
    'pl2 9',
    'inb2',
    'ineb2',
    'ifb2',
    'inl2',
  ],
  ...[...'nbslL'].flatMap((wdf) => [...'ntpfs'].map((idf) => `tfidf ${wdf}${idf}n`)),
];

test.each(SCHEMES)('%s stays between 0 and its bound, even for tiny indexes, empty documents and fractions', (name) => {
  const scheme = new Registry().weight(name);
  const random = new Random(1);
  for (let round = 0; round < 200; round++) {
    const unit = random.pick([1, 1, 0.1, 5]);
    const documents = random.array(random.pick([1, 2, 3, 40]), () => {
      const wdf = random.pick([0, 1, 1, 2, 90]) * unit;
      return { wdf, length: wdf + random.pick([0, 0, 1, 20, 5000]) * unit };
    });
    const having = documents.slice(0, random.int(1, documents.length));
    const lengths = documents.map(({ length }) => length);
    const rsetSize = random.int(0, 1);
    const statistics = {
      documentCount: documents.length,
      averageLength: lengths.reduce((a, b) => a + b) / lengths.length,
      lengthLowerBound: Math.min(...lengths),
      lengthUpperBound: Math.max(...lengths),
      termFrequency: having.length,
      collectionFrequency: having.reduce((sum, { wdf }) => sum + wdf, 0),
      wdfUpperBound: Math.max(...having.map(({ wdf }) => wdf)),
      wqf: random.int(0, 2),
      queryLength: 3,
      rsetSize,
      relevantFrequency: random.int(0, rsetSize),
    };
    const term = scheme.termScorer(statistics);
    const extra = scheme.documentScorer?.(statistics);
    const within = (weight: number, bound: number) => weight >= 0 && weight <= bound && bound < Infinity;
    const wrong = having.filter(
      ({ wdf, length }) =>
        !within(term.weight(wdf, length, Math.min(2, length)), term.maxWeight) ||
        (extra && !within(extra.weight(length, 1), extra.maxWeight)),
    );
    expect(wrong, JSON.stringify(statistics)).toEqual([]);
  }
});

test('InB2, which Xapian lacks, follows its formula', () => {
  const statistics = { documentCount: 35, termFrequency: 4, collectionFrequency: 7, averageLength: 30, wqf: 1 };
  // The after-effect is 8/4, the information log2(36/4.5) = 3, and the corrected wdf 2 × log2(1 + 30/10) = 4.
  expect(
    new Registry()
      .weight('inb2')
      .termScorer(statistics as never)
      .weight(2, 10, 0),
  ).toBeCloseTo(2 * 3 * (4 / 5), 12);
});
