import { describe, expect, it } from 'vitest';
import { Random } from '../../../../test/support/random.js';
import { InvalidArgumentError } from '../errors.js';
import { foldWord } from './fold.js';
import { tokenize } from './tokenize.js';
import { wordParts } from './word-forms.js';

const words = (text: string) => tokenize(text).map(({ word }) => word);

describe('tokenize', () => {
  it.each([
    ['C++, C# and C.', 'c++ c# and c'],
    ['C/C++17 F♯ Ｃ＋＋ fish+chips a++++', 'c c++ 17 f# c++ fish chips a'],
    ['ann+x@example.com', 'ann x example com'],
    ['AR-7 v1.2.3 1,000. 3. 14', 'ar 7 v1.2.3 1,000 3 14'],
    ["l'écran McDonald’s 'quoted' пʼять", "l'ecran mcdonald's quoted п'ять"],
    ['U.S.A. u.s.a. É.U. U.S.Army', 'usa usa eu u s army'],
    ['AT&T & time_t __proto__ constructor', 'at&t time_t __proto__ constructor'],
    ['Kysely搜索引擎2', 'kysely 搜 索 引 擎 2'],
    ['co\u00adoperate \ufeffbom zero\u200bwidth', 'cooperate bom zerowidth'],
    ['pizza🍕 👍🏽 ❤️ © ™', 'pizza 🍕 👍 ❤'],
    ['fjord🇳🇴🇸🇪 🇩', 'fjord 🇳🇴 🇸🇪 🇩'],
    ['%%% \u0301 \ud800 ...', ''],
  ])('cuts %j', (text, expected) => {
    expect(words(text).join(' ')).toBe(expected);
  });

  it('gives positions and the offsets of each word as written', () => {
    expect(tokenize(' Ga\u0302teau, 𠮷!')).toEqual([
      { word: 'gateau', start: 1, end: 8, position: 1, unspaced: false },
      { word: '𠮷', start: 10, end: 12, position: 2, unspaced: true },
    ]);
  });

  it('keeps a very long word and its neighbours', () => {
    expect(words(`a ${'X'.repeat(5000)} b`)).toEqual(['a', 'x'.repeat(5000), 'b']);
  });

  it('cuts ASCII the same by its quick way and its general one', () => {
    const random = new Random(2);
    for (let round = 0; round < 5000; round++) {
      const text = random.array(random.int(0, 14), () => random.pick([..."abC12  ..,;'&++#-"])).join('');
      expect(tokenize(text), text).toEqual(tokenize(text + ' é').slice(0, -1));
    }
  });

  it('refuses what is not a string', () => {
    expect(() => tokenize(5 as never)).toThrow(InvalidArgumentError);
  });

  it('finds the same words in any case and normal form, and each word again in itself', () => {
    const random = new Random(1);
    const pieces = [..."abzéÅñçøœ  019.,'’&+#_-йЁωΣ搜がパ한글ก้कि𐐀", '\u0301'];
    for (let round = 0; round < 2000; round++) {
      const text = random.array(random.int(0, 12), () => random.pick(pieces)).join('');
      const expected = words(text);
      for (const form of [text.normalize('NFD'), text.normalize('NFC'), text.toUpperCase(), text.toLowerCase()]) {
        expect(words(form), JSON.stringify(text)).toEqual(expected);
      }
      for (const { word, start, end } of tokenize(text)) {
        expect(foldWord(text.slice(start, end))).toBe(word);
        expect(words(word), JSON.stringify(text)).toEqual([word]);
      }
    }
  });

  it('makes no empty word, and none with a space, of any character', () => {
    const text = Array.from({ length: 0x20000 }, (_, code) => String.fromCodePoint(code)).join(' ');
    expect(words(text).filter((word) => word === '' || /\s/.test(word))).toEqual([]);
  });
});

describe('foldWord', () => {
  it.each([
    ['GÂTEAU', 'gateau'],
    ['Straße', 'strasse'],
    ['Œuvre', 'oeuvre'],
    ['Łódź', 'lodz'],
    ['İSTANBUL', 'istanbul'],
    ['Việt', 'viet'],
    ['ΟΔΌΣ', 'οδοσ'],
    ['Ёлка', 'елка'],
    ['ﬁＮＥ', 'fine'],
    ['ｶﾞ', 'ガ'],
    ['שָׁלוֹם', 'שלום'],
    ['أَحْمَـد', 'احمد'],
    ['٢٠٢٤', '2024'],
  ])('folds %s', (written, folded) => {
    expect(foldWord(written)).toBe(folded);
  });

  it.each(['किताब', 'தமிழ்', 'ไม้', 'がぱ', '한글', 'мой', 'її'])('keeps the marks of %s, which are letters', (word) => {
    expect(foldWord(word)).toBe(word);
    expect(foldWord(word.normalize('NFD'))).toBe(word);
  });
});

describe('wordParts', () => {
  it.each([
    ["l'Écran", ['écran']],
    ['McDonald’s', ['mcdonald']],
    ["l'société", ['société']],
    ["O'Brien", ['brien', 'obrien']],
    ["don't", ['dont']],
    ["I'm", ['i']],
    ['max_file_size', ['max', 'file', 'size']],
    ["AT&T's", ['at', "t's", 't']],
    ['Notepad++', ['notepad']],
    ['C++', []],
    ['python3.11', ['python3']],
    ['3.14', []],
    ['1,000', ['1000']],
    ['10,20', ['10', '20']],
    ['plain', []],
  ])('finds the words in %s', (word, parts) => {
    expect(wordParts(word)).toEqual(parts);
  });
});
