import { describe, expect, it } from 'vitest';
import { Random } from '../../../../test/support/random.js';
import { BoundedCache } from './bounded-cache.js';
import { Stem, stemWord } from './stem.js';
import { SimpleStopper } from './stopper.js';

describe('Stem', () => {
  it('takes a language by code, tag or name', () => {
    for (const language of ['en', 'EN', 'en-GB', 'en_US', 'English'])
      expect(new Stem(language).stem('Running')).toBe('run');
    expect(new Stem('nb').stem('mulighetene')).toBe('mul');
    expect(new Stem('none').stem('Running')).toBe('running');
  });

  it('stems with the accents, and then folds', () => {
    const spanish = new Stem('es');
    expect([spanish.stem('Información'), spanish.stem('informacio\u0301n'), spanish.stem('informaciones')]).toEqual([
      'inform',
      'inform',
      'inform',
    ]);
    expect(new Stem('fr').stem('gâteaux')).toBe('gateau');
  });

  it('names the languages when it has no such stemmer', () => {
    for (const language of ['klingon', 'xx', '', 'constructor'])
      expect(() => new Stem(language)).toThrow(/no stemmer.*english/);
  });

  it.each(Stem.languages)('gives a stem for any word in %s', (language) => {
    const random = new Random(7);
    const stemmer = new Stem(language);
    const alphabets = ["aeinrsty'éı", 'αεηιοσςμντάώ', 'аеийлнстья', 'الونيةهمكب', 'கள்ிுைனதம', 'a1搜𐐨'].map(
      (letters) => [...letters],
    );
    for (let round = 0; round < 400; round++) {
      const letters = random.pick(alphabets);
      const word = letters[0] + random.array(random.int(0, 7), () => random.pick(letters)).join('');
      expect(stemmer.stem(word), word).not.toBe('');
    }
  });

  it("gives a stemmer of one's own the lower case, and folds its answer", () => {
    expect(stemWord({ stem: (word) => word.replace(/és$/, 'è') }, 'CAFÉS')).toBe('cafe');
    expect(stemWord({ stem: () => '' }, 'S')).toBe('s');
  });
});

describe('SimpleStopper', () => {
  it('folds its words', () => {
    expect([...new SimpleStopper(['The', 'À']).add('__proto__')]).toEqual(['the', 'a', '__proto__']);
    expect(new SimpleStopper().isStopWord('constructor')).toBe(false);
  });

  it('has a list for each language that it names, and refuses others', () => {
    for (const language of SimpleStopper.languages)
      expect([...SimpleStopper.forLanguage(language)].length, language).toBeGreaterThan(20);
    expect(SimpleStopper.forLanguage('de').isStopWord('fur')).toBe(true);
    expect(() => SimpleStopper.forLanguage('xx')).toThrow(/no stop list/);
    expect(() => new SimpleStopper('en')).toThrow(/forLanguage/);
  });
});

describe('BoundedCache', () => {
  it('computes a word in steady use once, and forgets the others', () => {
    const computed: string[] = [];
    const cache = new BoundedCache(4, (key) => computed.push(key));
    for (let i = 0; i < 50; i++) for (const key of ['common', `rare${i}`]) cache.get(key);
    cache.get('rare0');
    expect(computed.filter((key) => key === 'common')).toHaveLength(1);
    expect(computed.filter((key) => key === 'rare0')).toHaveLength(2);
  });
});
