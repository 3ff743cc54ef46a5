import { afterAll, beforeAll, expect, test } from 'vitest';
import { QueryLimitError, ValueCountMatchSpy, type Database } from 'xapling/core';
import type { Random } from '../support/random.js';
import { describeWith } from '../support/requirements.js';
import { indexCorpus, licenceCorpus, SEED, SLOT } from './corpus.js';
import {
  boundsDifference,
  close,
  differences,
  enquire,
  rankingDifference,
  type Answer,
  type Search,
} from './engine.js';
import { subtrees, type Tree } from './tree.js';
import { EXACT_OPERATORS, TreeGenerator, type Operator } from './tree-generator.js';

/** Xapian weighs a wildcard's terms without the RSet and without the documents' numbers of unique terms. */
const WITHOUT_WILDCARDS = EXACT_OPERATORS.filter((op) => op !== 'wildcard');
/** docs/xapian.md lists how the others count towards a percentage. */
const PERCENT_OPERATORS = [
  ...(['and', 'or', 'or', 'xor', 'max', 'andNot', 'andMaybe', 'filter', 'scale', 'eliteSet'] as const),
  ...(['phrase', 'near', 'nothing'] as const),
];

describeWith('xapian', 'the matcher beside Xapian', () => {
  const corpus = licenceCorpus(SEED);
  const all = corpus.live.length;
  let db: Database;
  beforeAll(async () => void (db = await indexCorpus(corpus)));
  afterAll(() => db.close());

  const searches = (
    count: number,
    operators: readonly Operator[],
    options: (random: Random) => Partial<Search> = () => ({}),
    accept?: (term: string) => boolean,
  ): Search[] => {
    const trees = new TreeGenerator(corpus, SEED + count, operators, accept);
    return trees.random.array(count, () => ({ tree: trees.tree(), ...options(trees.random) }));
  };
  const unequal = (ours: unknown, theirs: unknown) =>
    JSON.stringify(ours) === JSON.stringify(theirs)
      ? undefined
      : `${ours}`.slice(0, 99) + ` is not ${theirs}`.slice(0, 99);

  /** Every match, and then a pruned page. */
  const sameRanking = async (search: Search, { hits }: Answer) => {
    const whole = await enquire(db, search).getMSet(0, all);
    const [first, size] = [hits.length % 3, 1 + (hits.length % 10)];
    const page = await enquire(db, search).getMSet(first, size);
    return (
      rankingDifference(whole, all, hits) ??
      rankingDifference(page, size, hits) ??
      boundsDifference(page, hits.length) ??
      (whole.maxPossible < whole.maxAttained * (1 - 1e-9) ? 'a weight is above maxPossible' : undefined)
    );
  };

  test('the index has several segments and deleted documents', async () => {
    expect((await db.statistics()).segments).toBeGreaterThan(2);
    expect(corpus.commits.flat().length).toBeGreaterThan(all + 50);
  });

  test('every operator matches the same documents, and counts hold', async () => {
    const found = await differences(
      corpus,
      searches(1200, [...EXACT_OPERATORS, 'synonym'], () => ({ weight: 'bm25' })),
      async (search, { hits }) => {
        const ids = [];
        for await (const { id } of enquire(db, search).matches()) ids.push(id);
        const checked = await enquire(db, search).getMSet(0, 3, { checkAtLeast: all });
        const { matchesLowerBound, matchesEstimated, matchesUpperBound } = checked;
        const matched = new Set(hits.map(([id]) => id));
        const some = await enquire(db, search).getMSet(0, 1, { checkAtLeast: 30 });
        return (
          unequal(
            ids,
            corpus.live.map(({ id }) => id).filter((id) => matched.has(id)),
          ) ??
          unequal(await enquire(db, search).count(), hits.length) ??
          unequal([matchesLowerBound, matchesEstimated, matchesUpperBound], [hits.length, hits.length, hits.length]) ??
          boundsDifference(await enquire(db, search).getMSet(0, 0), hits.length) ??
          boundsDifference(some, hits.length) ??
          (some.matchesLowerBound < Math.min(30, hits.length) ? 'fewer than checkAtLeast were counted' : undefined)
        );
      },
    );
    expect(found).toEqual([]);
  });

  test('BM25 gives the same weights, with and without pruning', async () => {
    expect(await differences(corpus, searches(1500, EXACT_OPERATORS), sameRanking)).toEqual([]);
  });

  test('so do the other schemes and parameters', async () => {
    const schemes = [
      ...['bm25 1.2 0 7 0.75 0', 'bm25 2 0 0 1 0.9', 'bm25 0.5 0 1 0 0.5'],
      ...['bm25+ 1 0 1 0.5 0.5 1', 'bm25+ 1.2 0 2 0.75 0.2 0.5', 'trad 1', 'trad 2.5', 'coord'],
      ...['ineb2 1', 'ineb2 0.4', 'inl2 1', 'inl2 7'],
    ];
    const weighted = searches(1000, EXACT_OPERATORS, (random) => ({ weight: random.pick(schemes) }));
    expect(await differences(corpus, weighted, sameRanking)).toEqual([]);
  });

  test('so does the per-document part, where terms are what matches', async () => {
    const operators = ['term', 'and', 'or', 'xor', 'max', 'andNot', 'andMaybe', 'filter', 'scale', 'wildcard'] as const;
    const weighted = searches(302, operators, (random) => ({
      weight: random.pick(['bm25 1 1.5 1 0.5 0.5', 'bm25 0.7 3 0 0 0', 'bm25+ 1.2 0.5 2 0.75 0.2 0.5']),
    }));
    expect(await differences(corpus, weighted, sameRanking)).toEqual([]);
  });

  test('so does each normalisation of TF-IDF', async () => {
    const weighted = searches(600, WITHOUT_WILDCARDS, (random) => ({
      weight: `tfidf ${random.pick([...'nbslL'])}${random.pick([...'ntfs'])}n`,
    }));
    expect(await differences(corpus, weighted, sameRanking)).toEqual([]);
  });

  test('so do the schemes that break down for common or boolean terms, on the other terms', async () => {
    const words = corpus.live.flatMap(({ words }) => words);
    const counts = new Map<string, number>();
    for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
    const schemes = [
      'tfidf npn',
      'tfidf Lpn',
      'ifb2 1',
      'ifb2 3',
      'pl2 1',
      'pl2 5',
      'dph',
      'bm25 0 0 1 0.5 0.5',
      'trad 0',
    ];
    const weighted = searches(
      500,
      ['term', 'and', 'or', 'or', 'andMaybe', 'andNot', 'max', 'scale'],
      (random) => ({ weight: random.pick(schemes) }),
      (word) => (counts.get(word) ?? all) < all / 20,
    );
    expect(await differences(corpus, weighted, sameRanking)).toEqual([]);
  });

  test('a synonym has the same wdf, which a scheme without term frequencies shows', async () => {
    const weighted = searches(300, ['synonym', 'synonym', 'wildcard', 'and', 'or', 'scale'], (random) => ({
      weight: random.pick(['tfidf nnn', 'tfidf lnn']),
    }));
    expect(await differences(corpus, weighted, sameRanking)).toEqual([]);
  });

  test('so has a synonym of subqueries, unless a term comes twice', async () => {
    const operators = ['and', 'or', 'xor', 'max', 'andNot', 'filter', 'scale', 'eliteSet'] as const;
    const trees = new TreeGenerator(corpus, SEED, operators);
    const distinct = trees.random
      .array(500, (): Tree => ({ op: 'synonym', children: [trees.tree(2), trees.tree(1)] }))
      .filter((tree) => {
        const terms = subtrees(tree).flatMap((node) => (node.op === 'term' ? node.term : []));
        return new Set(terms).size === terms.length;
      });
    expect(distinct.length).toBeGreaterThan(100);
    const weighted = distinct.map((tree) => ({ tree, weight: 'tfidf nnn' }));
    expect(await differences(corpus, weighted, sameRanking)).toEqual([]);
  });

  test('an RSet reweights terms alike', async () => {
    const weighted = searches(400, WITHOUT_WILDCARDS, (random) => ({
      weight: random.pick(['bm25', 'trad 1']),
      rset: random.sample(corpus.live, random.int(1, 30)).map(({ id }) => id),
    }));
    expect(await differences(corpus, weighted, sameRanking)).toEqual([]);
  });

  const samePercentages = async (search: Search, { hits }: Answer) => {
    const { items } = await enquire(db, search).getMSet(0, 20);
    // The best document sets the scale, and rounding decides which of two equals that is.
    if (items.length > 1 && items[0].id !== hits[0][0] && close(items[0].weight, items[1].weight)) return undefined;
    return unequal(
      items.map(({ percent }) => percent),
      hits.slice(0, 20).map(([, , percent]) => percent),
    );
  };

  test('percentages agree', async () => {
    // When one operand of a MAX is left, Xapian counts that one's parts instead of the MAX.
    const compoundMax = (node: Tree) => node.op === 'max' && node.children.some(({ op }) => op !== 'term');
    const plain = searches(1001, PERCENT_OPERATORS).filter(({ tree }) => !subtrees(tree).some(compoundMax));
    expect(await differences(corpus, plain, samePercentages)).toEqual([]);
  });

  test('so do those of ranges, sources, synonyms and wildcards outside filters', async () => {
    // Under AND_MAYBE, Xapian can count a range that does not match.
    const operators = ['and', 'or', 'or', 'synonym', 'wildcard', 'valueRange', 'valueWeight'] as const;
    const mixed = searches(500, operators, () => ({ weight: 'tfidf nnn' })).filter(
      // Xapian takes a range over all values for a match-all, and counts each term of a wildcard under MAX.
      ({ tree }) => !/"combiner":"max"|"begin":(-|0,|"a")/.test(JSON.stringify(tree)),
    );
    expect(await differences(corpus, mixed, samePercentages)).toEqual([]);
  });

  // Sums of whole numbers are exact in any order, so ties are the same ties and the order must be the very same.
  const WHOLE = ['and', 'or', 'or', 'xor', 'max', 'andNot', 'andMaybe', 'filter', 'phrase', 'valueGe', 'all'] as const;
  const order = (random: Random): Partial<Search> => ({
    weight: random.pick(['tfidf nnn', 'coord', 'bool']),
    documentOrder: random.pick(['ascending', 'descending']),
    sort: random.chance(0.75)
      ? {
          by: random.pick(['value', 'valueThenRelevance', 'relevanceThenValue']),
          // Xapian puts a document without a value first in ascending order, where we put it last.
          ...random.pick([
            { slot: random.pick([SLOT.number, SLOT.word]), descending: true },
            { slot: random.pick([SLOT.licence, SLOT.initial]), descending: random.chance(0.3) },
          ]),
        }
      : undefined,
  });
  const sameOrder = async (search: Search, { hits }: Answer) => {
    const ids = hits.map(([id]) => id);
    const whole = await enquire(db, search).getMSet(0, all);
    const page = await enquire(db, search).getMSet(2, 5);
    const checked = await enquire(db, search).getMSet(0, 2, { checkAtLeast: all });
    return (
      unequal(
        whole.items.map(({ id }) => id),
        ids,
      ) ??
      unequal(
        page.items.map(({ id }) => id),
        ids.slice(2, 7),
      ) ??
      boundsDifference(page, hits.length) ??
      unequal(checked.matchesEstimated, hits.length)
    );
  };

  test('sorting and document order agree', async () => {
    expect(await differences(corpus, searches(601, WHOLE, order), sameOrder)).toEqual([]);
  });

  test('collapsing keeps the same documents', async () => {
    const collapsed = searches(602, WHOLE, (random) => ({
      ...order(random),
      collapse: { slot: random.pick([SLOT.word, SLOT.licence, SLOT.initial]), max: random.pick([1, 1, 2, 3]) },
    }));
    expect(await differences(corpus, collapsed, sameOrder)).toEqual([]);
  });

  test('cut-offs keep the same documents', async () => {
    // Under AND_MAYBE, Xapian's cut-off can lose a document that it otherwise weighs above the cut.
    const cut = searches(603, ['and', 'or', 'or', 'andNot', 'filter', 'scale', 'phrase'], (random) =>
      random.chance(0.5) ? { percentCutoff: random.int(1, 90) } : { weightCutoff: random.next() * 5 },
    );
    expect(await differences(corpus, cut, sameRanking)).toEqual([]);
  });

  test('a spy counts the same values', async () => {
    const spied = searches(301, EXACT_OPERATORS, (random) => ({ countSlot: random.pick(Object.values(SLOT)) }));
    const found = await differences(corpus, spied, async (search, { counts }) => {
      const spy = new ValueCountMatchSpy(search.countSlot!);
      await enquire(db, search, { spies: [spy] }).getMSet(0, 5);
      const tally = spy.tally();
      return unequal(
        tally.values.map((value, i) => [value, tally.counts[i]]),
        counts,
      );
    });
    expect(found).toEqual([]);
  });

  test('a wildcard past its limit is refused, or keeps the most frequent terms', async () => {
    const frequencies = new Map<string, number>();
    for await (const { term, termFrequency } of db.allTerms()) frequencies.set(term, termFrequency);
    const limited = [...new Set([...frequencies.keys()].map((term) => term.slice(0, 2).toLowerCase()))].flatMap(
      (pattern) => {
        const ranked = [...frequencies].filter(([term]) => term.startsWith(pattern)).sort((a, b) => b[1] - a[1]);
        // Neither engine says which of two equally frequent terms it keeps.
        const tied = ranked.length > 3 && ranked[2][1] === ranked[3][1];
        return (tied ? (['error'] as const) : (['error', 'mostFrequent'] as const)).map((onLimit): Search => ({
          tree: { op: 'wildcard', pattern, limit: 3, onLimit, combiner: 'or' },
        }));
      },
    );
    const found = await differences(corpus, limited, async (search, answer) => {
      if (!answer.refused) return sameRanking(search, answer);
      await expect(enquire(db, search).getMSet(0, 1)).rejects.toThrow(QueryLimitError);
      return undefined;
    });
    expect(found).toEqual([]);
  });
});
