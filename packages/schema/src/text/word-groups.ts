import type { Token } from 'xapling/core';

/** Punctuation that ends a thought. Any other, as in `AR-7`, `and/or` or an address, ties its neighbours together. */
const BREAK =
  /[\s,;!|()[\]{}<>"\u201c\u201d\u00ab\u00bb\u2014\u2026\u3000-\u303f\uff01\uff08\uff09\uff0c\uff1b\uff1f]|--|\.\./;

/** A run this short is most often one name or compound, and is looked for as it stands. */
const MAX_UNDIVIDED_RUN = 4;

/** The segmenter's time grows with the square of its input. */
const SEGMENTER_PIECE = 200;

let segmenter: Intl.Segmenter | undefined;

/** Cuts a text's words into the groups that must each be found side by side. */
export function joinedGroups(text: string, tokens: readonly Token[]): Token[][] {
  const groups: Token[][] = [];
  tokens.forEach((token, i) => {
    const previous = i > 0 ? tokens[i - 1] : undefined;
    const joined =
      previous?.unspaced === token.unspaced &&
      (token.unspaced ? previous.end === token.start : !BREAK.test(text.slice(previous.end, token.start)));
    if (joined) groups[groups.length - 1].push(token);
    else groups.push([token]);
  });
  return groups;
}

/**
 * Divides a run of characters typed without spaces into its dictionary words. Only queries are divided, so an index
 * does not depend on the dictionary of the Node version that wrote it. A lone character stays with its neighbour: by
 * itself it would match almost anything.
 */
export function dictionaryWords(text: string, run: readonly Token[]): (readonly Token[])[] {
  if (run.length <= MAX_UNDIVIDED_RUN) return [run];
  segmenter ??= new Intl.Segmenter('und', { granularity: 'word' });
  const words: Token[][] = [];
  for (let from = 0; from < run.length; from += SEGMENTER_PIECE) {
    const piece = run.slice(from, from + SEGMENTER_PIECE);
    const offset = piece[0].start;
    const segments = segmenter.segment(text.slice(offset, piece[piece.length - 1].end));
    const starts = new Set(Array.from(segments, ({ index }) => offset + index));
    piece.forEach((token, i) => {
      const isLone = i + 1 === piece.length || starts.has(piece[i + 1].start);
      const current = words.at(-1);
      if (current && (!starts.has(token.start) || isLone || current.length === 1)) current.push(token);
      else words.push([token]);
    });
  }
  return words;
}

/**
 * The terms that find some words in sequence, one for each position. A character of an unspaced script gives way to
 * the pair that it starts, which is far rarer; a pair at the very end has covered the last character already.
 */
export function sequenceWords(tokens: readonly Token[]): string[] {
  const pairs = (i: number): boolean =>
    i >= 0 &&
    i + 1 < tokens.length &&
    tokens[i].unspaced &&
    tokens[i + 1].unspaced &&
    tokens[i].end === tokens[i + 1].start;
  const words = tokens.map(({ word }, i) => (pairs(i) ? word + tokens[i + 1].word : word));
  if (pairs(tokens.length - 2)) words.pop();
  return words;
}
