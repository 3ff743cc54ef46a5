import { describe, expect, onTestFinished, test } from 'vitest';
import type { Query } from 'xapling/core';
import { defineSchema, IndexerConnection } from '../index.js';

async function open(texts: readonly (readonly [title: string, body: string])[], options = {}) {
  const schema = defineSchema({
    name: 'note',
    id: 'id',
    fields: {
      title: { INDEX_FREETEXT: { language: 'en', ...options } },
      body: { INDEX_FREETEXT: { language: 'en' } },
    },
  });
  const indexer = await IndexerConnection.open(':memory:', schema);
  await indexer.addAll(texts.map(([title, body], id) => ({ id, title, body })));
  await indexer.flush();
  const conn = await indexer.searcher();
  onTestFinished(async () => void (await Promise.all([conn.close(), indexer.close()])));
  const hits = async (query: Query) => (await conn.search(query)).hits;
  return {
    conn,
    hits,
    any: async (text: string) => (await hits(conn.queryParse(text, { defaultOp: 'or' }))).map(({ id }) => id),
    like: async (id: number) => (await hits(conn.querySimilar([id], { excludeSources: true }))).map(({ id }) => id),
  };
}

describe.each([1, 5, 20])('the default ranking of a tiny index, with titles of weight %d', (weight) => {
  test('a word in every document still ranks them, by wdf and then by brevity', async () => {
    const { conn, hits } = await open(
      [
        ['a', 'oak ash elm fir yew'],
        ['b', 'oak ash'],
        ['c', 'oak oak'],
      ],
      { weight },
    );
    const found = await hits(conn.queryParse('oak'));
    expect(found.map(({ id }) => id)).toEqual([2, 1, 0]);
    expect(found.every((hit) => hit.weight > 0)).toBe(true);
  });

  test('both words beat one, and the rare word beats the common one', async () => {
    const titles = ['oak bench', 'oak chair', 'oak shelf', 'pine table', 'oak table'];
    const { any } = await open(
      titles.map((title) => [title, 'solid wood']),
      { weight },
    );
    expect(await any('oak table')).toEqual([4, 3, 0, 1, 2]);
  });

  test('a word in the title is worth at least as much as in the body', async () => {
    const { any } = await open(
      [
        ['oak', 'ash'],
        ['ash', 'oak'],
        ['elm', 'fir'],
      ],
      { weight },
    );
    expect(await any('oak')).toEqual([0, 1]);
  });

  test('similar documents are found, and common words do not make them so', async () => {
    const { like } = await open(
      [
        ['Dragons', 'The dragon guards the gold in the mountain'],
        ['Bread', 'The baker is in the kitchen'],
        ['Mining', 'Gold from the river'],
        ['A dragon', 'Dragons sleep on gold'],
      ],
      { weight },
    );
    expect(await like(0)).toEqual([3, 2]);
    expect(
      await (
        await open(
          [
            ['a', 'oak'],
            ['b', 'oak'],
          ],
          { weight },
        )
      ).like(0),
    ).toEqual([1]);
  });
});

test("a question's common words count for less than its subject, but still match", async () => {
  const { any } = await open([
    ['', 'what now'],
    ['', 'oak table'],
    ['', 'oak chair'],
    ['', 'elm'],
    ['', 'fir'],
  ]);
  expect(await any('what oak')).toEqual([1, 2, 0]);
  expect(await any('WHAT oak')).toEqual([0, 1, 2]);
});

test('a repeated word counts each time, under any scheme', async () => {
  const { conn } = await open([
    ['', 'oak table'],
    ['', 'elm'],
  ]);
  for (const weighting of [undefined, 'bm25']) {
    const weigh = async (text: string) => (await conn.search(conn.queryParse(text), { weighting })).hits[0].weight;
    expect(await weigh('oak Oak')).toBeCloseTo(2 * (await weigh('oak')), 12);
  }
});
