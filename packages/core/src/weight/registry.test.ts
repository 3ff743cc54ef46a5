import { describe, expect, test } from 'vitest';
import { InvalidArgumentError } from '../errors.js';
import {
  AgeDecayPostingSource,
  FixedWeightPostingSource,
  ValueMapPostingSource,
  ValueWeightPostingSource,
} from '../source/index.js';
import { BM25Weight, Registry, TradWeight } from './index.js';

describe('weighting schemes', () => {
  test.each([
    ['bm25', 'bm25 1 0 1 0.5 0.5'],
    ['  BM25\t1.2 0 7 ', 'bm25 1.2 0 7 0.5 0.5'],
    ['bm25+ 2', 'bm25+ 2 0 1 0.5 0.5 1'],
    ['tfidf', 'tfidf ntn'],
    ['tfidf Lpn', 'tfidf Lpn'],
    ['IneB2 0.5', 'ineb2 0.5'],
    ...['bool', 'coord', 'dph', 'trad 2', 'pl2 3', 'inl2 4', 'ifb2 5'].map((text) => [text, text]),
  ])('%j is read as %j, which reads back', (text, description) => {
    const registry = new Registry();
    expect(String(registry.weight(text))).toBe(description);
    expect(registry.weight(description)).toEqual(registry.weight(text));
  });

  test.each([
    ['', /No weighting scheme is named ""/],
    ['constructor', /use one of bm25, bm25\+/],
    ['bm25 one', /k1 must be a number, not "one"/],
    ['bm25 -1', /k1 must be a number from 0/],
    ['bm25 Infinity', /k1 must be a number from 0/],
    ['bm25 1 0 1 1.5', /b must be a number from 0 to 1, not 1.5/],
    ['bm25 1 0 1 0.5 0.5 9', /takes only k1, k2, k3, b, minNormLength/],
    ['bool 1', /takes no parameters/],
    ['ineb2 0', /c must be a number above 0/],
    ['tfidf xyz', /no normalisations "xyz"/],
  ])('%j is refused', (text, message) => {
    expect(() => new Registry().weight(text)).toThrow(InvalidArgumentError);
    expect(() => new Registry().weight(text)).toThrow(message);
  });

  test('a constructor refuses parameters that it would otherwise ignore', () => {
    expect(() => new BM25Weight(1.2 as never)).toThrow(/as an object/);
    expect(() => new BM25Weight({ k: 1 } as never)).toThrow(/no parameter "k"/);
  });

  test('a registered scheme is known to its own registry only', () => {
    const registry = new Registry().registerWeight('Double', ([k]) => new TradWeight({ k: 2 * Number(k) }));
    expect(String(registry.weight('double 2'))).toBe('trad 4');
    expect(() => new Registry().weight('double 2')).toThrow(InvalidArgumentError);
    expect(() => registry.registerWeight('two words', () => new TradWeight())).toThrow(InvalidArgumentError);
  });
});

describe('posting sources', () => {
  test.each([
    new ValueWeightPostingSource('stars'),
    new FixedWeightPostingSource(2),
    new ValueMapPostingSource(
      3,
      [
        ['__proto__', 1],
        [7, 2],
      ],
      { defaultWeight: 0.5 },
    ),
    new AgeDecayPostingSource('sent', { halfLife: 10, weight: 3 }),
  ])('%s survives JSON', (source) => {
    const { name, parameters } = JSON.parse(JSON.stringify(source.serialise()));
    expect(new Registry().source(name, parameters)).toStrictEqual(source);
  });

  test.each(['valueWeight', 'fixedWeight', 'valueMap', 'ageDecay', '__proto__'])(
    '%s refuses bad parameters',
    (name) => {
      for (const parameters of [null, undefined, 7, {}, { slot: {} }, { slot: 1.5, weight: -1, weights: [1] }]) {
        expect(() => new Registry().source(name, parameters)).toThrow(InvalidArgumentError);
      }
    },
  );
});
