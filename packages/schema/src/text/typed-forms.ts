// The other ways in which documents may write what someone typed. All are worked out from the query, so they cost the
// index nothing.
import { foldWord } from 'xapling/core';
import { innerWords, isStemmable, lowerWord, spelledOut } from 'xapling/core/internal';

/** A folded word to look for, and the stem that finds its other inflections. */
export interface Lookup {
  readonly word: string;
  readonly stem?: string;
}

/** What `lookupsOf` needs of a field. */
export interface Stemming {
  readonly language: string | undefined;
  readonly stem: ((written: string) => string) | undefined;
}

/** The words for "and" that `&` stands for, folded. */
const AND = new Set('and und et y e en og och ja i a si es ve dan и і και'.split(' '));
/** These are common words of English too, so they mean "and" only in a field of another language. */
const AND_ABROAD = new Set(['a', 'i', 'e', 'es']);

/** The accented letters that occur in each language's endings. */
const ACCENTS: Readonly<Record<string, string | undefined>> = {
  catalan: 'àèéíïòóú',
  czech: 'áéěíůýčš',
  finnish: 'äö',
  french: 'âéèîï',
  hungarian: 'áéíóöőúüű',
  irish: 'áéíóú',
  italian: 'àèìò',
  lithuanian: 'ąčęėįšųū',
  portuguese: 'áâãçéêíóõ',
  romanian: 'ăâîşţ',
  romanian2: 'ăâîşţ',
  spanish: 'áéíó',
  turkish: 'çğıöşü',
};
/** Accents are tried on this many of a word's last letters, and on at most two of them at once. */
const ENDING = 5;
const MIN_STEM = 4;
const MAX_STEMS = 2;

const KATAKANA = /[\u30a1-\u30f6]/g;
const HIRAGANA = /[\u3041-\u3096]/g;
const KANA_DISTANCE = 0x60;

function withAnAccent(word: string, accents: string, from: number): string[] {
  return [...accents].flatMap((accented) => {
    const bare = foldWord(accented);
    const places = [...Array(word.length).keys()].filter((at) => at >= from && word[at] === bare);
    return places.map((at) => word.slice(0, at) + accented + word.slice(at + 1));
  });
}

/**
 * A stemmer knows `-ación` as an ending, but not `-acion`. So accents are tried on the end of a word, and wherever the
 * stemmer then takes off more than before, the typist has probably left that accent out.
 */
function accentedStems(word: string, ownStem: string, stem: (written: string) => string, accents: string): string[] {
  const from = Math.max(MIN_STEM, word.length - ENDING);
  const once = withAnAccent(word, accents, from);
  const spellings = new Set([...once, ...once.flatMap((spelling) => withAnAccent(spelling, accents, from))]);
  const stems = new Set(Array.from(spellings, (spelling) => stem(spelling)));
  return [...stems].filter(({ length }) => length >= MIN_STEM && length < ownStem.length).slice(0, MAX_STEMS);
}

/** Everything under which a typed word is looked for in a field. The first is the word itself. */
export function lookupsOf(written: string, { language = 'english', stem }: Stemming): Lookup[] {
  const word = foldWord(written);
  const stems = stem && isStemmable(word) ? stem : undefined;
  const lookup = (form: string): Lookup => ({ word: foldWord(form), ...(stems && { stem: stems(form) }) });
  const lookups = [written, ...spelledOut(written)].map(lookup);
  const ownStem = lookups[0].stem;
  if (stems && ownStem !== undefined) {
    const isBare = lowerWord(written) === word;
    // Texts that were written without their accents may have stemmed differently.
    const others = isBare ? accentedStems(word, ownStem, stems, ACCENTS[language] ?? '') : [stems(word)];
    for (const other of others) if (other !== ownStem) lookups.push({ word, stem: other });
  }
  if (AND.has(word) && !(language === 'english' && AND_ABROAD.has(word))) lookups.push({ word: '&' });
  return lookups;
}

/** The pieces of a typed identifier or code, as written: `get` and `User` of `getUser`. Empty if it has none. */
export function partsOf(written: string): string[] {
  const parts = written.split(/[_&]+/).flatMap((run) => {
    const inner = innerWords(run);
    return inner.length > 0 ? inner : run === '' ? [] : [run];
  });
  return parts.length > 1 ? parts : [];
}

/** The other ways to write a run of Japanese: with all its kana as hiragana, and with all as katakana. */
export function kanaSpellings(run: string): string[] {
  const typed = lowerWord(run);
  const moved = (kana: RegExp, by: number): string =>
    typed.replace(kana, (letter) => String.fromCharCode(letter.charCodeAt(0) + by));
  return [moved(KATAKANA, -KANA_DISTANCE), moved(HIRAGANA, KANA_DISTANCE)].filter((spelling) => spelling !== typed);
}
