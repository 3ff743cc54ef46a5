// What queryText should match, worked out from the texts themselves. It knows only words of the letters a to z.
import { Stem } from 'xapling/core';

const english = new Stem('en');
const stem = (word: string) => english.stem(word);

/** A document's fields, each as its words. */
export type Fields = readonly (readonly string[])[];

function editDistance(a: string, b: string): number {
  const d = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      d[i][j] = Math.min(d[i - 1][j] + 1, d[i][j - 1] + 1, d[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
    }
  }
  return d[a.length][b.length];
}

const distances = new Map<string, number>();

function distance(a: string, b: string): number {
  if (!distances.has(`${a} ${b}`)) distances.set(`${a} ${b}`, editDistance(a, b));
  return distances.get(`${a} ${b}`)!;
}

/** Whether a document has the typed word at `at` in some form without a typo. */
export function hasStrictly(fields: Fields, typed: readonly string[], at: number, partial: boolean): boolean {
  const all = fields.flat();
  for (let first = 0; first <= at; first++) {
    for (let last = at; last < typed.length; last++) {
      const joined = typed.slice(first, last + 1).join('');
      const count = last - first + 1;
      if (count > 3 && joined.length > count) continue;
      const isOpen = partial && last === typed.length - 1 && (count === 1 || joined.length >= 3);
      if (all.some((word) => stem(word) === stem(joined) || (isOpen && word.startsWith(joined)))) return true;
    }
  }
  const word = typed[at];
  return fields.some((words) =>
    words.slice(0, -1).some((head, i) => {
      const tail = word.slice(head.length);
      const isLopsided = (head.length === 1 || tail.length === 1) && (word.length < 4 || tail === 's');
      const isTail = words[i + 1] === tail || (stem(tail).length >= 3 && stem(words[i + 1]) === stem(tail));
      return word.startsWith(head) && tail !== '' && !isLopsided && isTail;
    }),
  );
}

/** The same, with typos forgiven. */
export function hasLoosely(fields: Fields, typed: readonly string[], at: number, partial: boolean): boolean {
  const word = typed[at];
  const inWord = word.length >= 7 ? 2 : word.length >= 4 ? 1 : 0;
  const inStart = !partial || at < typed.length - 1 ? 0 : word.length >= 9 ? 2 : word.length >= 5 ? 1 : 0;
  const isNear = (other: string) =>
    distance(word, other) <= inWord ||
    (inStart > 0 && [...other].some((_, i) => distance(word, other.slice(0, i + 1)) <= inStart));
  return hasStrictly(fields, typed, at, partial) || fields.flat().some(isNear);
}
