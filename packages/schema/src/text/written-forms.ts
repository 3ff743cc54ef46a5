import { foldWord, tokenize } from 'xapling/core';

/** Folding changes nothing but the case of such a text. */
const PLAIN = /^[\s!-~]*$/;

/** The words that are also indexed without their apostrophe. */
const HAS_TWIN = /n't$|^o'/;

/** A word in lower case, without what is only typography: ligatures, wide letters and soft hyphens. */
function lowerCase(written: string): string {
  return written.normalize('NFKC').replaceAll('\u00ad', '').replaceAll('İ', 'i').toLowerCase();
}

/** The way that some texts most often write each folded word, in lower case. A word that is absent has no accents. */
export function spellings(values: readonly unknown[]): Map<string, string> {
  const texts = values.filter((value) => typeof value === 'string');
  if (texts.every((text) => PLAIN.test(text))) return new Map();
  const counts = new Map<string, number>();
  for (const text of texts) {
    for (const { start, end } of tokenize(text)) {
      const written = text.slice(start, end);
      counts.set(written, (counts.get(written) ?? 0) + 1);
    }
  }
  const forms = new Map<string, number>();
  for (const [written, count] of counts) {
    const word = lowerCase(written);
    for (const form of new Set([word, ...word.split(/['’_]/)])) forms.set(form, (forms.get(form) ?? 0) + count);
  }
  // Accents are left out more often than they are added, so they win a tie.
  const rarestFirst = [...forms].sort((a, b) => a[1] - b[1] || +PLAIN.test(b[0]) - +PLAIN.test(a[0]));
  return new Map(rarestFirst.map(([form]) => [foldWord(form), form]));
}

/** `doesn't` is also indexed as `doesnt`. This leaves out such a twin, unless it is also written by itself. */
export function withoutTwins<Item extends { readonly word: string; readonly frequency: number }>(
  items: readonly Item[],
): Item[] {
  const twins = new Map<string, number>();
  for (const { word, frequency } of items) if (HAS_TWIN.test(word)) twins.set(word.replaceAll("'", ''), frequency);
  return items.filter(({ word, frequency }) => frequency > (twins.get(word) ?? 0));
}
