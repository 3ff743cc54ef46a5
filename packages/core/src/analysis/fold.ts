import { BoundedCache } from './bounded-cache.js';

const PLAIN = /^[a-z0-9]*$/;
const ACRONYM = /^\p{L}\p{M}*(?:\.\p{L}\p{M}*)+$/u;
const APOSTROPHES = /[\u2018\u2019\u201b\u02bc]/g;
/** Joiners, soft hyphens, direction marks, variation selectors, skin tones and the Arabic stretching stroke. */
const INVISIBLE = /[\p{Default_Ignorable_Code_Point}\p{Emoji_Modifier}\u0640]/gu;
/**
 * Marks that writers may leave out: the general accents, Hebrew points and Arabic vowel signs. The marks of Indic
 * scripts, Thai and kana are letters in their own right, and lie outside these ranges.
 */
const OPTIONAL_MARKS =
  // eslint-disable-next-line no-misleading-character-class -- these are ranges of marks, not marked letters
  /(?=\p{M})[\u0300-\u036f\u0483-\u0489\u0591-\u05c7\u0610-\u061a\u064b-\u065f\u0670\u06d6-\u06ed\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff\ufe20-\ufe2f]/gu;
/** Everything between the Cyrillic letters that decompose but are not felt to be accented: й, ї, ў, ѓ and ќ. */
const OUTSIDE_WHOLE_LETTERS = /[^\u0439\u0457\u045e\u0453\u045c]+/g;
const EASTERN_DIGITS = /[\u0660-\u0669\u06f0-\u06f9]/g;

/** Letters that Unicode does not decompose, with what people type for them. */
const SPELLED_OUT: Readonly<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ł: 'l',
  ħ: 'h',
  ŧ: 't',
  ı: 'i',
  ς: 'σ',
  '\u0671': '\u0627', // alef wasla
  '\u0649': '\u064a', // alef maksura
  '\u06cc': '\u064a', // Persian yeh
  '\u06a9': '\u0643', // Persian kaf
};
const SPELLED_OUT_LETTERS = new RegExp(`[${Object.keys(SPELLED_OUT).join('')}]`, 'g');

/** A word in lower case and one Unicode form, with its accents: what a stemmer expects. */
export function lowerWord(written: string): string {
  if (PLAIN.test(written)) return written;
  const lower = written
    .normalize('NFKC')
    .toLowerCase()
    .replace(INVISIBLE, '')
    .replace(APOSTROPHES, "'")
    .replaceAll('i\u0307', 'i')
    .replaceAll('\u266f', '#');
  return ACRONYM.test(lower) ? lower.replaceAll('.', '') : lower;
}

function fold(written: string): string {
  if (PLAIN.test(written)) return written;
  return lowerWord(written)
    .normalize('NFC')
    .replace(OUTSIDE_WHOLE_LETTERS, (run) => run.normalize('NFD').replace(OPTIONAL_MARKS, '').normalize('NFC'))
    .replace(SPELLED_OUT_LETTERS, (letter) => SPELLED_OUT[letter])
    .replace(EASTERN_DIGITS, (digit) => String(digit.charCodeAt(0) & 15));
}

const folded = new BoundedCache(32_768, fold);

/**
 * The form in which a word is indexed and searched: lower case, without optional accents.
 *
 * @example
 * foldWord('GÂTEAU'); // 'gateau'
 */
export function foldWord(written: string): string {
  return folded.get(written);
}
