import { expect, it } from 'vitest';
import { Facet, Id, IndexExact, IndexFreetext, Nested, Searchable, Sortable, StoreContent } from './decorators.js';
import { schemaOf } from './schema-of.js';

it('inherits fields without changing the parent, and lets a subclass add actions and override options', () => {
  @Searchable('item')
  class Item {
    @Id() sku!: string;
    @IndexFreetext({ weight: 2 }) name!: string;
  }
  @Searchable('book')
  class Book extends Item {
    @IndexFreetext({ weight: 5 }) @Sortable() override name = '';
    @Facet({ type: 'number' }) pages!: number;
  }
  expect(schemaOf(Book)).toEqual({
    name: 'book',
    id: 'sku',
    fields: {
      name: { type: 'string', INDEX_FREETEXT: { weight: 5 }, SORTABLE: true },
      pages: { type: 'number', FACET: true },
    },
  });
  expect(schemaOf(Item).fields).toEqual({ name: { type: 'string', INDEX_FREETEXT: { weight: 2 } } });
});

it('reaches nested objects through their classes or by path', () => {
  class Person {
    @Id() key!: string;
    @IndexExact() name!: string;
  }
  @Searchable('book', { fields: { 'shelf.row': { type: 'number', SORTABLE: true } } })
  class Book {
    @Nested(() => Person) authors!: Person[];
    shelf!: { row: number };
  }
  expect(schemaOf(Book).id).toBe('id');
  expect(schemaOf(Book).fields).toEqual({
    'authors.key': {},
    'authors.name': { type: 'string', INDEX_EXACT: true },
    'shelf.row': { type: 'number', SORTABLE: true },
  });
});

it('takes the stated type before design:type, and design:type before string', () => {
  @Searchable('row')
  class Row {
    @Reflect.metadata('design:type', Number) @Facet() hinted!: number;
    @Reflect.metadata('design:type', String) @Facet() @Sortable({ type: 'date' }) stated!: string;
    @Reflect.metadata('design:type', Object) @Facet() union!: string | null;
    @Reflect.metadata('design:type', Number) @StoreContent() kept!: number;
  }
  const types = Object.values(schemaOf(Row).fields).map(({ type }) => type);
  expect(types).toEqual(['number', 'date', 'string', undefined]);
});

it('names what is wrong with a class', () => {
  class Plain {}
  @Searchable('a')
  class TwoIds {
    @Id() a!: string;
    @Id() b!: string;
  }
  @Searchable('a')
  class TwoTypes {
    @Facet({ type: 'string' }) @Sortable({ type: 'date' }) at!: string;
  }
  @Searchable('a')
  class Loop {
    @Nested(() => Loop) parent?: Loop;
  }
  expect(() => schemaOf(Plain)).toThrow(/Plain is not a model/);
  expect(() => schemaOf(TwoIds)).toThrow(/@Id on a and b/);
  expect(() => schemaOf(TwoTypes)).toThrow(/TwoTypes.at states type twice/);
  expect(() => schemaOf(Loop)).toThrow(/nested in itself/);
  expect(() => Facet(Plain.prototype)).toThrow(/with its parentheses/);
});
