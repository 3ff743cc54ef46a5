import { expect, it } from 'vitest';
import { defineSchema } from './define-schema.js';

const define = (fields: object, rest = {}) => defineSchema({ name: 'book', fields, ...rest } as never);

it('gives one form to definitions that mean the same, and that form survives JSON', () => {
  const schema = define({
    a: { FACET: {}, SORTABLE: { type: 'number' }, COLLAPSE: false, store: true },
    b: { WEIGHT: true },
  });
  expect(schema).toEqual({
    name: 'book',
    id: 'id',
    fields: { a: { type: 'number', SORTABLE: true, FACET: true }, b: { type: 'number', WEIGHT: true } },
  });
  expect(defineSchema(JSON.parse(JSON.stringify(schema)))).toEqual(schema);
});

it.each([
  [{ a: { SORTABEL: true } }, /"a" of "book" has no setting "SORTABEL".*SORTABLE/],
  [{ a: { type: 'float' } }, /type is 'string', 'number'/],
  [{ a: 'string' }, /described by an object/],
  [{ a: { INDEX_FREETEXT: { wieght: 2 } } }, /no setting "wieght"/],
  [{ a: { INDEX_FREETEXT: { weight: -1 } } }, /weight is a number above 0/],
  [{ a: { INDEX_FREETEXT: { language: 'klingon' } } }, /klingon/],
  [{ a: { type: 'number', INDEX_FREETEXT: true } }, /needs strings/],
  [{ a: { type: 'string', WEIGHT: true } }, /WEIGHT needs one number/],
  [{ a: { type: 'date', SORTABLE: { type: 'number' } } }, /two types/],
  [{ a: { SORTABLE: { locale: 'not a locale' } } }, /known locale/],
  [{ a: { type: 'date', timeZone: 'Mars/Olympus' } }, /IANA zone/],
  [{ a: { FACET: { seperator: '/' } } }, /seperator/],
  [{ a: { INDEX_EXACT: true }, 'a.b': {} }, /cannot contain "a.b"/],
  [{ a: {}, 'a.b': { INDEX_EXACT: true, store: false } }, /all of "a" is stored/],
  [{ id: { type: 'date' } }, /holds the id/],
  [{ '': {} }, /needs a name/],
])('refuses %j', (fields, message) => {
  expect(() => define(fields)).toThrow(
    expect.objectContaining({ code: 'INVALID_SCHEMA', message: expect.stringMatching(message) }),
  );
});
