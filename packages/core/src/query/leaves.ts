import { amount, bounded, choice, flag, list, record, refuse, text, whole, word } from '../argument.js';
import {
  checkId,
  checkSlot,
  compareValues,
  isValue,
  type DocumentId,
  type Slot,
  type Value,
} from '../document/value.js';
import type {
  BlendNode,
  EditDistanceNode,
  Expansion,
  IdsNode,
  LengthPart,
  Scope,
  SimilarNode,
  TermNode,
  ValueRangeNode,
  WildcardNode,
} from './node.js';

/** Options of `Query.term`. */
export interface TermOptions {
  /** Within-query frequency: how often the query holds the term. The default is 1. */
  readonly wqf?: number;
  /** Its place in the query string, from 1. */
  readonly position?: number;
}

/** Options of `Query.blend`. */
export type BlendOptions = Partial<Pick<BlendNode, 'lengths' | 'wqf'>>;

/** Options of `Query.valueRange`. */
export type ValueRangeOptions = Pick<ValueRangeNode, 'excludeBegin' | 'excludeEnd' | 'locale'>;

/** Options of `Query.editDistance`. The default distance is 2. */
export type EditDistanceOptions = Partial<Omit<EditDistanceNode, 'kind' | 'word'>>;

/** Options of `Query.similar`. The default `maxTerms` is 40, and the default scope is every term. */
export type SimilarOptions = Partial<Omit<SimilarNode, 'kind'>>;

const NONE: readonly never[] = Object.freeze([]);
const EVERY_TERM: Scope = { prefixes: [{ prefix: '', factor: 1 }], lengths: NONE };

export function termNode(term: string, { wqf = 1, position = 0 }: TermOptions): TermNode {
  return { kind: 'term', term: word('A term', term), wqf: whole('wqf', wqf), position: whole('position', position) };
}

export function blendNode(parts: BlendNode['parts'], { lengths, wqf = 1 }: BlendOptions): BlendNode {
  return {
    kind: 'blend',
    parts: list('The parts of a blend', parts, blendPart),
    lengths: lengths === undefined ? NONE : lengthParts(lengths),
    wqf: whole('wqf', wqf),
  };
}

/** Gives `undefined` for a range that can hold no value. */
export function valueRangeNode(
  slot: Slot,
  begin: Value | null | undefined,
  end: Value | null | undefined,
  { excludeBegin = false, excludeEnd = false, locale }: ValueRangeOptions,
): ValueRangeNode | undefined {
  const node: { -readonly [K in keyof ValueRangeNode]: ValueRangeNode[K] } = {
    kind: 'valueRange',
    slot: checkSlot(slot),
  };
  if (begin !== null && begin !== undefined) node.begin = bound('The start of a range', begin);
  if (end !== null && end !== undefined) node.end = bound('The end of a range', end);
  if (flag('excludeBegin', excludeBegin) && node.begin !== undefined) node.excludeBegin = true;
  if (flag('excludeEnd', excludeEnd) && node.end !== undefined) node.excludeEnd = true;
  if (locale !== undefined) node.locale = localeOf(locale);
  else if (node.begin !== undefined && node.end !== undefined && compareValues(node.begin, node.end) > 0) return;
  return node;
}

export function wildcardNode(pattern: string, options: Partial<Expansion> & { readonly glob?: boolean }): WildcardNode {
  if (flag('glob', options.glob ?? false)) return { ...wildcardNode(pattern, { ...options, glob: false }), glob: true };
  return { kind: 'wildcard', pattern: text('A wildcard pattern', pattern), ...expansion(options) };
}

export function editDistanceNode(target: string, options: EditDistanceOptions): EditDistanceNode {
  const { distance = 2, fixedPrefix = 0, partial = false } = options;
  return {
    kind: 'editDistance',
    word: word('The word of an edit-distance query', target),
    distance: whole('distance', distance),
    fixedPrefix: whole('fixedPrefix', fixedPrefix),
    partial: flag('partial', partial),
    ...expansion(options),
  };
}

