import { type Stem, type WordRules } from 'xapling/core';
import { WordForms, WordScanner } from 'xapling/core/internal';

/** Lies between the values of an array, so that no phrase runs from one into the next. */
export const POSITION_GAP = 100;

/** Words, each with its position. */
export interface PlacedWords {
  readonly words: string[];
  readonly positions: number[];
}

/** What is indexed for one field of one document. */
export interface FieldWords {
  readonly words: readonly string[];
  readonly positions: readonly number[];
  /** A word that cannot be stemmed stands for itself here, so that the stems alone describe the whole text. */
  readonly stems: readonly string[];
  /** What only typed text looks for, if there is any: `&`, and the `extras` of each word at that word's position. */
  readonly extras: PlacedWords | undefined;
  /** The number of words as written, without the parts and pairs that share their positions. */
  readonly length: number;
}

const NO_STEMS: readonly string[] = [];

/** Most texts are short and have the positions 1, 2, 3 and so on, which they can share. */
const MAX_SHARED_POSITIONS = 512;
const sharedPositions = new Array<readonly number[] | undefined>(MAX_SHARED_POSITIONS + 1).fill(undefined);

function countTo(length: number): readonly number[] {
  const shared = length <= MAX_SHARED_POSITIONS ? sharedPositions[length] : undefined;
  if (shared) return shared;
  const positions = new Array<number>(length);
  for (let i = 0; i < length; i++) positions[i] = i + 1;
  if (length <= MAX_SHARED_POSITIONS) sharedPositions[length] = positions;
  return positions;
}

/** A plain word that starts with a digit is a number or a code, and has no ending to lose. */
function plainStem(stemmer: Stem, word: string): string {
  return word.charCodeAt(0) <= 57 ? word : stemmer.stem(word);
}

const scanners: Partial<Record<WordRules, WordScanner>> = {};

/** Cuts the values of a field into the words that are indexed. */
export class WordCutter {
  /** Gives the stem of a plain word, if there is a stemmer. */
  readonly stemForm: ((word: string) => string) | undefined;
  readonly #stemmer: Stem | undefined;
  readonly #scanner: WordScanner;
  readonly #forms: WordForms;
  readonly #hasExtras: boolean;

  constructor(stemmer: Stem | undefined, wordRules: WordRules) {
    this.#stemmer = stemmer;
    this.stemForm = stemmer && ((word): string => plainStem(stemmer, word));
    this.#scanner = scanners[wordRules] ??= new WordScanner({ wordRules });
    this.#forms = WordForms.under(stemmer);
    this.#hasExtras = wordRules > 1;
  }

  /** The words of a field's values, in the order of their positions. */
  cut(value: string | readonly string[]): FieldWords {
    if (typeof value !== 'string') return this.#cutAny(value, false);
    if (!this.#scanner.scan(value).allPlain) return this.#cutAny([value], true);
    const stemmer = this.#stemmer;
    const words = this.#scanner.words();
    const stems = stemmer ? words.map((word) => plainStem(stemmer, word)) : NO_STEMS;
    const extras = this.#addExtras(value, 0, undefined);
    return { words, positions: countTo(words.length), stems, extras, length: words.length };
  }

  #cutAny(texts: readonly string[], isScanned: boolean): FieldWords {
    const scanner = this.#scanner;
    const stemmer = this.#stemmer;
    const words: string[] = [];
    const positions: number[] = [];
    const stems: string[] = [];
    let extras: PlacedWords | undefined;
    let length = 0;
    let position = 0;
    for (const text of texts) {
      if (!isScanned) scanner.scan(text);
      extras = this.#addExtras(text, position, extras);
      for (let i = 0; i < scanner.count; i++) {
        position++;
        if (scanner.isPlain(i)) {
          const word = scanner.word(i);
          words.push(word);
          positions.push(position);
          if (stemmer) stems.push(plainStem(stemmer, word));
          continue;
        }
        const own = this.#forms.of(scanner.written(i));
        for (const word of own.words) {
          words.push(word);
          positions.push(position);
        }
        for (const stem of own.stems) stems.push(stem);
        if (this.#hasExtras) extras = placed(extras, own.extras, position);
        if (scanner.startsBigram(i)) {
          const bigram = own.words[0] + scanner.word(i + 1);
          words.push(bigram);
          positions.push(position);
          if (stemmer) stems.push(bigram);
        }
      }
      length += scanner.count;
      position += POSITION_GAP;
    }
    // Those of plain words and of the others were each added in order, but not in turn.
    return { words, positions, stems, extras: extras && inOrder(extras), length };
  }

  /** Adds the extras of the scanned text's plain words, and its ampersands. `offset` is the position before it. */
  #addExtras(text: string, offset: number, extras: PlacedWords | undefined): PlacedWords | undefined {
    if (!this.#hasExtras) return extras;
    const scanner = this.#scanner;
    const { starts, ends, count } = scanner;
    let ampersand = text.indexOf('&');
    for (let i = 0; i < count; i++) {
      if (scanner.mayHavePieces(i)) extras = placed(extras, this.#forms.of(scanner.written(i)).extras, offset + i + 1);
      if (ampersand < 0 || ampersand >= (i + 1 < count ? starts[i + 1] : text.length)) continue;
      extras = placed(extras, AMPERSAND, offset + i + 1);
      ampersand = text.indexOf('&', i + 1 < count ? starts[i + 1] : ends[i]);
    }
    return extras;
  }
}

const AMPERSAND = ['&'];

function placed(into: PlacedWords | undefined, words: readonly string[], position: number): PlacedWords | undefined {
  for (const word of words) {
    into ??= { words: [], positions: [] };
    into.words.push(word);
    into.positions.push(position);
  }
  return into;
}

function inOrder({ words, positions }: PlacedWords): PlacedWords {
  if (positions.every((position, i) => i === 0 || positions[i - 1] <= position)) return { words, positions };
  const order = [...positions.keys()].sort((a, b) => positions[a] - positions[b]);
  return { words: order.map((i) => words[i]), positions: order.map((i) => positions[i]) };
}
