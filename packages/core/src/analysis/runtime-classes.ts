import {
  CONNECTOR,
  DIGIT,
  DIGIT_INFIX,
  INFIX,
  LETTER,
  MARK,
  PICTOGRAPH,
  SEPARATOR,
  SUFFIX,
  UNSPACED,
} from './character-classes.js';

const UNSPACED_SCRIPTS = ['Han', 'Hiragana', 'Katakana', 'Hangul', 'Bopomofo', 'Yi', 'Thai', 'Lao', 'Khmer', 'Myanmar'];

type Rule = readonly [RegExp, number];

/** The first rule that fits decides. */
const makeRules = (): Rule[] => [
  [/['&\u00b7\u05f4\u2018\u2019\u201b\u2027\u02bc\uff07]/, INFIX],
  [/[.,;\u037e\u0589\u060d\u066b\u066c\u07f8\u2044]/, DIGIT_INFIX],
  [/[+#\u266f\uff0b\uff03]/, SUFFIX],
  [/[\p{M}\p{Default_Ignorable_Code_Point}\p{Emoji_Modifier}]/u, MARK],
  // Letters by category that only complete another: Arabic tatweel and vowel forms, Hangul vowels and finals, and
  // half-width voicing marks.
  [/[\u0640\ufe70-\ufe7f\u1160-\u11ff\uff9e\uff9f]/, MARK],
  // Display forms that stand for a space with marks, or for a whole phrase.
  [/[\u037a\ufc5e-\ufc63\ufcf2-\ufcf4\ufdfa\ufdfb]/, SEPARATOR],
  [/\p{Nd}/u, DIGIT],
  // The script property leaves out the kana length marks, and the category leaves out the radicals found in PDFs.
  [/[\u30fc\uff70\u3006\u2f00-\u2fd5]/, UNSPACED],
  [new RegExp(`(?=[\\p{L}\\p{N}])[${UNSPACED_SCRIPTS.map((name) => `\\p{sc=${name}}`).join('')}]`, 'u'), UNSPACED],
  [/[\p{L}\p{N}]/u, LETTER],
  [/\p{Pc}/u, CONNECTOR],
  // The pictographs below U+2600 are mostly typography, such as ©, ™ and arrows.
  [/(?=\p{Extended_Pictographic})(?:\p{Emoji_Presentation}|[\u2600-\u{10ffff}])/u, PICTOGRAPH],
  [/\p{Regional_Indicator}/u, PICTOGRAPH],
];

let rules: readonly Rule[] | undefined;

/**
 * The class of a character by the Unicode version of this runtime. Word rules 1 ask it for every character, and
 * `scripts/unicode-tables.ts` records its answers for word rules 2.
 */
export function runtimeClass(codePoint: number): number {
  const character = String.fromCodePoint(codePoint);
  return (rules ??= makeRules()).find(([pattern]) => pattern.test(character))?.[1] ?? SEPARATOR;
}
