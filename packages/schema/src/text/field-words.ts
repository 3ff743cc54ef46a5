import { WordScanner, type Stem, type WordForms } from 'xapling/core';

/** Lies between the values of an array, so that no phrase runs from one into the next. */
export const POSITION_GAP = 100;

/** What is indexed for one field of one document. */
export interface FieldWords {
  readonly words: readonly string[];
  readonly positions: readonly number[];
  /** A word that cannot be stemmed stands for itself here, so that the stems alone describe the whole text. */
  readonly stems: readonly string[];
  /** The number of words as written, without the parts and pairs that share their positions. */
  readonly length: number;
}

const scanner = new WordScanner();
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

function plainWords(stemmer: Stem | undefined): FieldWords {
  const words = scanner.words();
  const stems = stemmer ? words.map((word) => plainStem(stemmer, word)) : NO_STEMS;
  return { words, positions: countTo(words.length), stems, length: words.length };
}

/** The words of a field's values, in the order of their positions. */
export function fieldWords(value: string | readonly string[], stemmer: Stem | undefined, forms: WordForms): FieldWords {
  if (typeof value === 'string' && scanner.scan(value).allPlain) return plainWords(stemmer);

  const words: string[] = [];
  const positions: number[] = [];
  const stems: string[] = [];
  let length = 0;
  let position = 0;
  const addScanned = (): void => {
    for (let i = 0; i < scanner.count; i++) {
      position++;
      if (scanner.isPlain(i)) {
        const word = scanner.word(i);
        words.push(word);
        positions.push(position);
        if (stemmer) stems.push(plainStem(stemmer, word));
        continue;
      }
      const own = forms.of(scanner.written(i));
      for (const word of own.words) {
        words.push(word);
        positions.push(position);
      }
      for (const stem of own.stems) stems.push(stem);
      if (scanner.startsBigram(i)) {
        const bigram = own.words[0] + scanner.word(i + 1);
        words.push(bigram);
        positions.push(position);
        if (stemmer) stems.push(bigram);
      }
    }
    length += scanner.count;
    position += POSITION_GAP;
  };

  if (typeof value === 'string') addScanned();
  else {
    for (const text of value) {
      scanner.scan(text);
      addScanned();
    }
  }
  return { words, positions, stems, length };
}
