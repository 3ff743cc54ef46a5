import type { TextForm } from 'xapling/core';
import type { TextField } from '../text/index.js';
import { allowedTypos } from '../text/tuning.js';
import { allowedTyposInStart, LONGEST_WORD, QUALITY, SHORTEST_PART } from './tuning.js';
import type { TypedWord } from './typed-words.js';

const DIGIT = /\d/;
/** Runs of digits, with their decimal points, and runs of all else. */
const RUNS = /\d+(?:[.,]\d+)*|\D+/g;
const MOST_JOINED = 3;

/** Makes the forms that typed words may have in a set of fields. */
export class WordForms {
  readonly #fields: readonly TextField[];
  readonly #isStemmed: boolean;
  readonly #withInfix: readonly number[];

  constructor(fields: readonly TextField[]) {
    this.#fields = fields;
    this.#isStemmed = fields.some(({ stemmer }) => stemmer);
    this.#withInfix = fields.flatMap((field, i) => ((field as { infix?: boolean }).infix ? i : []));
  }

  /** Words in a row, the last of them in any inflection. `written` is that last word with its accents. */
  inflected(words: readonly string[], written: string, quality: number): TextForm {
    const word = words[words.length - 1];
    const stemOf = (field: TextField): string => {
      const stem = field.stemmer ? field.stem(written) : '';
      return stem === written ? word : stem;
    };
    return {
      before: words.length > 1 ? words.slice(0, -1) : undefined,
      word,
      match: 'word',
      stems: this.#isStemmed ? this.#fields.map(stemOf) : undefined,
      quality,
    };
  }

  /** What was typed, as it stands: with its inflections, the words that it begins and those that it is part of. */
  asTyped({ written, words, width, kind, isOpen }: TypedWord): TextForm[] {
    const word = words[words.length - 1];
    const row = {
      before: words.length > 1 ? words.slice(0, -1) : undefined,
      word,
      width: width > words.length ? width : undefined,
    };
    const forms: TextForm[] = [
      kind === 'word' ? this.inflected(words, written, 1) : { ...row, match: 'word', quality: 1 },
    ];
    if (isOpen) forms.push({ ...row, match: 'prefix', quality: QUALITY.prefix });
    if (kind !== 'word') return forms;
    // Texts that were written without their accents may have stemmed differently.
    const bare = written.toLowerCase() === word ? undefined : this.inflected(words, word, QUALITY.respelt);
    if (bare?.stems?.some((stem, i) => stem !== forms[0].stems?.[i])) forms.push(bare);
    if (this.#withInfix.length > 0 && word.length >= SHORTEST_PART)
      forms.push({ word, match: 'infix', fields: this.#withInfix, quality: QUALITY.infix });
    return forms;
  }

  /** A word as several: cut wherever letters meet digits, or else in two at any one place. */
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
    return splits.map((parts) => this.inflected(parts, parts[parts.length - 1], QUALITY.respelt));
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
  mistyped({ words: [word], kind, isOpen }: TypedWord): TextForm[] {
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
