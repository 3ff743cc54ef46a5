// Wildcards and misspelt words. The server expands a pattern itself where that has no limit; where it would cut the
// expansion short, the words are looked up first.
import { QUERY_LIMITS, QueryLimitError, type EditDistanceNode, type WildcardNode } from 'xapling/core';
import { EditDistance, UnsupportedError } from 'xapling/core/internal';
import { toKeyword, toToken } from '../mapping/encoding.js';
import type { TermField } from '../mapping/fields.js';
import { ALL, anyOf, mostOf, oneOf, weighing, joined, sumOf, type Clause } from './clauses.js';
import type { CompileContext } from './context.js';
import { MOST_SPELLINGS } from './lookups.js';
import { fieldBoost, weightedTerm } from './terms.js';

/** A wildcard or a misspelt word. */
export type PatternNode = WildcardNode | EditDistanceNode;

/** A pattern within one field. */
export interface FieldPattern {
  readonly field: TermField;
  readonly factor: number;
  /** The pattern or the word, without the field's prefix. */
  readonly text: string;
}

/** The expression for a misspelt start grows with the cube of its length, so a longer one is only narrowed by it. */
const LONGEST_NEAR_START = 8;
/** So many of the nearest words of a misspelt one rank its matches. */
const WEIGHED_WORDS = 8;
const MOST_STATES = 1_000_000;

/** A word as a field holds it. */
export function spelt({ holds }: TermField, word: string): string {
  return holds === 'labels' ? toKeyword(word) : toToken(word);
}

/** A regular expression that only this text fits. */
export function literal(text: string): string {
  return text.replace(/[^\p{L}\p{N}]/gu, '\\$&');
}

/** A regular expression that every text fits but these. The server's own operator for that is on its way out. */
export function noneOf(texts: readonly string[]): string {
  const rests = new Map<string, string[]>();
  for (const text of texts) {
    if (text === '') continue;
    const first = String.fromCodePoint(text.codePointAt(0)!);
    (rests.get(first) ?? rests.set(first, []).get(first)!).push(text.slice(first.length));
  }
  const other = rests.size === 0 ? '.+' : `[^${literal([...rests.keys()].join(''))}].*`;
  const ways = [other, ...Array.from(rests, ([first, own]) => literal(first) + noneOf(own))];
  return `(${ways.join('|')})${texts.includes('') ? '' : '?'}`;
}

/** Matches a field with a word that fits a regular expression. */
export function fitting({ name }: TermField, pattern: string): Clause {
  return { regexp: { [name]: { value: pattern, flags: 'ALL', max_determinized_states: MOST_STATES } } };
}

/** Matches a field with a word that starts so. */
export function starting(field: TermField, start: string): Clause {
  return start === '' ? { exists: { field: field.name } } : { prefix: { [field.name]: spelt(field, start) } };
}

/** The expressions for the letters from `at` on, with one edit there and at most `edits` in all. */
function editedAt(letters: readonly string[], at: number, edits: number): string[] {
  const rest = (from: number): string => edited(letters, from, edits - 1);
  const swapped = at + 1 < letters.length ? [letters[at + 1] + letters[at] + rest(at + 2)] : [];
  return [`.?${rest(at + 1)}`, `.${rest(at)}`, ...swapped];
}

/** The expression for the letters from `at` on, with at most `edits` anywhere. */
function edited(letters: readonly string[], at: number, edits: number): string {
  if (edits === 0) return letters.slice(at).join('');
  if (at === letters.length) return '.?'.repeat(edits);
  return `(${[letters[at] + edited(letters, at + 1, edits), ...editedAt(letters, at, edits)].join('|')})`;
}

function lettersOf(field: TermField, word: string): string[] {
  return Array.from(word, (letter) => literal(spelt(field, letter)));
}

function nearStartPattern(field: TermField, word: string, distance: number): string {
  return `${edited(lettersOf(field, word).slice(0, LONGEST_NEAR_START), 0, distance)}.*`;
}

/**
 * Fits the words two edits away that the server never suggests: those with another first letter, and any where one of
 * the two words has a single letter.
 */
export function unsuggestedPattern(field: TermField, word: string): string {
  const letters = lettersOf(field, word);
  return letters.length <= 3 ? edited(letters, 0, 2) : `(${editedAt(letters, 0, 2).join('|')})&([^${letters[0]}].*)`;
}

function nearStartWords(
  { lookups }: CompileContext,
  field: TermField,
  word: string,
  distance: number,
  among: Clause,
): string[] {
  const measure = new EditDistance(word, distance, { partial: true });
  const candidates = lookups.words(field, nearStartPattern(field, word, distance), among);
  return candidates.filter((other) => measure.to(other) !== undefined);
}

/** Matches a field with a word, or with `partial` the start of one, within some edits of `word`. */
function near(context: CompileContext, field: TermField, word: string, distance: number, partial: boolean): Clause {
  if (!partial) {
    const fuzzy = { value: spelt(field, word), fuzziness: distance, rewrite: 'constant_score' };
    return { fuzzy: { [field.name]: fuzzy } };
  }
  if ([...word].length <= LONGEST_NEAR_START) return fitting(field, nearStartPattern(field, word, distance));
  return anyWord(field, nearStartWords(context, field, word, distance, ALL));
}

