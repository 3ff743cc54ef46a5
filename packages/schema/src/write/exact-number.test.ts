import { expect, test } from 'vitest';
import { defineSchema, IndexerConnection } from 'xapling';
import { exactNumber } from './exact-number.js';

test.each([
  ['9.50', 9.5],
  ['0.000', 0],
  ['-012.3400', -12.34],
  ['1200', 1200],
  ['1.2e-7', 0.00000012],
  ['0.1000000000000000000000', 0.1],
  ['9007199254740991', Number.MAX_SAFE_INTEGER],
  ['9007199254740993', undefined],
  ['0.12345678901234567890', undefined],
  ['1e-400', undefined],
  ['1e400', undefined],
])('%s is exactly %s', (text, number) => {
  expect(exactNumber(text)).toBe(number);
});

const Book = defineSchema({
  name: 'book',
  id: 'id',
  fields: { price: { type: 'number', SORTABLE: true }, 'author.name': { INDEX_FREETEXT: true } },
});
const decimal = (text: string) => ({ toFixed: () => text, toString: () => text });

test('a bigint or a decimal object is a number where that loses nothing, and a string is not', async () => {
  await using indexer = await IndexerConnection.open(':memory:', Book);
  expect(await indexer.add({ id: 1n, price: decimal('9.50') } as never)).toBe(1);
  expect(await indexer.add({ id: 2n ** 60n, price: 12n } as never)).toBe('1152921504606846976');
  expect(await indexer.getDocument(1)).toEqual({ id: 1, price: 9.5 });
  expect(await indexer.getDocument('1152921504606846976')).toMatchObject({ price: 12 });
  await expect(indexer.add({ id: 3, price: 2n ** 60n })).rejects.toThrow(
    /price is 1152921504606846976, which has more/,
  );
  await expect(indexer.add({ id: 3, price: '9.5' as never })).rejects.toThrow(/price is the string "9.5"/);
});

test('a promise in place of a nested object is refused by name', async () => {
  await using indexer = await IndexerConnection.open(':memory:', Book);
  const author = Promise.reject(new Error('The relation could not be loaded.'));
  await expect(indexer.add({ id: 1, author } as never)).rejects.toThrow(/author is a promise, as a lazy relation is/);
});
