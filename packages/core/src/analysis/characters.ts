/** The part that a character plays in a word. Classes up to `UNSPACED` can start one. */
export const LETTER = 1;
export const DIGIT = 2;
/** An underscore or its like. */
export const CONNECTOR = 3;
/** An emoji, which is a word by itself. */
export const PICTOGRAPH = 4;
/** A letter of a script that does not put spaces between its words. */
export const UNSPACED = 5;
/** Belongs to the character before it: an accent, a vowel sign or an invisible control. */
export const MARK = 6;
/** Part of a word when it stands between two word characters that are not both digits: `don't`, `AT&T`. */
export const INFIX = 7;
/** Part of a word when it stands between two digits: `3.14`. */
export const DIGIT_INFIX = 8;
/** Part of a word at its end: `C++`, `C#`. */
export const SUFFIX = 9;
const SEPARATOR = 10;

const UNSPACED_SCRIPTS = ['Han', 'Hiragana', 'Katakana', 'Hangul', 'Bopomofo', 'Yi', 'Thai', 'Lao', 'Khmer', 'Myanmar'];

/** The first rule that fits decides. */
const RULES: readonly (readonly [RegExp, number])[] = [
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

/** Filled as characters are met; 0 is "not yet known". */
const classes = new Uint8Array(0x110000);

function classify(codePoint: number): number {
  const character = String.fromCodePoint(codePoint);
  return (classes[codePoint] = RULES.find(([pattern]) => pattern.test(character))?.[1] ?? SEPARATOR);
}

/** The class of the character at an offset. The end of the text is a separator. */
export function classAt(text: string, offset: number): number {
  if (offset >= text.length) return SEPARATOR;
  const codePoint = text.codePointAt(offset) as number;
  return classes[codePoint] || classify(codePoint);
}

/** The offset of the character after the one at `offset`. */
export function after(text: string, offset: number): number {
  return offset + ((text.codePointAt(offset) as number) > 0xffff ? 2 : 1);
}

/** Whether a word can have a stem: it starts with a letter of a script that is written with spaces. */
export function isStemmable(word: string): boolean {
  return classAt(word, 0) === LETTER;
}
