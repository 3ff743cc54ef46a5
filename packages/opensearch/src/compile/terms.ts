import type { BlendNode } from 'xapling/core';
import { toKeyword, toToken } from '../mapping/encoding.js';
import type { Fields, TermField } from '../mapping/fields.js';
import { NONE, sumOf, weighing, type Clause } from './clauses.js';

/** In our engine, a second occurrence of a word adds a third to the weight of the first. */
const SECOND_FIELD = 1 / 3;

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

/**
 * What a field's weight multiplies its score by. In our engine it multiplies the wdf, which saturates, and this is what
 * that comes to for a word that occurs once in a field of the usual length.
 */
export function fieldBoost(weight: number): number {
  return (2 * weight) / (weight + 1);
}

/** Joins the weights that one word has in several fields. Our engine adds up its wdf there and weighs it once. */
export function acrossFields(clauses: readonly Clause[]): Clause {
  const queries = clauses.filter((clause) => clause !== NONE);
  return queries.length > 1 ? { dis_max: { queries, tie_breaker: SECOND_FIELD } } : (queries.at(0) ?? NONE);
}

export function weightedBlend(fields: Fields, parts: BlendNode['parts'], factor: number): Clause {
  const byField = new Map<string, BlendNode['parts'][number][]>();
  for (const part of parts) {
    // A field's words and its stems have prefixes that differ only in their last character, and they share its weight.
    const key = fields.split(part.term)?.field.prefix.slice(0, -1);
    if (key !== undefined) byField.set(key, [...(byField.get(key) ?? []), part]);
  }
  const inField = (own: BlendNode['parts']): Clause => {
    const weight = own.reduce((sum, part) => sum + part.factor, 0);
    return sumOf(
      own.map(({ term, factor: share }) => {
        const { field, word } = fields.split(term)!;
        if (field.holds === 'labels' || share === 0) return weighing(hasTerm(fields, term), 0);
        return weightedTerm(field, word, (factor * fieldBoost(weight) * share) / weight);
      }),
    );
  };
  return acrossFields(Array.from(byField.values(), inField));
}