export function similarNode(options: SimilarOptions): SimilarNode {
  const { ids = NONE, examples = NONE, scope = EVERY_TERM, maxTerms = 40, stopWords = NONE } = options;
  const node: SimilarNode = {
    kind: 'similar',
    ids: list('ids', ids, checkId),
    examples: list('examples', examples, (example) => list('An example', example, exampleTerm)),
    scope: scopeOf(scope),
    maxTerms: whole('maxTerms', maxTerms, 1),
    stopWords: list('stopWords', stopWords, (stopWord) => text('A stop word', stopWord)),
  };
  if (options.formPrefixes === undefined) return node;
  const formPrefixes = list('formPrefixes', options.formPrefixes, (prefix) => text('A prefix', prefix));
  if (formPrefixes.length === node.scope.prefixes.length) return { ...node, formPrefixes };
  return refuse('The number of formPrefixes', `that of the scope's prefixes`, formPrefixes.length);
}

export function idsNode(ids: Iterable<DocumentId>): IdsNode {
  return { kind: 'ids', ids: list('ids', ids, checkId) };
}

function expansion({ limit = 0, onLimit = 'error', combiner = 'synonym', scope }: Partial<Expansion>): Expansion {
  const checked = {
    limit: whole('limit', limit),
    onLimit: choice('onLimit', onLimit, ['error', 'first', 'mostFrequent'] as const),
    combiner: choice('combiner', combiner, ['synonym', 'or', 'max'] as const),
  };
  return scope === undefined ? checked : { ...checked, scope: scopeOf(scope) };
}

/** A frozen copy of a scope, after checking it. */
export function scopeOf(scope: Scope): Scope {
  const prefixes = list('The prefixes of a scope', record('scope', scope).prefixes, (part) =>
    Object.freeze({
      prefix: text('prefix', record('A prefix of a scope', part).prefix),
      factor: factorOf(part),
    }),
  );
  return Object.freeze({ prefixes, lengths: lengthParts(scope.lengths ?? NONE) });
}

// A schema passes the same lengths with every word, so the last copy is nearly always the one that is wanted.
let lastLengths: readonly LengthPart[] = NONE;
let lastParts: readonly LengthPart[] = [];

function lengthParts(lengths: readonly LengthPart[]): readonly LengthPart[] {
  let same = Array.isArray(lengths) && lengths.length === lastParts.length;
  for (let i = 0; same && i < lastParts.length; i++) {
    const { slot, factor, prefixes } = lastParts[i];
    same = lengths[i]?.slot === slot && lengths[i].factor === factor && samePrefixes(lengths[i].prefixes, prefixes);
  }
  if (same) return lastLengths;
  lastLengths = list('lengths', lengths, (part) => {
    const { slot, prefixes } = record('A length', part);
    const own = prefixes !== undefined && { prefixes: list('prefixes', prefixes, (one) => text('A prefix', one)) };
    return Object.freeze({ slot: checkSlot(slot), factor: factorOf(part), ...own });
  });
  // Reading a frozen array is slower than reading a plain one.
  lastParts = [...lastLengths];
  return lastLengths;
}

function samePrefixes(given: readonly string[] | undefined, known: readonly string[] | undefined): boolean {
  if (!known || !Array.isArray(given)) return given === known;
  return given.length === known.length && given.every((prefix, i) => prefix === known[i]);
}

/** A wdf or a length is multiplied by it, and must stay finite. */
function factorOf({ factor }: { readonly factor: number }): number {
  return bounded('factor', factor, 0, 1e100);
}

function blendPart(part: BlendNode['parts'][number]): BlendNode['parts'][number] {
  return Object.freeze({ term: word('A term', record('A part', part).term), factor: factorOf(part) });
}

function exampleTerm(entry: { term: string; wdf: number }): { readonly term: string; readonly wdf: number } {
  return Object.freeze({ term: word('A term', record('A term', entry).term), wdf: amount('wdf', entry.wdf) });
}

function bound(name: string, value: Value): Value {
  if (!isValue(value)) refuse(name, 'a string, a number or null', value);
  return value === 0 ? 0 : value;
}

function localeOf(locale: string): string {
  try {
    Intl.getCanonicalLocales(word('locale', locale));
    return locale;
  } catch {
    return refuse('locale', "a language tag such as 'sv'", locale);
  }
}
