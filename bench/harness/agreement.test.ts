import { expect, test } from 'vitest';
import type { Answer } from '../engines/protocol.js';
import { difference } from './agreement.js';

const ids = [...'abcdefghij'];
const weights = [9, 8, 8, 7, 6, 5, 4, 3, 2, 2];
const truth: Answer = { total: 40, ids, weights, facets: { x: 30, y: 10 } };
const sizeOf = (id: string) => id.charCodeAt(0);

test.each<[string, Partial<Answer>]>([
  ['the order of facets', { facets: { y: 10, x: 30 } }],
  ['rounding', { weights: weights.map((weight) => weight + 1e-13) }],
  ['the order of ties', { ids: [...'acbdefghij'] }],
  ['which tie comes tenth', { ids: [...'abcdefghiz'] }],
  ['the ranking of an engine without weights', { ids: ids.toReversed(), weights: undefined }],
])('answers may differ in %s', (_, change) => {
  expect(difference('facet', { ...truth, ...change }, truth, sizeOf)).toBeUndefined();
});

test.each<[string, Partial<Answer>]>([
  ['total', { total: 41 }],
  ['hits', { ids: ids.slice(1) }],
  ['facets', { facets: { x: 30 } }],
  ['weights', { weights: weights.with(3, 7.0001) }],
  ['ids', { ids: [...'bacdefghij'] }],
  ['ids', { ids: [...'azcdefghij'] }],
  ['ids', { ids: [...'abbdefghij'] }],
])('a difference in %s is reported', (what, change) => {
  expect(difference('facet', { ...truth, ...change }, truth, sizeOf)).toMatch(new RegExp(`^${what} `));
});

test('sorted answers are compared by their keys', () => {
  const reversed = { ...truth, ids: ids.toReversed(), weights: undefined };
  expect(difference('sort', reversed, truth, sizeOf)).toMatch(/^sizes /);
  expect(difference('sort', reversed, truth, () => 1)).toBeUndefined();
});