/** The same as `near`, by a list of words. The server builds an automaton each time that it meets the other. */
export function listedNear(
  context: CompileContext,
  field: TermField,
  word: string,
  distance: number,
  partial: boolean,
): Clause {
  if (partial) return anyWord(field, nearStartWords(context, field, word, distance, ALL));
  const words = context.lookups.spellings(field, word, distance);
  return words.length < MOST_SPELLINGS ? anyWord(field, words) : near(context, field, word, distance, false);
}

/** Matches a field with any of some words. */
export function anyWord(field: TermField, words: readonly string[]): Clause {
  return oneOf(
    field.name,
    words.map((word) => spelt(field, word)),
  );
}

function globPattern(field: TermField, node: WildcardNode, text: string): string {
  if (!node.glob) return `${literal(spelt(field, text))}.*`;
  return Array.from(text, (one) => (one === '*' ? '.*' : one === '?' ? '.' : literal(spelt(field, one)))).join('');
}

/** The fields that a pattern is looked for in. Without a scope, it starts with the prefix of its one field. */
export function fieldsOf({ fields }: CompileContext, node: PatternNode): FieldPattern[] {
  const text = node.kind === 'wildcard' ? node.pattern : node.word;
  if (node.kind === 'editDistance' && (node.distance > 2 || node.fixedPrefix > 0 || !node.scope))
    throw new UnsupportedError('an edit distance above 2, with a fixed prefix, or without a scope', 'Use ~1 or ~2.');
  if (!node.scope && !/^[^*?]*[:~=#]/.test(text))
    throw new UnsupportedError('a wildcard that names no field', 'Give it a scope.');
  return (node.scope?.prefixes ?? [{ prefix: '', factor: 1 }]).flatMap(({ prefix, factor }) => {
    const found = fields.split(prefix + text);
    return found ? { field: found.field, factor, text: found.word } : [];
  });
}

function limited(node: PatternNode, words: readonly string[]): readonly string[] {
  const limit = Math.min(node.limit || Infinity, QUERY_LIMITS.expansion);
  if (words.length <= limit) return words;
  if (node.onLimit === 'error')
    throw new QueryLimitError(
      `A pattern expands to ${words.length} words, and the limit is ${limit}. Make it more specific.`,
    );
  if (node.onLimit === 'first' && !(node.kind === 'editDistance' && node.partial)) return words.slice(0, limit);
  throw new UnsupportedError('keeping only some of the words of a pattern', 'Give it no limit.');
}

/** The words that a pattern stands for. It may leave out those that no match of `among` has. */
export function wordsOf(context: CompileContext, node: PatternNode, among: Clause): readonly string[] {
  const { lookups } = context;
  const patterns = fieldsOf(context, node);
  if (node.kind === 'editDistance' && !node.partial) {
    const fields = patterns.map(({ field }) => field);
    return limited(
      node,
      lookups.nearWords(fields, node.word, node.distance).map(({ word }) => word),
    );
  }
  const where = node.limit > 0 ? ALL : among;
  const words = patterns.flatMap(({ field, text }) =>
    node.kind === 'wildcard'
      ? lookups.words(field, globPattern(field, node, text), where)
      : nearStartWords(context, field, text, node.distance, where),
  );
  return limited(node, [...new Set(words)].sort());
}

/** For each of a pattern's fields, what matches there. */
function clausesOf(context: CompileContext, node: PatternNode, patterns: readonly FieldPattern[]): Clause[] {
  const words = node.limit > 0 ? wordsOf(context, node, ALL) : undefined;
  return patterns.map(({ field, text }) => {
    if (words) return anyWord(field, words);
    if (node.kind === 'editDistance') return near(context, field, text, node.distance, node.partial);
    return node.glob ? fitting(field, globPattern(field, node, text)) : starting(field, text);
  });
}

export function patternMatches(context: CompileContext, node: PatternNode): Clause {
  return anyOf(clausesOf(context, node, fieldsOf(context, node)));
}

/** The server has no statistics for a pattern as a whole, so a match weighs what its field does. */
export function weightedPattern(context: CompileContext, node: PatternNode, factor: number): Clause {
  const patterns = fieldsOf(context, node);
  const clauses = clausesOf(context, node, patterns);
  const weights = patterns.map(({ field, factor: own }) => (field.holds === 'labels' ? 0 : factor * fieldBoost(own)));
  const plain = sumOf(clauses.map((clause, i) => weighing(clause, weights[i])));
  if (node.kind === 'wildcard' || node.partial) return plain;
  const nearest = wordsOf(context, node, ALL).slice(0, WEIGHED_WORDS);
  const ranking = nearest.map((word) =>
    sumOf(patterns.map(({ field }, i) => weightedTerm(field, word, weights[i] / 4))),
  );
  return joined({ must: [plain], should: [mostOf(ranking)] });
}
