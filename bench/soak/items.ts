// What the soak writes, and the comparison of an index with the plain map that models it.
import { deepStrictEqual } from 'node:assert';
import type { SearchConnection } from 'xapling';
import type { Random } from '../../test/support/random.js';

export interface Item {
  id: number;
  text: string;
  section: string;
  stock: number;
}

/** What an index should hold, by id. */
export type Model = Map<number, Item>;

/** Words of letters only, so that each is one term. */
export const WORDS = Array.from(
  { length: 400 },
  (_, n) => `w${[...String(n)].map((digit) => 'abcdefghij'[Number(digit)]).join('')}`,
);
export const SECTIONS = ['tools', 'garden', 'kitchen', 'toys', 'books'];

export const ITEM_FIELDS = {
  text: { INDEX_FREETEXT: true },
  section: { FACET: true },
  stock: { type: 'number', SORTABLE: true },
} as const;

export function randomItem(random: Random, id: number): Item {
  const text = random.array(random.int(5, 60), () => random.zipf(WORDS)).join(' ');
  return { id, text, section: random.pick(SECTIONS), stock: random.int(0, 500) };
}

/** Throws unless the newest revision has the model's entities, and finds each by every word and section it has. */
export async function expectModel(conn: SearchConnection<Item>, model: Model): Promise<void> {
  await conn.reopen();
  const items = [...model.values()].sort((a, b) => a.id - b.id);
  const idsOf = (some: readonly { id: unknown }[]): number[] => some.map(({ id }) => Number(id)).sort((a, b) => a - b);
  const all = { limit: items.length + 1 };
  const { hits } = await conn.search(conn.queryAll(), all);
  deepStrictEqual(
    hits.map(({ entity }) => ({ ...entity })).sort((a, b) => a.id - b.id),
    items,
  );
  const words = items.map(({ text }) => new Set(text.split(' ')));
  for (const word of WORDS) {
    const found = await conn.search(conn.queryParse(word), all);
    deepStrictEqual(
      idsOf(found.hits),
      idsOf(items.filter((_, i) => words[i].has(word))),
      `The hits of ${word} differ.`,
    );
  }
  for (const section of SECTIONS) {
    const found = await conn.search(conn.queryField('section', section), all);
    deepStrictEqual(
      idsOf(found.hits),
      idsOf(items.filter((item) => item.section === section)),
      `The hits of ${section} differ.`,
    );
  }
}
