import type { DocumentId, NearWord, Value } from 'xapling/core';
import type { IndexReader } from 'xapling/core/internal';
import type { SlotField, TermField } from '../mapping/fields.js';
import type { Clause } from './clauses.js';

/** A list of `spellings` that is this long may have been cut short. */
export const MOST_SPELLINGS = 5000;

/** A document and its weight. */
export interface WeighedClause {
  readonly id: DocumentId;
  readonly weight: number;
}

/**
 * What the compiler has to ask the server before it can write some queries. It follows the rules of `IndexReader`: a
 * question that is new gets an empty answer, and the whole compilation runs again once the real ones have come.
 */
export interface Lookups extends IndexReader {
  count(clause: Clause): number;
  /** The heaviest matches, in order. */
  best(clause: Clause, count: number): readonly WeighedClause[];
  /** Every word of a field that fits a regular expression, in the matches of `among`. In an element's field, `among` is ignored. */
  words(field: TermField, pattern: string, among: Clause): readonly string[];
  /** The other words within one or two edits in a field's dictionary, which no live document need have. */
  spellings(field: TermField, word: string, distance: number): readonly string[];
  /** The words within at most two edits, the nearest and then the most frequent first. */
  nearWords(fields: readonly TermField[], word: string, distance: number): readonly NearWord[];
  /** The distinct values of a slot in the matches of `among`. */
  values(field: SlotField, among: Clause): readonly Value[];
  /** A slot's values in each of at most `count` of the matches of `among`, chosen by chance. */
  sample(field: SlotField, among: Clause, count: number): readonly (readonly Value[])[];
}
