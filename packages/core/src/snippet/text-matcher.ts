import { Stem, type Stemmer } from '../analysis/stem.js';
import type { WordScanner } from '../analysis/word-scanner.js';
import type { QueryNode } from '../query/node.js';
import type { MatchSpan } from './options.js';
import { distinctTargets, type SnippetPrefixes } from './query-pattern.js';
import type { SnippetLeaf, SnippetTarget } from './target.js';
import { WordMatcher, type WordMatch } from './word-matcher.js';

/** One place where a target is met, from its first word to its last. */
export interface TextMatch {
  readonly target: number;
  readonly first: number;
  readonly last: number;
  readonly spans: readonly MatchSpan[];
}

/** A word that matches a leaf. A bigram runs on into the next word. */
interface WordHit extends MatchSpan {
  readonly first: number;
  readonly last: number;
}

/** The first of some hits, which are in order, that is at or after a word. */
function firstFrom(hits: readonly WordHit[], word: number): number {
  let low = 0;
  for (let high = hits.length; low < high;) {
    const middle = (low + high) >> 1;
    if (hits[middle].first < word) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Completes a target from one hit, taking the earliest free hit of each other leaf. */
function complete(
  anchor: WordHit,
  anchorLeaf: number,
  hits: readonly WordHit[][],
  target: SnippetTarget,
): WordHit[] | undefined {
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

/** The same for a run of typed words, each of which is in the next word or is a later piece of the same one. */
function completeTyped(anchor: WordHit, hits: readonly WordHit[][]): WordHit[] | undefined {
  const chosen = [anchor];
  for (let leaf = 1; leaf < hits.length; leaf++) {
    const own = hits[leaf];
    const previous = chosen[leaf - 1];
    let at = firstFrom(own, previous.first);
    while (at < own.length && own[at].first === previous.first && own[at].start < previous.end) at++;
    if (at === own.length || own[at].first > previous.first + 1) return undefined;
    chosen.push(own[at]);
  }
  return chosen;
}

/** Sets bit `code & 31` for each character with which a word, or a piece of it, can start; past ASCII, every bit. */
function pieceInitials(text: string, start: number, end: number): number {
  let initials = 0;
  for (let at = start, isAfterLetter = false; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code > 127) return -1;
    const isLetter = (code | 32) >= 97 && (code | 32) <= 122;
    if (!(isAfterLetter && isLetter && code >= 97)) initials |= 1 << code;
    isAfterLetter = isLetter;
  }
  return initials;
}

/** Finds one query in texts. */
export class TextMatcher {
  readonly targets: readonly SnippetTarget[];
  readonly #leaves: readonly SnippetLeaf[];
  readonly #words: WordMatcher;
  readonly #isTyped: boolean;
  /** Bit `code & 31` is set for each character that a matching plain word can start with. */
  readonly #initials: number;

  constructor(query: QueryNode, prefixes: SnippetPrefixes, given: Stemmer | undefined) {
    this.targets = distinctTargets(query, prefixes);
    this.#leaves = this.targets.flatMap(({ leaves }) => leaves);
    const stemmer = this.#leaves.some(({ stems }) => stems.length > 0) ? given : undefined;
    this.#words = new WordMatcher(this.#leaves, stemmer);
    this.#isTyped = this.#leaves.some(({ typed }) => typed);
    let initials = !stemmer || (stemmer instanceof Stem && stemmer.keepsInitial) ? 0 : -1;
    for (const { words, stems, beginnings, infixes, near } of this.#leaves) {
      if (near.length + infixes.length > 0) initials = -1;
      for (const word of [...words, ...stems, ...beginnings]) initials |= word === '' ? -1 : 1 << word.charCodeAt(0);
    }
    this.#initials = initials;
  }

  /** Every match in the scanned text, in the order of their first words. */
  find(text: string, scanner: WordScanner): TextMatch[] {
    const hits = this.#hits(text, scanner);
    const matches: TextMatch[] = [];
    let leaf = 0;
    this.targets.forEach((target, index) => {
      const own = hits.slice(leaf, (leaf += target.leaves.length));
      if (own.length === 1) {
        for (const hit of own[0]) matches.push({ target: index, first: hit.first, last: hit.last, spans: [hit] });
        return;
      }
      for (let anchorLeaf = 0; anchorLeaf < (target.ordered ? 1 : own.length); anchorLeaf++) {
        for (const anchor of own[anchorLeaf]) {
          const chosen = target.leaves[0].typed
            ? completeTyped(anchor, own)
            : complete(anchor, anchorLeaf, own, target);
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

  #hits(text: string, scanner: WordScanner): WordHit[][] {
    const hits = this.#leaves.map((): WordHit[] => []);
    if (hits.length === 0) return hits;
    const { starts, count } = scanner;
    const initials = this.#initials;
    for (let i = 0; i < count; i++) {
      let found: readonly WordMatch[];
      if (!scanner.isPlain(i) || (this.#isTyped && scanner.mayHavePieces(i))) {
        if ((initials & pieceInitials(text, starts[i], scanner.ends[i])) === 0) continue;
        found = this.#words.any(scanner.written(i));
        if (scanner.startsBigram(i)) this.#addPair(scanner, i, found, hits);
      } else if ((initials & (1 << text.charCodeAt(starts[i]))) !== 0) found = this.#words.plain(scanner.word(i));
      else continue;
      for (let j = 0; j < found.length; j++) {
        const { leaf, start, end } = found[j];
        hits[leaf].push({ first: i, last: i, start: starts[i] + start, end: starts[i] + end });
      }
    }
    this.#leaves.forEach(({ typed, words }, leaf) => {
      if (typed && words.includes('&')) hits[leaf] = withAmpersands(hits[leaf], text, scanner);
    });
    return hits;
  }

  /** Adds the leaves that match a character together with the next one, and not that character alone. */
  #addPair(scanner: WordScanner, index: number, alone: readonly WordMatch[], hits: WordHit[][]): void {
    const pair = scanner.word(index) + scanner.word(index + 1);
    this.#leaves.forEach((own, leaf) => {
      if (!own.matches(pair) || alone.some((match) => match.leaf === leaf)) return;
      hits[leaf].push({ first: index, last: index + 1, start: scanner.starts[index], end: scanner.ends[index + 1] });
    });
  }
}

/** Adds a hit for each `&` between two words. It counts with the word before it, as it does in the index. */
function withAmpersands(hits: WordHit[], text: string, { starts, ends, count }: WordScanner): WordHit[] {
  for (let i = 0, at = text.indexOf('&'); i + 1 < count && at >= 0; i++) {
    if (at < ends[i]) at = text.indexOf('&', ends[i]);
    if (at >= 0 && at < starts[i + 1]) hits.push({ first: i, last: i, start: at, end: at + 1 });
  }
  return hits.sort((a, b) => a.start - b.start);
}
