import { describe, expect, it } from 'vitest';
import { Document } from '../document/document.js';
import { InvalidArgumentError } from '../errors.js';
import { SimpleStopper } from './stopper.js';
import { TermGenerator, type TermGeneratorOptions } from './term-generator.js';

const show = (doc: Document) =>
  doc
    .termList()
    .map(({ term, positions }) => [term, ...positions].join('@'))
    .join(' ');

function terms(text: string, options?: TermGeneratorOptions) {
  const doc = new Document();
  new TermGenerator(options).indexText(doc, text);
  return show(doc);
}

describe('TermGenerator', () => {
  it.each([
    ['none', '3ds@2 cats@1'],
    ['some', '3ds@2 Zcat cats@1'],
    ['someFullPos', '3ds@2 Zcat@1 cats@1'],
    ['all', '3ds@2 cat@1'],
    ['allZ', 'Z3ds@2 Zcat@1'],
  ] as const)('stems by the strategy %s', (stemStrategy, expected) => {
    expect(terms('Cats 3ds', { stemmer: 'en', stemStrategy })).toBe(expected);
  });

  it.each([
    ['none', 'Zcat Zthe cats@2 the@1'],
    ['stemmed', 'Zcat cats@2 the@1'],
    ['all', 'Zcat cats@1'],
  ] as const)('stops by the strategy %s', (stopStrategy, expected) => {
    expect(terms('The cats', { stemmer: 'en', stopper: new SimpleStopper(['the']), stopStrategy })).toBe(expected);
  });

  it('indexes the parts of words when asked', () => {
    expect(terms("sur l'écran", { wordParts: true })).toBe("ecran@2 l'ecran@2 sur@1");
  });

  it('measures words in bytes', () => {
    expect(terms('abcd жжж ab', { maxWordLength: 4 })).toBe('ab@2 abcd@1');
  });

  it('starts each document at position 1, unless told where', () => {
    const generator = new TermGenerator();
    const docs = [new Document(), new Document(), new Document()];
    generator.indexText(docs[0], 'a', { prefix: 'S' }).increaseTermPosition().indexText(docs[0], 'b');
    generator.increaseTermPosition().indexText(docs[1], 'c');
    generator.termPosition = 7;
    generator.indexText(docs[2], 'd');
    expect(docs.map(show)).toEqual(['Sa@1 b@102', 'c@1', 'd@8']);
  });

  it('collects the words of unprefixed text for spelling', () => {
    const generator = new TermGenerator({ spelling: true, stemmer: 'en' });
    generator.indexText(new Document(), 'Cats and cats').indexText(new Document(), 'dogs', { prefix: 'S' });
    expect(Object.fromEntries(generator.takeSpellings())).toEqual({ cats: 2, and: 1 });
    expect(generator.takeSpellings().size).toBe(0);
  });

  it('refuses options that it cannot use', () => {
    expect(() => new TermGenerator({ stemStrategy: 'most' as never })).toThrow(/stemStrategy must be one of/);
    expect(() => new TermGenerator({ maxWordLength: -1 })).toThrow(InvalidArgumentError);
    expect(() => new TermGenerator().takeSpellings()).toThrow(/spelling: true/);
  });
});
