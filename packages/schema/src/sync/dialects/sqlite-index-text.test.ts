import { expect, test } from 'vitest';
import { readIndexText } from './sqlite-index-text.js';

test.each([
  ['create unique index i on t (a, b desc)', ['a', 'b'], undefined],
  [`create unique index "i(" on [t,] (substr(a, 1, 2)ASC, b || ',)')`, ['substr(a, 1, 2)', "b || ',)'"], undefined],
  ['create unique index i on t (lower(a) /* ), */) -- (\nWHERE(b > 0) -- end', ['lower(a)'], '(b > 0)'],
])('reads %s', (statement, terms, where) => expect(readIndexText(statement)).toEqual({ terms, where }));
