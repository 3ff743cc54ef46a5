import { foldWord, tokenize } from 'xapling/core';

/** Tags, character references, web addresses, and the targets of Markdown links. */
const MARKUP = /<\/?[a-z][^<>]{0,2000}>|&#?\w{1,32};|(?:\b[a-z]{2,12}:\/\/|\bwww\.)[^\s<>"]+|\]\([^\s()]{1,2000}\)/gi;
const CODE = /<(script|style)\b[^<>]{0,2000}>[^<]*/gi;
const JOINER = /['’_.]/;

/** Where no text is stored to show it, these are taken for markup. */
const USUALLY_MARKUP: ReadonlySet<string> = new Set('amp br div href http https li nbsp quot td tr ul www'.split(' '));

function wordsOf(text: string): string[] {
  const words: string[] = [];
  for (const { word } of tokenize(text)) {
    words.push(word);
    if (JOINER.test(word)) for (const part of word.split(JOINER)) words.push(foldWord(part));
  }
  return words;
}

/** The folded words that some texts have only within markup, which a reader of them never sees. */
export function markupWords(texts: readonly string[]): ReadonlySet<string> {
  if (texts.length === 0) return USUALLY_MARKUP;
  const hidden = new Set<string>();
  const hide = (markup: string): string => (wordsOf(markup).forEach((word) => hidden.add(word)), ' ');
  const seen = texts.map((text) => text.replace(CODE, hide).replace(MARKUP, hide));
  for (const text of hidden.size > 0 ? seen : []) for (const word of wordsOf(text)) hidden.delete(word);
  return hidden;
}
