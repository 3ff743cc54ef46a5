import type { Stemmer } from '../analysis/stem.js';
import { NEWEST_WORD_RULES, type WordRules } from '../analysis/characters.js';
import { WordScanner } from '../analysis/word-scanner.js';
import { bounded, refuse, text as checkText, withMethod } from '../argument.js';
import type { QueryNode } from '../query/node.js';
import { Query } from '../query/query.js';
import { mergeSpans, toHtml, toParts } from './markup.js';
import {
  DEFAULT_LENGTH,
  stemPrefixOf,
  type HighlightOptions,
  type MatchOptions,
  type MatchSpan,
  type SnippetOptions,
  type TextPart,
} from './options.js';
import { choosePassage, cutAt } from './passage.js';
import type { SnippetPrefixes } from './query-pattern.js';
import type { SnippetTarget } from './target.js';
import { TextMatcher } from './text-matcher.js';

interface Compiled extends SnippetPrefixes {
  readonly node: QueryNode;
  readonly stemmer: Stemmer | undefined;
  readonly matcher: TextMatcher;
}

interface Excerpt {
  readonly parts: TextPart[];
  readonly leading: string;
  readonly trailing: string;
}

/** A page of hits asks for the same query in a few fields, again and again. */
const RECENT_MATCHERS = 8;
const recent: Compiled[] = [];

/** Taken while in use, since a stemmer or background model of the caller's may itself make a snippet. */
const idleScanners: Partial<Record<WordRules, WordScanner>> = {};

function matcherFor(query: Query, options: MatchOptions): TextMatcher {
  const { node } = query instanceof Query ? query : refuse('What is marked', 'a Query', query);
  const { prefix = '', stemmer } = options;
  if (stemmer) withMethod('stemmer', stemmer, 'stem');
  const stemPrefix = stemmer && stemPrefixOf(options);
  for (const entry of recent) {
    if (
      entry.node === node &&
      entry.prefix === prefix &&
      entry.stemPrefix === stemPrefix &&
      entry.stemmer === stemmer
    ) {
      return entry.matcher;
    }
  }
  const matcher = new TextMatcher(node, { prefix, stemPrefix }, stemmer);
  if (recent.unshift({ node, prefix, stemPrefix, stemmer, matcher }) > RECENT_MATCHERS) recent.pop();
  return matcher;
}

function withScanned<T>(
  text: string,
  { wordRules = NEWEST_WORD_RULES }: MatchOptions,
  use: (scanner: WordScanner) => T,
): T {
  checkText('The text', text);
  const scanner = idleScanners[wordRules] ?? new WordScanner({ wordRules });
  idleScanners[wordRules] = undefined;
  const result = use(scanner.scan(text));
  idleScanners[wordRules] = scanner;
  return result;
}

/** Weights are scaled to at most 1 a word. A word with none, such as a wildcard, counts as a middling one. */
function targetWeights(targets: readonly SnippetTarget[], termWeight: SnippetOptions['termWeight']): number[] {
  let most = 0;
  const known = targets.map(({ leaves }) =>
    leaves.map(({ terms }) => {
      const weight = terms.reduce((best, term) => Math.max(best, termWeight?.(term) || 0), 0);
      most = Math.max(most, weight);
      return weight;
    }),
  );
  return known.map((words) =>
    words.reduce((sum, weight) => sum + (weight > 0 ? Math.max(weight / most, 0.01) : 0.5), 0),
  );
}

function endsInsideWord({ end }: MatchSpan, { starts, ends, count }: WordScanner): boolean {
  for (let i = 0; i < count && starts[i] < end; i++) if (ends[i] > end) return true;
  return false;
}

function excerpt(text: string, query: Query, options: SnippetOptions): Excerpt {
  const { length = DEFAULT_LENGTH, backgroundModel, exhaustive } = options;
  bounded("A snippet's length", length, 0);
  const matcher = matcherFor(query, options);
  return withScanned(text, options, (scanner) => {
    const matches = matcher.find(text, scanner);
    if (length < 1 || (matches.length === 0 && options.emptyWithoutMatch))
      return { parts: [], leading: '', trailing: '' };
    const spans = mergeSpans(matches);
    if (text.length <= length)
      return { parts: toParts(text, spans, { start: 0, end: text.length }), leading: '', trailing: '' };

    const wanted = options.omit ?? '...';
    // In a very short snippet, the words matter more than the signs that there were others.
    let omit = length >= wanted.length * 5 ? wanted : '';
    // Weights only choose between targets, and can be slow to find.
    const hasChoice = matches.some(({ target }) => target !== matches[0].target);
    const weights = targetWeights(matcher.targets, hasChoice ? options.termWeight : undefined);
    const choose = (room: number, omitLength: number): MatchSpan =>
      choosePassage({ text, scanner, matches, weights, room, omitLength, backgroundModel, exhaustive });
    let passage = choose(Math.floor(length) - 2 * omit.length, omit.length);
    const opening = omit;
    if (omit !== wanted && endsInsideWord(passage, scanner) && length >= 2) {
      // Part of a word would pass for a whole one, so that cut is marked, by one character if no more will fit.
      omit = length > wanted.length ? wanted : '…';
      passage = { ...passage, end: cutAt(text, passage.start, passage.start + Math.floor(length) - omit.length) };
    }
    const { starts, ends, count } = scanner;
    return {
      parts: toParts(text, spans, passage),
      leading: count > 0 && passage.start > starts[0] ? opening : '',
      trailing: count === 0 || passage.end < ends[count - 1] ? omit : '',
    };
  });
}

/**
 * The passage of a text that best shows why it matched, as escaped HTML with the matches marked. Parts of the query
 * that only exclude or filter are not marked.
 *
 * @example
 * snippet('Tom & Jerry', Query.term('jerry')); // 'Tom &amp; <b>Jerry</b>'
 */
export function snippet(text: string, query: Query, options: SnippetOptions = {}): string {
  const { parts, leading, trailing } = excerpt(text, query, options);
  return leading + toHtml(parts, options) + trailing;
}

/** The same passage as `snippet`, as unescaped parts for you to render. */
export function snippetParts(text: string, query: Query, options: SnippetOptions = {}): TextPart[] {
  const { parts, leading, trailing } = excerpt(text, query, options);
  if (leading) parts.unshift({ text: leading + (parts[0]?.match === false ? parts.shift()?.text : ''), match: false });
  if (trailing) parts.push({ text: (parts.at(-1)?.match === false ? parts.pop()?.text : '') + trailing, match: false });
  return parts;
}

/** Where a query matches a text, in order and without overlaps. A phrase is one span. */
export function matchSpans(text: string, query: Query, options: MatchOptions = {}): MatchSpan[] {
  const matcher = matcherFor(query, options);
  return withScanned(text, options, (scanner) => mergeSpans(matcher.find(text, scanner)));
}

/** A whole text as unescaped parts, for you to render. Joined, they are the text. */
export function highlightParts(text: string, query: Query, options: MatchOptions = {}): TextPart[] {
  return toParts(text, matchSpans(text, query, options), { start: 0, end: text.length });
}

/** A whole text as escaped HTML with the matches marked. For a long text, use `snippet`. */
export function highlight(text: string, query: Query, options: HighlightOptions = {}): string {
  return toHtml(highlightParts(text, query, options), options);
}
