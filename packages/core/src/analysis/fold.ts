import { BoundedCache } from './bounded-cache.js';
import { LETTER, MARK, UNSPACED } from './character-classes.js';
import { after, classAt } from './characters.js';
import { compatibleLower, normalise } from './unicode-forms.js';

const PLAIN = /^[a-z0-9]*$/;
const APOSTROPHES = /[\u2018\u2019\u201b\u02bc]/g;
/** Joiners, soft hyphens, direction marks, variation selectors, skin tones and the Arabic stretching stroke. */
const INVISIBLE =
  // eslint-disable-next-line no-misleading-character-class -- each character stands for itself
  /[\u00ad\u034f\u061c\u0640\u115f\u1160\u17b4\u17b5\u180b-\u180f\u200b-\u200f\u202a-\u202e\u2060-\u206f\u3164\ufe00-\ufe0f\ufeff\uffa0\ufff0-\ufff8\u{1bca0}-\u{1bca3}\u{1d173}-\u{1d17a}\u{1f3fb}-\u{1f3ff}\u{e0000}-\u{e0fff}]/gu;
/**
 * Marks that writers may leave out: the general accents, Hebrew points and Arabic vowel signs. The marks of Indic
 * scripts, Thai and kana are letters in their own right, and lie outside these ranges.
 */
const OPTIONAL_MARKS =
  // eslint-disable-next-line no-misleading-character-class -- these are ranges of marks, not marked letters
  /[\u0300-\u036f\u0483-\u0489\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7\u0610-\u061a\u064b-\u065f\u0670\u06d6-\u06dc\u06df-\u06e4\u06e7\u06e8\u06ea-\u06ed\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff\ufe20-\ufe2f]/gu;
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

/** Whether a text is one letter, with any marks that it carries. */
export function isOneLetter(text: string): boolean {
  const first = classAt(text, 0);
  if (first !== LETTER && first !== UNSPACED) return false;
  let end = after(text, 0);
  while (classAt(text, end) === MARK) end = after(text, end);
  return end === text.length;
}

function isAcronym(word: string): boolean {
  return word.includes('.') && word.split('.').every(isOneLetter);
}

/** A word in lower case and one Unicode form, with its accents: what a stemmer expects. */
export function lowerWord(written: string): string {
  if (PLAIN.test(written)) return written;
  const lower = compatibleLower(written)
    .replace(INVISIBLE, '')
    .replace(APOSTROPHES, "'")
    .replaceAll('i\u0307', 'i')
    .replaceAll('\u266f', '#');
  return isAcronym(lower) ? lower.replaceAll('.', '') : lower;
}

function fold(written: string): string {
  if (PLAIN.test(written)) return written;
  return normalise(lowerWord(written), 'NFC')
    .replace(OUTSIDE_WHOLE_LETTERS, (run) => normalise(normalise(run, 'NFD').replace(OPTIONAL_MARKS, ''), 'NFC'))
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
