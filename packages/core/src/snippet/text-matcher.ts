import { BoundedCache } from '../analysis/bounded-cache.js';
import { foldWord } from '../analysis/fold.js';
import { Stem, stemWord, type Stemmer } from '../analysis/stem.js';
import { WordForms } from '../analysis/word-forms.js';
import type { WordScanner } from '../analysis/word-scanner.js';
import type { QueryNode } from '../query/node.js';
import type { MatchSpan } from './options.js';
import { distinctTargets, type Leaf, type Prefixes, type Target } from './query-pattern.js';

/** One place where a target is met, from its first word to its last. */
export interface Match {
  readonly target: number;
  readonly first: number;
  readonly last: number;
  readonly spans: readonly MatchSpan[];
}

/** A word that matches a leaf. A bigram runs on into the next word. */
interface Hit extends MatchSpan {
  readonly first: number;
  readonly last: number;
}

const NO_LEAVES: readonly number[] = [];
const PIECE = /[\p{L}\p{N}\p{M}]+/gu;

/** The first of some hits, which are in order, that is at or after a word. */
function firstFrom(hits: readonly Hit[], word: number): number {
  let low = 0;
  for (let high = hits.length; low < high;) {
    const middle = (low + high) >> 1;
    if (hits[middle].first < word) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Completes a target from one hit, taking the earliest free hit of each other leaf. */
function complete(anchor: Hit, anchorLeaf: number, hits: readonly Hit[][], target: Target): Hit[] | undefined {
  const chosen = [anchor];
  for (let leaf = 0; leaf < hits.length; leaf++) {
    if (leaf === anchorLeaf) continue;
    const own = hits[leaf];
    let at = firstFrom(own, (target.ordered ? chosen[chosen.length - 1] : anchor).first + 1);
    if (!target.ordered) while (at < own.length && chosen.some(({ first }) => first === own[at].first)) at++;
    if (at === own.length || own[at].first - anchor.first >= target.window) return undefined;
    chosen.push(own[at]);
  }
  return chosen.sort((a, b) => a.first - b.first);
}

/** Finds one query in texts. It remembers what it has learnt of each word, so a page of hits shares the work. */
export class TextMatcher {
  readonly targets: readonly Target[];
  readonly #leaves: readonly Leaf[];
  readonly #stemmer: Stemmer | undefined;
  readonly #forms: WordForms;
  /** Bit `code & 31` is set for each character that a matching plain word can start with. */
  readonly #initials: number;
  readonly #plainLeaves = new BoundedCache(4096, (word) => this.#leavesOfWord(word, word));

  constructor(query: QueryNode, prefixes: Prefixes, stemmer: Stemmer | undefined) {
    this.targets = distinctTargets(query, prefixes);
    this.#leaves = this.targets.flatMap(({ leaves }) => leaves);
    this.#stemmer = this.#leaves.some(({ stems }) => stems.length > 0) ? stemmer : undefined;
    this.#forms = WordForms.under(this.#stemmer);
    // Of the Snowball stemmers for Latin letters, only the Irish changes how a word starts.
    const keepsInitial = !this.#stemmer || (stemmer instanceof Stem && stemmer.language !== 'irish');
    let initials = keepsInitial ? 0 : -1;
    for (const { words, stems, beginnings, near } of this.#leaves) {
      if (near.length > 0) initials = -1;
      for (const word of [...words, ...stems, ...beginnings]) initials |= word === '' ? -1 : 1 << word.charCodeAt(0);
    }
    this.#initials = initials;
  }

  /** Every match in the scanned text, in the order of their first words. */
  find(text: string, scanner: WordScanner): Match[] {
    const hits = this.#hits(text, scanner);
    const matches: Match[] = [];
    let leaf = 0;
    this.targets.forEach((target, index) => {
      const own = hits.slice(leaf, (leaf += target.leaves.length));
      if (own.length === 1) {
        for (const hit of own[0]) matches.push({ target: index, first: hit.first, last: hit.last, spans: [hit] });
        return;
      }
      for (let anchorLeaf = 0; anchorLeaf < (target.ordered ? 1 : own.length); anchorLeaf++) {
        for (const anchor of own[anchorLeaf]) {
          const chosen = complete(anchor, anchorLeaf, own, target);
          if (!chosen) continue;
          const { last, end } = chosen[chosen.length - 1];
          const whole = target.ordered && target.window === own.length;
          matches.push({
            target: index,
            first: anchor.first,
            last,
            spans: whole ? [{ start: anchor.start, end }] : chosen,
          });
        }
      }
    });
    return matches.length > 1 ? matches.sort((a, b) => a.first - b.first) : matches;
  }

  #hits(text: string, scanner: WordScanner): Hit[][] {
    const hits = this.#leaves.map((): Hit[] => []);
    const { starts, ends, count } = scanner;
    const initials = this.#initials;
    for (let i = 0; i < count; i++) {
      if (!scanner.isPlain(i)) {
        this.#addComplexHits(scanner, i, hits);
      } else if ((initials & (1 << text.charCodeAt(starts[i]))) !== 0) {
        const leaves = this.#plainLeaves.get(scanner.word(i));
        for (let j = 0; j < leaves.length; j++)
          hits[leaves[j]].push({ first: i, last: i, start: starts[i], end: ends[i] });
      }
    }
    return hits;
  }

  #addComplexHits(scanner: WordScanner, index: number, hits: Hit[][]): void {
    const start = scanner.starts[index];
    const written = scanner.written(index);
    const { words, stems } = this.#forms.of(written);
    const bigram = scanner.startsBigram(index) ? words[0] + scanner.word(index + 1) : undefined;
    this.#leaves.forEach((leaf, number) => {
      if (words.some((word) => matchesWord(leaf, word)) || stems.some((stem) => leaf.stems.includes(stem))) {
        const [from, to] = words.length > 1 ? this.#matchingPiece(written, number) : [0, written.length];
        hits[number].push({ first: index, last: index, start: start + from, end: start + to });
      } else if (bigram !== undefined && matchesWord(leaf, bigram)) {
        hits[number].push({ first: index, last: index + 1, start, end: scanner.ends[index + 1] });
      }
    });
  }

  /** Narrows a match to the part of the word that made it: `écran` in `l'écran`. */
  #matchingPiece(written: string, leaf: number): [number, number] {
    const matches = (piece: string): boolean => this.#leavesOfWord(foldWord(piece), piece).includes(leaf);
    const piece = matches(written) ? undefined : [...written.matchAll(PIECE)].find(([found]) => matches(found));
    return piece ? [piece.index, piece.index + piece[0].length] : [0, written.length];
  }

  #leavesOfWord(word: string, written: string): readonly number[] {
    const stem = this.#stemmer && stemWord(this.#stemmer, written);
    let found: number[] | undefined;
    for (let i = 0; i < this.#leaves.length; i++) {
      const leaf = this.#leaves[i];
      if (matchesWord(leaf, word) || (stem !== undefined && leaf.stems.includes(stem))) (found ??= []).push(i);
    }
    return found ?? NO_LEAVES;
  }
}

function matchesWord({ words, beginnings, near }: Leaf, word: string): boolean {
  if (words.includes(word)) return true;
  for (const beginning of beginnings) if (word.startsWith(beginning)) return true;
  for (const measure of near) if (measure.to(word) !== undefined) return true;
  return false;
}
