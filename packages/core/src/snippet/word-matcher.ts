import { BoundedCache } from '../analysis/bounded-cache.js';
import { foldWord } from '../analysis/fold.js';
import { piecesOf } from '../analysis/inner-words.js';
import { stemWord, type Stemmer } from '../analysis/stem.js';
import { WordForms } from '../analysis/word-forms.js';
import type { MatchSpan } from './options.js';
import type { SnippetLeaf } from './target.js';

/** The stretch of a word that one leaf matches, counted from the word's start. */
export interface WordMatch extends MatchSpan {
  readonly leaf: number;
}

const NO_MATCHES: readonly WordMatch[] = [];
const REMEMBERED_WORDS = 4096;
/** In a longer word, an infix is not looked for letter by letter. */
const MAX_NARROWED = 128;

/** The stretch of a written word that folds to `infix`, which starts at `at` in the folded word. */
function infixSpan(written: string, at: number, infix: string): MatchSpan {
  if (written.length > MAX_NARROWED) return { start: 0, end: written.length };
  const foldedUpTo = (end: number): number => foldWord(written.slice(0, end)).length;
  const isBoundary = (offset: number): boolean => (written.charCodeAt(offset) & 0xfc00) !== 0xdc00;
  const offsets = [...Array(written.length + 1).keys()].filter(isBoundary);
  const start = offsets.findLast((offset) => foldedUpTo(offset) <= at) ?? 0;
  const reached = foldedUpTo(offsets.find((offset) => foldedUpTo(offset) >= at + infix.length) ?? written.length);
  return { start, end: offsets.findLast((offset) => foldedUpTo(offset) === reached) ?? written.length };
}

/** Tells which leaves a word matches. It remembers each answer, so a page of hits shares the work. */
export class WordMatcher {
  readonly #leaves: readonly SnippetLeaf[];
  readonly #stemmer: Stemmer | undefined;
  readonly #forms: WordForms;
  readonly #plain = new BoundedCache(REMEMBERED_WORDS, (word) => this.#matchPlain(word));
  readonly #any = new BoundedCache(REMEMBERED_WORDS, (written) => this.#matchAny(written));

  constructor(leaves: readonly SnippetLeaf[], stemmer: Stemmer | undefined) {
    this.#leaves = leaves;
    this.#stemmer = stemmer;
    this.#forms = WordForms.under(stemmer);
  }

  /** The matches in a word of lower-case ASCII that has no pieces. */
  plain(word: string): readonly WordMatch[] {
    return this.#plain.get(word);
  }

  /** The matches in any word as it is written. */
  any(written: string): readonly WordMatch[] {
    return this.#any.get(written);
  }

  #matchPlain(word: string): readonly WordMatch[] {
    let found: WordMatch[] | undefined;
    for (let leaf = 0; leaf < this.#leaves.length; leaf++) {
      const own = this.#leaves[leaf];
      if (this.#matchesWhole(own, word, word)) (found ??= []).push({ leaf, start: 0, end: word.length });
      else {
        const infix = own.infixes.find((one) => word.includes(one));
        if (infix) (found ??= []).push({ leaf, start: word.indexOf(infix), end: word.indexOf(infix) + infix.length });
      }
    }
    return found ?? NO_MATCHES;
  }

  #matchAny(written: string): readonly WordMatch[] {
    const { words, stems, extras } = this.#forms.of(written);
    const found: WordMatch[] = [];
    this.#leaves.forEach((own, leaf) => {
      const isFound =
        words.some((word) => own.matches(word)) ||
        stems.some((stem) => own.stems.includes(stem)) ||
        (own.typed && extras.some((extra) => own.matches(extra) || own.stems.includes(extra)));
      const infix = isFound ? undefined : own.infixes.find((one) => words.at(0)?.includes(one));
      if (isFound) for (const { start, end } of this.#matchingPieces(own, written)) found.push({ leaf, start, end });
      else if (infix) found.push({ leaf, ...infixSpan(written, words[0].indexOf(infix), infix) });
    });
    return found;
  }

  /** Narrows a match to the parts of the word that made it: `écran` in `l'écran`, `User` in `getUserName`. */
  #matchingPieces(leaf: SnippetLeaf, written: string): MatchSpan[] {
    const whole = { start: 0, end: written.length };
    const matches = ({ start, end }: MatchSpan): boolean => {
      const piece = written.slice(start, end);
      return this.#matchesWhole(leaf, foldWord(piece), piece);
    };
    if (matches(whole)) return [whole];
    const runs = piecesOf(written);
    const run = runs.map((pieces) => ({ start: pieces[0].start, end: pieces[pieces.length - 1].end })).find(matches);
    const pieces = leaf.typed && !run ? runs.flat().filter(matches) : [];
    return pieces.length > 0 ? pieces : [run ?? whole];
  }

  #matchesWhole(leaf: SnippetLeaf, word: string, written: string): boolean {
    if (leaf.matches(word)) return true;
    return (
      this.#stemmer !== undefined && leaf.stems.length > 0 && leaf.stems.includes(stemWord(this.#stemmer, written))
    );
  }
}
