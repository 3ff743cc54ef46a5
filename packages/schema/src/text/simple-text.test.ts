import { expect, test } from 'vitest';
import { Document, WritableDatabase } from 'xapling/core';
import { countSimpleWords } from 'xapling/core/internal';
import { Random } from '../../../../test/support/random.js';
import { TextField } from './text-field.js';

const WORDS = [
  'a',
  'B',
  's',
  'oak',
  'Oak',
  'OAK',
  'running',
  'twelveletter',
  'Thirteenchars',
  'twelveletters',
  '7',
  '2024',
];

test.each([1, 2] as const)('a simple text is indexed as any other would be, under word rules %i', async (rules) => {
  const random = new Random(rules);
  const field = new TextField('t', { language: 'en' }, rules);
  const other = () => (random.chance(0.5) ? random.pick([...` .,;'`]) : String.fromCharCode(random.int(0, 130)));
  const piece = () =>
    (random.chance(0.8) ? random.pick(WORDS) : '') +
    (random.chance(0.6) ? other() : '') +
    (random.chance(0.7) ? ' ' : '');
  const texts = random
    .array(20_000, () => random.array(random.int(1, 5), piece).join(''))
    .filter((text) => countSimpleWords(text) > 0);
  expect(texts.length).toBeGreaterThan(5000);
  const indexed = (value: string | string[]) => {
    const document = new Document();
    field.index(document, value);
    return document;
  };
  const summary = (document: Document) => JSON.stringify([document.termList(), document.length, [...document.values]]);
  // An array of values never takes the quick way.
  expect(texts.filter((text) => summary(indexed(text)) !== summary(indexed([text])))).toEqual([]);

  await using db = await WritableDatabase.open(':memory:');
  const some = texts.slice(0, 300);
  for (const [id, text] of some.entries()) await db.addDocument(indexed(text), id);
  const view = await db.view();
  for (const [id, text] of some.entries()) expect(summary(await view.getDocument(id))).toBe(summary(indexed([text])));
});
