import { expect, test } from 'vitest';
import { Enquire, ExpandDecider, Query, RSet } from 'xapling/core';
import { Random } from '../support/random.js';
import { describeWith } from '../support/requirements.js';
import { indexCorpus, licenceCorpus } from './corpus.js';
import { askEngine, close } from './engine.js';

describeWith('xapian', 'the ESet beside Xapian', () => {
  test.each(['trad', 'bo1'] as const)('%s suggests the same terms with the same weights', async (scheme) => {
    const corpus = licenceCorpus(2);
    const random = new Random(2);
    const questions = random.array(200, () => {
      const relevant = random.sample(corpus.live, random.pick([1, 2, 3, 5, 12]));
      return {
        scheme,
        rset: relevant.map(({ id }) => id),
        terms: random.sample(relevant[0].words, 3),
        k: random.pick([1, 1, 0, 2.5]),
        includeQueryTerms: random.chance(0.5),
        minWeight: random.pick([0, 0, 3, -100]),
        // Xapian's Bo1 gives a boolean term an infinite weight, so a prefix keeps those out.
        prefix: random.pick(scheme === 'bo1' ? [...'actps'] : ['', '', '', 'c', 'K']),
      };
    });
    const answers = askEngine<[string, number][]>(corpus, 'expand', questions);
    expect(answers.flat().length).toBeGreaterThan(1000);

    await using db = await indexCorpus(corpus);
    for (const [i, { rset, terms, prefix, ...options }] of questions.entries()) {
      const expand = (size: number) =>
        new Enquire(db, Query.or(terms)).getESet(size, new RSet(rset), {
          ...options,
          decider: ExpandDecider.withPrefix(prefix),
        });
      const { items } = await expand(Infinity);
      const weights = new Map(answers[i]);
      expect(items.map(({ term }) => term).sort()).toEqual([...weights.keys()].sort());
      const wrong = items.filter(
        ({ term, weight }, rank) => !close(weight, weights.get(term)!) || !close(weight, answers[i][rank][1]),
      );
      expect(wrong).toEqual([]);
      expect((await expand(5)).items).toEqual(items.slice(0, 5));
    }
  });
});
