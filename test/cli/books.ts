export const HEADER = ['id', 'title', 'author', 'price', 'published', 'in_stock', 'tags', 'blurb'];

export const ROWS = [
  [
    '007',
    'The Café',
    'Zoë Adler',
    '9.5',
    '2021-03-04',
    'true',
    'dragons|magic',
    'A dragon opens a café, and it is "odd".',
  ],
  [
    '012',
    'Salt and Iron',
    'Ann Lee',
    '1234.75',
    '2019-11-23',
    'false',
    'sea|war',
    'The ships of the war;\nand the salt.',
  ],
  ['013', 'Night Garden', 'Ann Lee', '-12', '2024-01-15', 'true', 'magic', 'A dragon finds a garden in the dark.'],
  ['020', 'Bread', 'Ann Lee', '', '2020-07-30', 'false', 'food', 'How to bake with flour and salt.'],
];

export const RECORDS = ROWS.map(([id, title, author, price, published, inStock, tags, blurb]) => ({
  id,
  title,
  author,
  ...(price !== '' && { price: Number(price) }),
  published,
  in_stock: inStock === 'true',
  tags: tags.split('|'),
  blurb,
}));

/** What an export of the books holds. */
export const ENTITIES = RECORDS.map((book) => ({ ...book, published: `${book.published}T00:00:00.000Z` }));

export const SCHEMA = {
  name: 'book',
  fields: {
    title: { INDEX_FREETEXT: { weight: 5, language: 'en' } },
    author: { INDEX_EXACT: true, FACET: true, COLLAPSE: true },
    price: { type: 'number', SORTABLE: true, FACET: true },
    published: { type: 'date', SORTABLE: true, FACET: true },
    in_stock: { type: 'boolean', FACET: true },
    tags: { FACET: true },
    blurb: { INDEX_FREETEXT: { language: 'en' } },
  },
};

export function table(rows: string[][] = [HEADER, ...ROWS], delimiter = ','): string {
  const quote = (cell: string) =>
    cell.includes(delimiter) || /["\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
  return rows.map((row) => `${row.map(quote).join(delimiter)}\n`).join('');
}
