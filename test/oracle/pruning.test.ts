import { expect, test } from 'vitest';
import { describeWith } from '../support/requirements.js';
import { indexCorpus, licenceCorpus, SEED } from './corpus.js';
import { boundsDifference, close, differences, enquire } from './engine.js';
import { EXACT_OPERATORS, TreeGenerator } from './tree-generator.js';

describeWith('xapian', 'an index too large to be counted in full, beside Xapian', () => {
  test('pruning finds the best weights, the bounds hold, and check-at-least makes the estimate exact', async () => {
    const corpus = licenceCorpus(SEED, [/\n\s*\n/, /\n/, /[.;]/, /,/]);
    await using db = await indexCorpus(corpus);
    const trees = new TreeGenerator(corpus, SEED, EXACT_OPERATORS);
    const searches = trees.random.array(1000, () => ({
      tree: trees.tree(),
      weight: trees.random.pick(['bm25', 'bm25', 'ineb2 1', 'bm25+', 'tfidf ltn']),
      top: trees.random.pick([1, 10, 10, 30]),
    }));

    let estimated = 0;
    const found = await differences(corpus, searches, async (search, { hits, count }) => {
      const best = await enquire(db, search).getMSet(0, search.top!);
      const weights = best.items.map(({ weight }) => weight);
      if (weights.length !== hits.length || !hits.every(([, weight], i) => close(weight, weights[i]))) {
        return `the best weights are ${weights}, not ${hits.map(([, weight]) => weight)}`;
      }
      if (best.matchesLowerBound < best.matchesUpperBound) estimated++;
      for (const checkAtLeast of [0, 200, count, Infinity]) {
        const mset = await enquire(db, search).getMSet(0, count % 3, { checkAtLeast });
        const wrong = boundsDifference(mset, count);
        if (wrong) return wrong;
        if (mset.matchesLowerBound < Math.min(count, checkAtLeast)) return `fewer than ${checkAtLeast} were counted`;
        if (checkAtLeast > 0 && checkAtLeast >= count && mset.matchesUpperBound !== count) {
          return `the count is not exact under checkAtLeast ${checkAtLeast}`;
        }
      }
      return boundsDifference(best, count);
    });
    expect(found).toEqual([]);
    expect(estimated).toBeGreaterThan(100);
  });
});
