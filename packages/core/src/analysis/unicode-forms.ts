// Case and normal forms that are the same on every runtime. Unicode promises never to change them for a character that
// it has assigned, so the runtime is trusted with the characters that every supported runtime knows. Newer ones are
// looked up in our own table.
import { RECENT_CHARACTERS, RECENT_FORMS } from './unicode-tables.js';

let recent: RegExp | undefined;

/** Changes the stretches between recent characters in one way, and those characters in another. */
function aroundRecent(text: string, known: (stretch: string) => string, own: (character: string) => string): string {
  recent ??= new RegExp(`([${RECENT_CHARACTERS}])`, 'u');
  if (!recent.test(text)) return known(text);
  return text
    .split(recent)
    .map((piece, i) => (i % 2 === 0 ? known(piece) : own(piece)))
    .join('');
}

/** A text in a canonical normal form. A recent character stays as it is. */
export function normalise(text: string, form: 'NFC' | 'NFD'): string {
  return aroundRecent(
    text,
    (stretch) => stretch.normalize(form),
    (character) => character,
  );
}

/** A text in lower case, with compatibility characters such as ligatures and wide letters replaced by plain ones. */
export function compatibleLower(text: string): string {
  return aroundRecent(
    text,
    (stretch) => stretch.normalize('NFKC').toLowerCase(),
    (character) => RECENT_FORMS[character] ?? character,
  );
}
