import { expect, test } from 'vitest';
import { InvalidArgumentError } from '../errors.js';
import { Document } from './document.js';

test('terms add up, and can be taken away by position, by term and all at once', () => {
  const doc = new Document().addPosting('oak', 5).addPosting('oak', 2, 3).addPosting('oak', 5);
  doc
    .addTerm('elm', 2)
    .addBooleanTerm('Ktree')
    .addWords({ prefix: 'S', words: ['ash'], positions: [1], wdf: 4 });
  expect(doc.length).toBe(11);
  expect(doc.termList()).toEqual([
    { term: 'Ktree', wdf: 0, positions: [] },
    { term: 'Sash', wdf: 4, positions: [1] },
    { term: 'elm', wdf: 2, positions: [] },
    { term: 'oak', wdf: 5, positions: [2, 5] },
  ]);

  doc.removePosting('oak', 5, 2).removePosting('Sash', 1, 99).removeTerm('elm');
  expect(doc.length).toBe(3);
  expect(doc.termList().slice(1)).toEqual([
    { term: 'Sash', wdf: 0, positions: [] },
    { term: 'oak', wdf: 3, positions: [2] },
  ]);
  expect(() => doc.removeTerm('elm')).toThrow(InvalidArgumentError);
  expect(() => doc.removePosting('oak', 5)).toThrow(InvalidArgumentError);
  expect(doc.length).toBe(3);
  expect([doc.clearTerms().length, doc.termList()]).toEqual([0, []]);
});

test('a slot holds distinct values in order, under its number or its name', () => {
  const doc = new Document().setValue(0, ['b', 2, -0, 'a', 0, 2]).setValue('size', 1).setValue('colour', 'red');
  expect([doc.getValues('0'), doc.getValue(0), doc.getValue(1)]).toEqual([[0, 2, 'a', 'b'], 0, undefined]);
  expect([...doc.setValue(0, []).removeValue('size').values]).toEqual([['colour', ['red']]]);
  expect(doc.clearValues().values.size).toBe(0);
});
