import type { Token } from 'xapling/core';
import type { TextScope } from '../text/index.js';
import { dictionaryWords, joinedGroups, sequenceWords } from '../text/word-groups.js';
import { MOST_WORDS } from './tuning.js';

/** A word as it was typed; or words that must stand in a row, because they are quoted or of a script without spaces. */
export interface TypedWord {
  readonly written: string;
  /** Folded. There is one for each position, and more than one only in a row. */
  readonly words: readonly string[];
  /** How many positions it takes in a text. */
  readonly width: number;
  readonly kind: 'word' | 'unspaced' | 'quoted';
  /** Whether more typing could make its last word into another. */
  readonly isOpen: boolean;
}

/** A pair of quotes. One that follows a letter or a digit opens nothing: it is inches, as in `24" x 36"`. */
const QUOTED = /(?<![\p{L}\p{N}])["“„«「]([^"“”„«»「」]*)["”“»」]/gu;
/** After this, no more of the last word can be coming. */
const FINISHED = /[\s,.:;!?)\]"”]/;
/** Scripts whose characters are typed in several strokes, so that the last may be unfinished. */
const BUILT_UP = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Hangul}]/u;
/** No more of a text than this is cut into words. */
const MOST_CHARACTERS = 50 * MOST_WORDS;

function typedWord(text: string, tokens: readonly Token[], kind: TypedWord['kind'], isOpen = false): TypedWord {
  const written = text.slice(tokens[0].start, tokens[tokens.length - 1].end);
  return { written, words: sequenceWords(tokens), width: tokens.length, kind, isOpen };
}

function plainWords(text: string, scope: TextScope, partial: boolean): TypedWord[] {
  const tokens = scope.tokenize(text);
  const last = tokens.at(-1);
  const isOpen =
    partial && last && !FINISHED.test(text.slice(last.end)) && (!last.unspaced || BUILT_UP.test(last.word));
  return joinedGroups(text, tokens)
    .flatMap((group) => (group[0].unspaced ? dictionaryWords(text, group) : group.map((token) => [token])))
    .map((run) => typedWord(text, run, run[0].unspaced ? 'unspaced' : 'word', isOpen && run.at(-1) === last));
}

/** The words of a text, in which nothing but a pair of quotes has a meaning. With `partial`, the last may be open. */
export function typedWords(whole: string, scope: TextScope, partial: boolean): TypedWord[] {
  const text = whole.slice(0, MOST_CHARACTERS);
  const words: TypedWord[] = [];
  let from = 0;
  for (const { 0: quoted, 1: inner, index } of text.matchAll(QUOTED)) {
    words.push(...plainWords(text.slice(from, index), scope, false));
    const tokens = scope.tokenize(inner).slice(0, MOST_WORDS);
    if (tokens.length > 0) words.push(typedWord(inner, tokens, 'quoted'));
    from = index + quoted.length;
  }
  words.push(...plainWords(text.slice(from), scope, partial || text !== whole));
  return words.slice(0, MOST_WORDS);
}
