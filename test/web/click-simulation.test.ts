// Every click here is simulated. The figures that docs/click-feedback.md quotes are the ones that this file prints.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import type { DocumentId } from 'xapling';
import { ClickModel, type Session } from 'xapling/web';
import { Random } from '../support/random.js';
import { describeWith, sharedData } from '../support/requirements.js';
import { indexOf } from './shop.js';

interface Appeal {
  attractiveness: number;
  satisfaction: number;
}

type User = (random: Random, appeals: Appeal[]) => number[];

/** Neither is the model that is fitted, which takes it that nobody gives up. */
const USERS: Record<string, User> = {
  'reads down, and gives up at each result one time in ten': (random, appeals) => {
    let isReading = true;
    return appeals.map(({ attractiveness, satisfaction }) => {
      const clicks = isReading && random.chance(attractiveness);
      isReading &&= !(clicks && random.chance(satisfaction)) && random.chance(0.9);
      return Number(clicks);
    });
  },
  'looks at the result in place n one time in n': (random, appeals) =>
    appeals.map(({ attractiveness }, rank) => Number(random.chance(attractiveness / (rank + 1)))),
};

function session(text: string, ids: readonly DocumentId[], clicks: readonly number[]): Session {
  return {
    queryId: '',
    text,
    time: new Date(0),
    scope: '',
    results: ids.map((id, rank) => ({ id, rank, clicks: clicks[rank] })),
  };
}

test('the estimates are the counts of the simplified model, with a uniform prior', async () => {
  const clicks = [
    [0, 1, 0, 0],
    [2, 0, 1, 0],
    [0, 0, 0, 0],
    [1, 0, 0, 0],
  ];
  const model = await ClickModel.fit(
    clicks.map((row, i) => session(i ? 'Oak  table' : 'oak table', ['a', 'b', 'c', 'd'], row)),
  );
  expect(model.estimates(' OAK table')).toEqual([
    { id: 'c', views: 1, attractiveness: 2 / 3, satisfaction: 2 / 3, relevance: 4 / 9 },
    { id: 'b', views: 2, attractiveness: 2 / 4, satisfaction: 2 / 3, relevance: 1 / 3 },
    { id: 'a', views: 3, attractiveness: 3 / 5, satisfaction: 2 / 4, relevance: 0.3 },
  ]);
  expect(model.estimates('oak')).toEqual([]);
});

test('the boost adds the relevance, and the prior to what nobody has read', async () => {
  await using conn = await indexOf(
    { name: 'x', fields: { text: { INDEX_FREETEXT: true } } },
    [0, 1, 2].map((id) => ({ id, text: 'oak' })),
  );
  const model = await ClickModel.fit([session('oak', [0, 1, 2], [0, 1, 0])]);
  const { hits } = await conn.search(conn.queryAdjust(conn.queryAll(), model.boost('oak', { weight: 36 })));
  expect(hits.map(({ id, weight }) => [id, weight])).toEqual([
    [1, 16],
    [2, 9],
    [0, 6],
  ]);
});

test('simulated clicks: the model corrects for position, where the click rate does not', async () => {
  const random = new Random(1);
  const user = Object.values(USERS)[0];
  const right = { model: 0, clicks: 0 };
  const ids = [...Array(10).keys()];
  let pairs = 0;
  for (let query = 0; query < 100; query++) {
    const appeals = ids.map(() => ({
      attractiveness: 0.1 + 0.8 * random.next(),
      satisfaction: 0.1 + 0.8 * random.next(),
    }));
    const sessions = Array.from({ length: 1000 }, () => session('q', ids, user(random, appeals)));
    const estimates = new Map(
      (await ClickModel.fit(sessions)).estimates('q').map(({ id, relevance }) => [id, relevance]),
    );
    const truth = appeals.map(({ attractiveness, satisfaction }) => attractiveness * satisfaction);
    const clicks = ids.map((id) => sessions.filter(({ results }) => results[id].clicks > 0).length);
    for (const low of ids) {
      for (const high of ids.slice(0, low)) {
        // The pairs that the ranking has the wrong way round, which are the ones that feedback is for.
        if (truth[low] <= truth[high]) continue;
        pairs++;
        if ((estimates.get(low) ?? 0.25) > (estimates.get(high) ?? 0.25)) right.model++;
        if (clicks[low] > clicks[high]) right.clicks++;
      }
    }
  }
  console.info(
    `Simulated: of ${pairs} pairs in the wrong order, the model turns ${right.model} and click counts ${right.clicks}.`,
  );
  expect(right.model / pairs).toBeGreaterThan(0.8);
  expect(right.clicks / pairs).toBeLessThan(0.3);
});

describeWith('shared', 'simulated clicks on the Cranfield collection', () => {
  const { documents, queries } = JSON.parse(gunzipSync(readFileSync(sharedData('cranfield.json.gz'))).toString()) as {
    documents: object[];
    queries: { text: string; relevant: DocumentId[] }[];
  };
  const gain = (hits: boolean[]) =>
    hits.slice(0, 10).reduce((sum, hit, rank) => sum + Number(hit) / Math.log2(rank + 2), 0);
  const ndcg = (ids: DocumentId[], relevant: DocumentId[]) =>
    gain(ids.map((id) => relevant.includes(id))) / gain(relevant.map(() => true));

  test.each(Object.entries(USERS))('improve the ranking, from a user who %s', async (name, user) => {
    const text = { INDEX_FREETEXT: { language: 'en' } };
    await using conn = await indexOf({ name: 'cranfield', fields: { title: text, body: text } }, documents);
    const random = new Random(1);
    const sums = { before: 0, 'click counts': 0, model: 0, best: 0 };
    for (const { text, relevant } of queries) {
      const query = conn.queryParse(text.replace(/\W+/g, ' '), { defaultOp: 'or' });
      const top = async (ranked = query) =>
        (await conn.search(ranked, { limit: 20, select: [] })).hits.map(({ id }) => id);
      const shown = await top();
      const appeals = shown.map((id) =>
        relevant.includes(id) ? { attractiveness: 0.7, satisfaction: 0.6 } : { attractiveness: 0.2, satisfaction: 0.1 },
      );
      const sessions = Array.from({ length: 100 }, () => session(text, shown, user(random, appeals)));
      const clicks = (id: DocumentId) => sessions.filter(({ results }) => results[shown.indexOf(id)].clicks > 0).length;
      const model = await ClickModel.fit(sessions);
      sums.before += ndcg(shown, relevant);
      sums['click counts'] += ndcg(
        shown.toSorted((a, b) => clicks(b) - clicks(a)),
        relevant,
      );
      sums.model += ndcg(await top(conn.queryAdjust(query, model.boost(text))), relevant);
      sums.best += ndcg(
        shown.toSorted((a, b) => +relevant.includes(b) - +relevant.includes(a)),
        relevant,
      );
    }
    const figures = Object.entries(sums).map(([key, sum]) => `${key} ${(sum / queries.length).toFixed(3)}`);
    console.info(`Simulated user who ${name}. nDCG@10: ${figures.join(', ')}.`);
    expect(sums.model).toBeGreaterThan(sums.before * 1.15);
    // The model takes it that everything above a click was read. For the user who skips, plain counts do better.
    expect(sums.model > sums['click counts']).toBe(name.startsWith('reads down'));
  });
});
