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
/** Everything else. */
export const SEPARATOR = 10;
