import type { ExplanationPart } from 'xapling/core';
import type { CompiledSchema } from '../model/compiled-schema.js';
import type { Field } from '../model/field.js';
import { labelPrefix } from './aspects.js';

/** One respect in which a hit is like what was searched for. */
export interface Reason<Name extends string = string> {
  /** Shared words, shared values, a number, date or place nearby, or a vector nearby. */
  readonly by: 'words' | 'values' | 'nearness' | 'vector';
  /** Words are weighed over all their fields together. Every other reason has one field. */
  readonly fields: readonly Name[];
  /** The shared words or values, the most telling first. Words are as the hit has them, or stems if it stores no text. */
  readonly shared: readonly string[];
  /** What it added to the hit's weight. */
  readonly weight: number;
}

/** Gathers the parts of a hit's explanation by field, heaviest first. `marked` gives a field's highlighted words. */
export function reasonsOf(
  schema: CompiledSchema,
  parts: readonly ExplanationPart[],
  marked: (field: Field) => readonly string[] | undefined,
): Reason[] {
  const heaviest = parts.filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight);
  const reasons = schema.fieldList.flatMap((field): Reason[] => {
    const fields = [field.name];
    const near = heaviest.filter(({ slot }) => slot === field.slot);
    if (near.length > 0) return [{ by: field.vector ? 'vector' : 'nearness', fields, shared: [], weight: sum(near) }];
    const prefix = labelPrefix(field);
    const own = prefix ? heaviest.filter(({ terms }) => terms[0]?.startsWith(prefix)) : [];
    const shared = own.map(({ terms }) => terms[0].slice(prefix!.length));
    return own.length > 0 ? [{ by: 'values', fields, shared, weight: sum(own) }] : [];
  });
  return [...reasons, ...byWords(schema.textFields, heaviest, marked)].sort((a, b) => b.weight - a.weight);
}

function sum(parts: readonly ExplanationPart[]): number {
  return parts.reduce((total, { weight }) => total + weight, 0);
}

function byWords(
  textFields: readonly Field[],
  parts: readonly ExplanationPart[],
  marked: (field: Field) => readonly string[] | undefined,
): Reason[] {
  const holds = ({ text }: Field, term: string): boolean =>
    term.startsWith(text!.prefix) || (text!.stemPrefix !== undefined && term.startsWith(text!.stemPrefix));
  const own = parts.filter(({ terms }) => terms.some((term) => textFields.some((field) => holds(field, term))));
  if (own.length === 0) return [];
  // The words that a search for similar documents learnt from its best hits have no terms, as they are not shared.
  const learnt = parts.filter(({ terms, wdf }) => terms.length === 0 && wdf !== undefined);
  const words: { field: Field; word: string; rank: number }[] = [];
  for (const field of textFields) {
    const written = marked(field);
    for (const word of written ?? []) {
      const terms = field.text!.terms([word]).map(({ term }) => term);
      const rank = own.findIndex((part) => part.terms.some((term) => terms.includes(term)));
      if (rank >= 0) words.push({ field, word, rank });
    }
    if (written) continue;
    own.forEach(({ terms }, rank) => {
      const term = terms.find((one) => holds(field, one));
      if (term) words.push({ field, word: term.slice(field.text!.prefix.length), rank });
    });
  }
  words.sort((a, b) => a.rank - b.rank);
  const shared = new Map<string, string>();
  for (const { word } of words) if (!shared.has(word.toLowerCase())) shared.set(word.toLowerCase(), word);
  const fields = [...new Set(words.map(({ field }) => field.name))];
  return [{ by: 'words', fields, shared: [...shared.values()], weight: sum(own) + sum(learnt) }];
}
