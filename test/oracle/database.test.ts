import { expect, test } from 'vitest';
import type { DocumentTerm, Value } from 'xapling/core';
import { Random } from '../support/random.js';
import { describeWith } from '../support/requirements.js';
import { indexCorpus, licenceCorpus, SLOT } from './corpus.js';
import { askEngine } from './engine.js';

interface Contents {
  documentCount: number;
  totalLength: number;
  averageLength: number;
  terms: [term: string, termFrequency: number, collectionFrequency: number][];
  postings: [id: number, wdf: number][][];
  documents: { length: number; terms: DocumentTerm[] }[];
  values: { frequency: number; lowest: Value; highest: Value }[];
}

describeWith('xapian', 'the database beside Xapian', () => {
  test('statistics, term lists and posting lists are the same after deletions and replacements', async () => {
    const corpus = licenceCorpus(3);
    const random = new Random(3);
    const sample = random.sample(corpus.live, 60);
    const terms = [...sample.map(({ words }) => random.pick(words)), sample[0].label, 'nowhere'];
    const ids = sample.map(({ id }) => id);
    const slots = Object.values(SLOT);
    const [theirs] = askEngine<Contents>(corpus, 'contents', [{ terms, ids, slots }]);
    await using db = await indexCorpus(corpus);

    const statistics = await db.statistics();
    const { documentCount, totalLength, averageLength } = theirs;
    expect(statistics).toMatchObject({ documentCount, totalLength, averageLength });
    const lengths = corpus.live.map(({ words }) => words.length);
    expect(statistics.lengthLowerBound).toBeLessThanOrEqual(Math.min(...lengths));
    expect(statistics.lengthUpperBound).toBeGreaterThanOrEqual(Math.max(...lengths));

    for (const prefix of ['', 'co', 'K', 'zzz']) {
      const found = [];
      for await (const { term, termFrequency } of db.allTerms(prefix)) {
        found.push([term, termFrequency, await db.collectionFrequency(term)]);
      }
      expect(found).toEqual(theirs.terms.filter(([term]) => term.startsWith(prefix)));
    }
    for (const [i, term] of terms.entries()) {
      const found = [];
      for await (const { id, wdf } of db.postingList(term)) found.push([id, wdf]);
      expect(found).toEqual(theirs.postings[i]);
      expect(await db.termFrequency(term)).toBe(found.length);
    }
    for (const [i, id] of ids.entries()) {
      const { length, terms } = theirs.documents[i];
      expect(await db.documentLength(id)).toBe(length);
      expect((await db.getDocument(id)).termList()).toEqual(terms);
      expect(await db.termList(id)).toEqual(terms.map(({ term, wdf }) => ({ term, wdf })));
    }
    for (const [i, slot] of slots.entries()) {
      const { frequency, lowest, highest } = theirs.values[i];
      expect(await db.valueStatistics(slot)).toEqual({ frequency, lowerBound: lowest, upperBound: highest });
    }
  });
});
