import { expect, test } from 'vitest';
import { ValueSearch } from './value-search.js';

test.each([
  ['zol em', 'Émile Zola', '[Ém]ile [Zol]a'],
  ['EMI', 'E\u0301mile', '[E\u0301mi]le'],
  ['strass', 'Straße', '[Straß]e'],
  ['jean-p', 'Jean Paul', '[Jean] [P]aul'],
  ['pro', 'role::program', 'role::[pro]gram'],
  ['c++', 'lang:c++', 'lang:[c++]'],
  ['引擎', '搜索引擎', '搜索[引擎]'],
  ['&', 'R&B', 'R[&]B'],
  ['  ', 'anything', 'anything'],
])('%j finds %j', (text, value, marked) => {
  const search = new ValueSearch(text);
  expect(search.matches(value)).toBe(true);
  expect(search.parts(value).reduce((all, { text, match }) => all + (match ? `[${text}]` : text), '')).toBe(marked);
});

test.each([
  ['ola', 'Émile Zola'],
  ['emile x', 'Émile Zola'],
  ['c++', 'lang:c'],
  ['.*', 'anything'],
])('%j does not find %j', (text, value) => {
  expect(new ValueSearch(text).matches(value)).toBe(false);
});
