import { defineSchema } from 'xapling';
import { Random } from '../../test/support/random.js';
import { median } from '../harness/statistics.js';
import { openIndex } from './indexes.js';
import { timeQueries } from './timing.js';

const [SIZE, DEPTH] = [100_000, 90_000];

const OFFER = defineSchema({ name: 'offer', fields: { price: { type: 'number', SORTABLE: true } } });

/** Times the first page of a sort by price, and a deep one that is reached by a cursor and by an offset. */
export async function comparePages(): Promise<void> {
  const random = new Random(1);
  await using conn = await openIndex('offers', OFFER, () =>
    random.array(SIZE, (id) => ({ id, price: random.int(100, 50_000) / 100 })),
  );
  const search = (start: object): ReturnType<typeof conn.search> =>
    conn.search(conn.queryAll(), { sortBy: 'price', ...start });
  const { next } = await search({ offset: DEPTH - 10 });
  console.log('\n| Page of ten | ms |\n| --- | --- |');
  for (const [label, start] of Object.entries({ First: {}, Cursor: { after: next }, Offset: { offset: DEPTH } })) {
    const pages = new Array<object>(30).fill(start);
    const { batches } = await timeQueries(pages, async (one) => (await search(one)).hits.length, {
      warmUp: 500,
      batch: 1,
    });
    console.log(`| ${label} | ${(median(batches) / 1000).toFixed(2)} |`);
  }
}
