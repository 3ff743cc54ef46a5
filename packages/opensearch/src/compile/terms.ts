import type { BlendNode } from 'xapling/core';
import { toKeyword, toToken } from '../mapping/encoding.js';
import type { Fields, TermField } from '../mapping/fields.js';
import { NONE, sumOf, weighing, type Clause } from './clauses.js';

/** Matches a term. */
export function hasTerm(fields: Fields, term: string): Clause {
  const found = fields.split(term);
  if (!found) return NONE;
  const { field, word } = found;
  return { term: { [field.name]: field.holds === 'labels' ? toKeyword(word) : toToken(word) } };
}

/** Matches a word of a text, with its weight times `boost`. */
export function weightedTerm({ name }: TermField, word: string, boost: number): Clause {
  return { term: { [name]: { value: toToken(word), boost } } };
}

/** Our engine adds up a word's wdf in all fields and weighs it once. The server weighs each field, and adds those up. */
export function weightedBlend(fields: Fields, parts: BlendNode['parts'], factor: number): Clause {
  return sumOf(
    parts.map(({ term, factor: own }) => {
      const found = fields.split(term);
      if (!found || found.field.holds === 'labels') return weighing(hasTerm(fields, term), 0);
      return weightedTerm(found.field, found.word, factor * own);
    }),
  );
}
