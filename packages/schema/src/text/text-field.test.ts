import { describe, expect, it } from 'vitest';
import { Document, InvalidArgumentError, Query } from 'xapling/core';
import { fieldKey } from './field-key.js';
import { TextField, type TextFieldOptions } from './text-field.js';
import { TextScope } from './text-scope.js';

function indexed(value: string | string[], options?: TextFieldOptions) {
  const field = new TextField('f', options);
  const doc = new Document();
  field.index(doc, value);
  expect(field.terms(value).sort((a, b) => (a.term < b.term ? -1 : 1))).toEqual(
    doc.termList().map(({ term, wdf }) => ({ term, wdf })),
  );
  const terms = doc.termList().map(({ term, positions }) => [term, ...positions].join('@'));
  return `${terms.join(' ')} (${String(doc.getValue('f#'))})`;
}

describe('TextField', () => {
  it('indexes words with positions, stems without, and the length', () => {
    expect(indexed('Running shoes 4x4s', { language: 'en' })).toBe(
      'f:4x4s@3 f:running@1 f:shoes@2 f~4x4s f~run f~shoe (3)',
    );
    expect(indexed('a b a', { positions: false })).toBe('f:a f:b (3)');
    expect(indexed('%%%')).toBe(' (undefined)');
  });

  it('puts parts and pairs at the position of their word, outside the length', () => {
    expect(indexed("l'écran 搜索")).toBe("f:ecran@1 f:l'ecran@1 f:搜@2 f:搜索@2 f:索@3 (3)");
  });

  it('leaves a gap between the values of an array', () => {
    expect(indexed(['a b', 'c'])).toBe('f:a@1 f:b@2 f:c@103 (3)');
  });

  it('gives every name prefixes of its own', () => {
    const names = ['a', 'a:', 'a:b', 'a~', 'a%3a', 'a#', 'a=', '\0a', 'a.b'];
    const prefixes = names.flatMap((name) => [...':~=#'].map((end) => fieldKey(name) + end));
    for (const prefix of prefixes) expect(prefixes.filter((other) => other.startsWith(prefix))).toEqual([prefix]);
  });

  it('names the field when an option is wrong', () => {
    for (const options of [{ language: 'xx' }, { weight: 0 }, { stop: 'xx' }, { stop: [1] as never }]) {
      expect(() => new TextField('title', options)).toThrow(InvalidArgumentError);
      expect(() => new TextField('title', options)).toThrow(/^Field "title": /);
    }
  });
});

describe('marking a field', () => {
  const title = new TextField('title', { language: 'en' });
  const body = new TextField('body', { language: 'en' });
  const both = new TextScope([title, body]);
  const marks = { before: '[', after: ']' };

  it.each([
    [both.word('Shoe'), '[shoes] [Shoe] shoelace'],
    [both.word('gateau'), '[Ga\u0302teau] [GÂTEAU] gate'],
    [both.word('shoe', { partial: true }), '[shoes] [shoelace] horseshoe'],
    [both.word('dargon', { fuzzy: true }), '[dragon] wagon'],
    [both.word('AR-7'), '[AR-7] AR-15 C-7'],
    [both.word('AR-1', { partial: true }), 'AR-7 [AR-15] C-1'],
    [both.word('搜索引擎'), 'Kysely[搜索引擎] 搜索'],
    [both.phrase('the end'), 'the start, [the end], the ends'],
    [both.phrase('the end')?.filter(Query.term('body:start')), 'the start, [the end]'],
    [both.near(['oak', 'table'], { window: 3 }), '[table] of [oak] and a very old oak'],
    [new TextScope([title]).word('oak'), 'oak'],
  ])('marks %s', (query, expected) => {
    expect(body.highlight(expected.replace(/[[\]]/g, ''), query!, marks)).toBe(expected);
  });

  it('summarises with the phrase in view', () => {
    const text = `${'the cat and the hat '.repeat(80)}at the end ${'of the day '.repeat(80)}`;
    const summary = body.summarise(text, both.phrase('the end')!, { maxLength: 80 });
    expect(summary.match(/<b>.*<\/b>/)?.[0]).toBe('<b>the end</b>');
    expect(summary.replace(/<\/?b>/g, '').length).toBeLessThanOrEqual(80);
  });

  it('marks no phrase across the values of an array, and summarises its best value', () => {
    const query = both.phrase('oak table')!;
    expect(body.summarise(['oak', 'table', 'oak table'], query)).toBe('oak, table, <b>oak table</b>');
    expect(body.summaryParts(['pine '.repeat(99), 'an oak table'], query)).toEqual([
      { text: 'an ', match: false },
      { text: 'oak table', match: true },
    ]);
  });
});
