import { foldWord, type TextForm } from 'xapling/core';
import { isStemmable } from 'xapling/core/internal';
import { kanaSpellings, partsOf, type TextScope } from '../text/index.js';
import { allowedTypos } from '../text/tuning.js';
import { sequenceWords } from '../text/word-groups.js';
import { allowedTyposInStart, LONGEST_WORD, QUALITY, SHORTEST_PART } from './tuning.js';
import type { TypedWord } from './typed-words.js';

const DIGIT = /\d/;
/** Runs of digits, with their decimal points, and runs of all else. */
const RUNS = /\d+(?:[.,]\d+)*|\D+/g;
const MOST_JOINED = 3;
/** One or two of the small words that link the parts of a name, with at least three letters on either side. */
const LINKS = /(?<=...)(?=(?:(of|on|in|at|to|and|am|an|im|und|de|del|da|do|di|du|en|sur)(the|la|der)?|(the))...)/g;
/** What follows an apostrophe in English without being a word. `well` is not meant for `we'll`. */
const CLITIC = /^(?:ll|re|ve)$/;
const HANGUL = /^\p{sc=Hangul}/u;

/** A word with the sign put back that typists leave out: the apostrophe of `xi'an`, or the ampersand of `at&t`. */
function withJoiner(word: string): string[] {
  if (!/^[a-z]{2,}$/.test(word)) return [];
  const tied: string[] = [];
  for (let at = 1; at <= 2 && at < word.length; at++) {
    const [head, tail] = [word.slice(0, at), word.slice(at)];
    if (tail.length === 1) tied.push(`${head}&${tail}`);
    else if (!CLITIC.test(tail)) tied.push(`${head}'${tail}`);
  }
  return tied;
}

/** Makes the forms that typed words may have in a set of fields. */
export class FormMaker {
  readonly #scope: TextScope;
  readonly #withInfix: readonly number[];
  readonly #hasPieces: boolean;

  constructor(scope: TextScope) {
    this.#scope = scope;
    this.#withInfix = scope.fields.flatMap(({ infix }, i) => (infix ? i : []));
    this.#hasPieces = scope.fields.some(({ partPrefix }) => partPrefix);
  }

  /** Words in a row, the last of them in any inflection. `written` is that last word with its accents. */
  inflected(words: readonly string[], written: string, quality: number): TextForm {
    const { fields, hasLanguage } = this.#scope;
    const word = words[words.length - 1];
    const stems =
      hasLanguage && isStemmable(word) ? fields.map((field) => (field.stemmer ? field.stem(written) : '')) : undefined;
    return { before: words.length > 1 ? words.slice(0, -1) : undefined, word, match: 'word', stems, quality };
  }

