import { expect, test } from 'vitest';
import { parseJson } from './json-rows.js';
import { JsonScanner } from './json-scanner.js';

const RECORDS = [{ a: '}]"\\', b: [1, { c: '//*/' }] }, 12345, 'text', { items: [{ d: null }] }, [true]];
const ITEMS = RECORDS.map((record) => JSON.stringify(record)).join(', /* ]\n" **/ // }\n');

test.each([
  [`[${ITEMS}]`, undefined],
  [`{"name": "items", "other": [{"x": 1}], "items": [${ITEMS}], "last": [{}]}`, 'items'],
])('records and their lines do not depend on where the pieces end: %#', (text, key) => {
  for (let size = 1; size <= text.length; size++) {
    const scanner = new JsonScanner(key);
    const found = [];
    for (let at = 0; at < text.length; at += size) found.push(...scanner.push(text.slice(at, at + size)));
    found.push(...scanner.end());
    expect(
      found.map(({ line, text }) => [line, parseJson(text)]),
      `pieces of ${size}`,
    ).toEqual(RECORDS.map((record, i) => [1 + 2 * i, record]));
  }
});
