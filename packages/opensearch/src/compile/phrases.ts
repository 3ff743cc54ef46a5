import { InvalidArgumentError, QUERY_LIMITS, type PositionalNode, type QueryNode } from 'xapling/core';
import { SAME_POSITION, toToken } from '../mapping/encoding.js';
import type { TermField } from '../mapping/fields.js';
import { allOf, anyOf, NONE, type Clause } from './clauses.js';
import type { CompileContext } from './context.js';
import { anyWord, fieldsOf, wordsOf, type PatternNode } from './patterns.js';

/** For each place in a sequence, the words that may stand there. */
export type Places = readonly (readonly string[])[];

/** Matches words that follow each other at once. */
export function inRow(field: TermField, places: Places, boost?: number): Clause {
  if (places.some((words) => words.length === 0)) return NONE;
  const query = places.map((words) => words.map(toToken).join(SAME_POSITION)).join(' ');
  return { match_phrase: { [field.name]: { query, analyzer: 'placed', boost } } };
}

/** Matches words that follow each other at once, and then one that starts so. */
export function inRowToStart(field: TermField, before: readonly string[], start: string): Clause {
  const query = [...before, start].map(toToken).join(' ');
  return { match_phrase_prefix: { [field.name]: { query, max_expansions: QUERY_LIMITS.expansion } } };
}

function spans({ name }: TermField, places: Places, slop: number, isOrdered: boolean): Clause {
  if (places.some((words) => words.length === 0)) return NONE;
  const clauses = places.map((words) => {
    const terms = words.map((word) => ({ span_term: { [name]: toToken(word) } }));
    return terms.length === 1 ? terms[0] : { span_or: { clauses: terms } };
  });
  return { span_near: { clauses, slop, in_order: isOrdered } };
}

/** Matches words that all have one position. */
export function inOnePlace(field: TermField, places: Places): Clause {
  return spans(field, places, 1 - places.length, false);
}

function orders<T>(items: readonly T[]): T[][] {
  if (items.length < 2) return [[...items]];
  return items.flatMap((item, i) => orders(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));
}

/** The server lets two words of an unordered span share a position, so a few words are tried in each order instead. */
const MOST_ORDERED = 4;

function inAnyOrder(field: TermField, places: Places, gaps: number): Clause {
  if (places.length <= MOST_ORDERED) return anyOf(orders(places).map((order) => spans(field, order, gaps, true)));
  if (places.some((words) => words.length === 0)) return NONE;
  const intervals = places.map((words) => ({
    any_of: { intervals: words.map((word) => ({ match: { query: toToken(word) } })) },
  }));
  return { intervals: { [field.name]: { all_of: { intervals, max_gaps: gaps } } } };
}

/** What one operand of a phrase allows in one field. */
interface Alternatives {
  readonly words: string[];
  readonly patterns: PatternNode[];
}

function gather(context: CompileContext, node: QueryNode, into: Map<TermField, Alternatives>): typeof into {
  const of = (field: TermField): Alternatives =>
    into.get(field) ?? into.set(field, { words: [], patterns: [] }).get(field)!;
  if (node.kind === 'term' || node.kind === 'blend') {
    for (const { term } of node.kind === 'term' ? [node] : node.parts) {
      const found = context.fields.split(term);
      if (found) of(found.field).words.push(found.word);
    }
  } else if (node.kind === 'wildcard' || node.kind === 'editDistance') {
    for (const { field } of fieldsOf(context, node)) of(field).patterns.push(node);
  } else if (node.kind === 'scale') {
    gather(context, node.child, into);
  } else if (node.kind === 'or' || node.kind === 'synonym') {
    for (const child of node.children) gather(context, child, into);
  } else if (node.kind !== 'nothing') {
    throw new InvalidArgumentError(`A phrase is made of terms and their alternatives, not of a ${node.kind}.`);
  }
  return into;
}

function inField(
  context: CompileContext,
  node: PositionalNode,
  field: TermField,
  operands: readonly Alternatives[],
): Clause {
  const gaps = Math.max(0, node.window - operands.length);
  const isRow = node.kind === 'phrase' && gaps === 0;
  const [before, last] = [operands.slice(0, -1), operands[operands.length - 1]];
  const open = last.words.length === 0 && last.patterns.length === 1 ? last.patterns[0] : undefined;
  const isPlain = before.every(({ words, patterns }) => words.length === 1 && patterns.length === 0);
  if (isRow && isPlain && open?.kind === 'wildcard' && open.scope && open.pattern && !open.glob && open.limit === 0) {
    const words = before.map(({ words: [word] }) => word);
    return inRowToStart(field, words, open.pattern);
  }
  const among = allOf(
    operands.map(({ words, patterns }) =>
      anyOf([anyWord(field, words), ...patterns.map((one) => context.matches(one))]),
    ),
  );
  const places = operands.map(({ words, patterns }) => [
    ...new Set([...words, ...patterns.flatMap((pattern) => wordsOf(context, pattern, among))]),
  ]);
  if (isRow) return inRow(field, places);
  return node.kind === 'phrase' ? spans(field, places, gaps, true) : inAnyOrder(field, places, gaps);
}

/** A phrase lies within one field. */
export function positionalMatches(context: CompileContext, node: PositionalNode): Clause {
  if (node.children.length < 2) return allOf(node.children.map((child) => context.matches(child)));
  const operands = node.children.map((child) => gather(context, child, new Map()));
  const fields = [...operands[0].keys()].filter(
    (field) => field.holds === 'words' && operands.every((own) => own.has(field)),
  );
  return anyOf(
    fields.map((field) =>
      inField(
        context,
        node,
        field,
        operands.map((own) => own.get(field)!),
      ),
    ),
  );
}