  /** What was typed, in each of its spellings: with its inflections, the words that it begins and those that hold it. */
  asTyped(typed: TypedWord): TextForm[] {
    const { written, words, kind, isOpen } = typed;
    if (kind !== 'word') return this.#rows(typed);
    const [word] = words;
    const own = this.inflected(words, written, 1);
    const forms = [own, ...this.#respelt(written), ...this.#pieces(typed, own)];
    if (isOpen) forms.push({ word, match: 'prefix', quality: QUALITY.prefix });
    if (this.#withInfix.length > 0 && word.length >= SHORTEST_PART)
      forms.push({ word, match: 'infix', fields: this.#withInfix, quality: QUALITY.infix });
    return forms;
  }

  /** A phrase or a run without spaces, as it stands and in the other kinds of kana. */
  #rows({ written, words, width, kind, isOpen }: TypedWord): TextForm[] {
    const row = (all: readonly string[], match: TextForm['match'], quality: number): TextForm => {
      return {
        before: all.length > 1 ? all.slice(0, -1) : undefined,
        word: all[all.length - 1],
        match,
        width,
        quality,
      };
    };
    const isKorean = kind === 'unspaced' && HANGUL.test(written);
    const others = kanaSpellings(written).map((spelling) => sequenceWords(this.#scope.tokenize(spelling)));
    return [
      row(words, 'word', 1),
      ...others.flatMap((other) => (other.length > 0 ? row(other, 'word', QUALITY.respelt) : [])),
      ...(isOpen && !isKorean ? [row(words, 'prefix', QUALITY.prefix)] : []),
      // Korean writers differ on where the spaces go, and a row of single syllables runs across them.
      ...(isKorean && width > 2 ? [row(this.#syllables(written), 'word', QUALITY.respelt)] : []),
    ];
  }

  #syllables(written: string): string[] {
    return this.#scope.tokenize(written).map(({ word }) => word);
  }

  /** The word with its accents put back, left out or spelt out, and `&` for "and", each in the fields that allow it. */
  #respelt(written: string): TextForm[] {
    const { fields } = this.#scope;
    const forms = new Map<string, TextForm & { fields: number[] }>();
    fields.forEach((field, i) => {
      for (const { word, stem } of field.lookups(written).slice(1)) {
        const key = `${word} ${stem}`;
        const stems = stem === undefined ? undefined : fields.map(() => stem);
        const piece = word === '&' && { inner: true, shared: true };
        if (!forms.has(key))
          forms.set(key, { word, match: 'word', stems, ...piece, fields: [], quality: QUALITY.respelt });
        forms.get(key)!.fields.push(i);
      }
    });
    return [...forms.values()];
  }

  /** The word as a piece of an identifier; and if it is one itself, its own pieces within another or as words. */
  #pieces({ written, isOpen }: TypedWord, own: TextForm): TextForm[] {
    const parts = written.length > LONGEST_WORD ? [] : partsOf(written);
    const row =
      parts.length > 0 ? this.inflected(parts.map(foldWord), parts[parts.length - 1], QUALITY.respelt) : undefined;
    if (row && [row.word, ...row.before!].includes('')) return [];
    const inner = [...(this.#hasPieces ? [own] : []), ...(row ? [row] : [])].flatMap((form): TextForm[] => {
      const whole = { ...form, inner: true, shared: true, quality: QUALITY.piece };
      if (!isOpen || form.word.length < SHORTEST_PART) return [whole];
      return [whole, { ...whole, match: 'prefix', stems: undefined, quality: QUALITY.piece * QUALITY.prefix }];
    });
    return row && /[_&]/.test(written) ? [row, ...inner] : inner;
  }

  /** A word as several: cut wherever letters meet digits, in two at any one place, or around a linking word. */
  split(word: string): TextForm[] {
    if (word.length > LONGEST_WORD) return [];
    const runs = word.match(RUNS) ?? [];
    const splits: string[][] = runs.length > 2 ? [runs] : [];
    const characters = [...word];
    for (let at = 1; at < characters.length; at++) {
      const [head, tail] = [characters.slice(0, at).join(''), characters.slice(at).join('')];
      const digits = Number(DIGIT.test(characters[at - 1])) + Number(DIGIT.test(characters[at]));
      // One letter is seldom a word beside few others, and a last `s` is an ending.
      const isLopsided = (at === 1 || at === characters.length - 1) && (characters.length < 4 || tail === 's');
      if (digits === 1 || (digits === 0 && !isLopsided)) splits.push([head, tail]);
    }
    for (const { index, 1: link, 2: article, 3: alone } of word.length > 7 ? word.matchAll(LINKS) : []) {
      const middles = article ? [[link], [link, article]] : [[link ?? alone]];
      for (const middle of middles)
        splits.push([word.slice(0, index), ...middle, word.slice(index + middle.join('').length)]);
    }
    const forms = splits.map((parts) => this.inflected(parts, parts[parts.length - 1], QUALITY.respelt));
    for (const tied of withJoiner(word)) forms.push({ word: tied, match: 'word', quality: QUALITY.respelt });
    return forms;
  }

  /**
   * For each word, the forms that it shares with its neighbours: two or three of them as one word, or any number of
   * single letters. Digits are not joined to digits, since 1 2 is not 12.
   */
  joined(typed: readonly TypedWord[]): TextForm[][] {
    const forms = typed.map((): TextForm[] => []);
    for (let first = 0; first < typed.length; first++) {
      let [word, written] = ['', ''];
      for (let last = first; last < typed.length && typed[last].kind === 'word'; last++) {
        const [next] = typed[last].words;
        if (DIGIT.test(word.slice(-1)) && DIGIT.test(next[0])) break;
        word += next;
        written += typed[last].written;
        const count = last - first + 1;
        if (word.length > LONGEST_WORD || (count > MOST_JOINED && word.length > count)) break;
        if (count === 1) continue;
        const shared: TextForm[] = [{ ...this.inflected([word], written, QUALITY.respelt), shared: true }];
        if (typed[last].isOpen && word.length >= SHORTEST_PART)
          shared.push({ word, match: 'prefix', shared: true, quality: QUALITY.respelt * QUALITY.prefix });
        for (let i = first; i <= last; i++) forms[i].push(...shared);
      }
    }
    return forms;
  }

  /** The words that are a typing error or two away. A word with a digit is a code, and has no near misses. */
  mistyped({ written, words: [word], width, kind, isOpen }: TypedWord): TextForm[] {
    if (kind === 'unspaced' && isOpen && width > 1 && HANGUL.test(written)) {
      // The last Korean syllable changes with every stroke, so it may be one that was never meant.
      const before = this.#syllables(written).slice(0, -1);
      return [{ word: before.pop()!, before, match: 'word', typos: 1, quality: QUALITY.typo }];
    }
    if (kind !== 'word' || word.length > LONGEST_WORD || DIGIT.test(word)) return [];
    const forms: TextForm[] = [];
    for (let typos = 1; typos <= allowedTypos(word); typos++) {
      const quality = QUALITY.typo ** typos;
      forms.push({ word, match: 'word', distance: typos, typos, quality });
      if (isOpen && typos <= allowedTyposInStart(word))
        forms.push({ word, match: 'prefix', distance: typos, typos, quality: quality * QUALITY.prefix });
    }
    return forms;
  }
}
