import { expect, onTestFinished, test } from 'vitest';
import type { SchemaDefinition } from 'xapling';
import { createPageHandler, type PageOptions } from 'xapling/web';
import { indexOf } from './shop.js';

const TEXT = { INDEX_FREETEXT: true };
const NUMBER = { type: 'number', SORTABLE: true } as const;
const FIELDS: SchemaDefinition['fields'] = {
  ref: TEXT,
  name: TEXT,
  origin: { ...TEXT, FACET: true },
  kind: { FACET: true },
  snap: {},
  more: {},
  'Price (EUR)': NUMBER,
  imageWidth: NUMBER,
  seller_id: { ...NUMBER, FACET: true },
};
const DOCUMENTS = Array.from({ length: 8 }, (_, id) => ({
  id,
  ref: `oak-table-${id}`,
  name: `Table ${id}`,
  origin: 'import',
  kind: id % 2 ? 'round' : 'square',
  snap: `https://pictures.example/${id}.jpg`,
  more: `https://shop.example/${id}`,
  'Price (EUR)': 10 + id,
  imageWidth: 100 + id,
  seller_id: id % 3,
}));

async function visit(options: PageOptions = {}, fields = FIELDS, documents: object[] = DOCUMENTS) {
  const conn = await indexOf({ name: 'things', fields }, documents);
  onTestFinished(() => conn.close());
  const response = await createPageHandler(conn, options)(new Request('http://localhost/'));
  const json = /data-layout="(.*?)"/.exec(await response.text())![1];
  const layout = JSON.parse(json.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)));
  return { layout, policy: response.headers.get('content-security-policy') };
}
const names = (fields: { name: string }[]) => fields.map(({ name }) => name);

test('the page tells pictures, links, slugs and constants by their values', async () => {
  const { layout, policy } = await visit();
  expect(layout).toMatchObject({
    heading: 'name',
    picture: 'snap',
    link: 'more',
    currency: { code: 'EUR' },
    cloud: ['name'],
  });
  expect([layout.subheading, layout.summary]).toEqual([undefined, undefined]);
  expect([names(layout.facets), names(layout.sorts)]).toEqual([['kind', 'Price (EUR)'], ['Price (EUR)']]);
  expect(policy).toContain('img-src data: http: https:;');
});

test('a card is made of what most documents have, and years are known by their values', async () => {
  const label = { ...TEXT, FACET: true };
  const fields = {
    name: TEXT,
    remark: TEXT,
    sale_price: NUMBER,
    regular_price: NUMBER,
    founded: NUMBER,
    visibility_in_catalog: label,
    attribute_1_name: label,
    attribute_1_value_s: label,
  };
  const documents = Array.from({ length: 20 }, (_, id) => ({
    id,
    name: `Table ${id}`,
    ...(id < 2 && { remark: ['Last one', 'Scratched'][id], sale_price: 5 + id }),
    regular_price: 10 + id,
    founded: 1890 + id,
    visibility_in_catalog: id % 2 ? 'visible' : 'hidden',
    attribute_1_name: 'Colour',
    attribute_1_value_s: id % 2 ? 'Red' : 'Blue',
  }));
  const { layout } = await visit({}, fields, documents);
  expect([layout.price, layout.subheading, layout.summary]).toEqual(['regular_price', undefined, undefined]);
  expect(layout.facets[0]).toMatchObject({ name: 'attribute_1_value_s', label: 'Colour' });
  expect(layout.details).toContainEqual(expect.objectContaining({ name: 'founded', means: 'year' }));
});

test.each<PageOptions>([{ picture: false }, { filter: () => undefined }])(
  'the page allows no pictures with the option %o',
  async (options) => {
    const { layout, policy } = await visit(options);
    expect([layout.picture, /img-src[^;]*/.exec(policy!)![0]]).toEqual([undefined, 'img-src data:']);
  },
);

test.each([
  [{ words: { serach: 'Suchen' } }, 'words has no option "serach"'],
  [{ words: { search: 5 } }, 'words.search is a text'],
  [{ locale: 'de_DE' }, 'a language tag'],
  [{ currency: '€' }, 'such as "EUR"'],
  [{ view: 'table' }, '"list" or "grid"'],
  [{ rating: 'name' }, "cannot be the page's rating"],
])('the page refuses %j', (options, message) => expect(visit(options as PageOptions)).rejects.toThrow(message));
