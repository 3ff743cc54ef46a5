import { expect, test } from 'vitest';
import { modelsIn } from './schema-text.js';

const SCHEMA = `
enum Size {
  S @map("small")
}

/// Not a model: model Wrong {
model Order { // a comment
  shop   String @default("} // @map(\\"wrong\\")") @map(name: "shop \\"code\\"")
  number Int
  lines  Line[] @relation("Parts")
  /* hidden Int */
  @@id(name: "both", fields: [shop(sort: Desc, length: 9), number])
  @@map(name: "orders")
  @@schema("sales")
}

model Line {\r
  code   String @unique\r
  shop   String\r
  number Int?\r
  order  Order? @relation(fields: [shop, number], references: [shop, number], map: "key", name: "Parts")\r
}`;

test('names, keys and relations are read past comments, strings and named arguments', () => {
  const models = modelsIn(SCHEMA);
  expect([...models.keys()]).toEqual(['Order', 'Line']);
  expect(models.get('Order')).toMatchObject({
    table: 'orders',
    schema: 'sales',
    key: ['shop', 'number'],
    fields: [
      { name: 'shop', column: 'shop "code"' },
      { name: 'number', column: 'number', type: 'Int' },
      { name: 'lines', type: 'Line', isList: true, relationName: 'Parts', from: [] },
    ],
  });
  expect(models.get('Line')).toMatchObject({ table: 'Line', schema: undefined, key: ['code'] });
  expect(models.get('Line')!.fields[3]).toMatchObject({
    type: 'Order',
    column: 'order',
    relationName: 'Parts',
    from: ['shop', 'number'],
    to: ['shop', 'number'],
  });
});
