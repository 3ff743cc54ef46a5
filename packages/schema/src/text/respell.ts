import { BoolWeight, Enquire, Query, type Database } from 'xapling/core';
import type { CompiledSchema } from '../model/compiled-schema.js';
import { spellings } from './spellings.js';
import type { TextField } from './text-field.js';

/** Gives a folded word of some fields its accents back. The result folds to the same word, so it finds the same. */
export type Respell = (word: string, fields: readonly TextField[]) => Promise<string>;

/** The documents that are asked how a word is written. */
const WITNESSES = 3;
/** Words are looked for only this far into a value, so that a long one cannot make a keystroke slow. */
const MAX_TEXT = 20_000;
const UNWEIGHTED = new BoolWeight();

/** The index holds folded words only, so the spelling is read from the stored text of documents that have the word. */
export function respellFrom(database: Database, schema: CompiledSchema): Respell {
  return async (word, textFields) => {
    const fields = textFields.map(({ name }) => schema.field(name)).filter(({ stored }) => stored);
    if (fields.length === 0) return word;
    const query = Query.or(fields.map(({ text }) => Query.term(text!.prefix + word)));
    const { items } = await new Enquire(database, query, { weight: UNWEIGHTED }).getMSet(0, WITNESSES, {
      prefetch: true,
    });
    const selected = new Set(fields);
    const texts = items.flatMap(({ stored }) => {
      const entity = schema.entity(stored, selected);
      return fields.flatMap((field) => schema.valuesOf(entity, field).map((text) => String(text).slice(0, MAX_TEXT)));
    });
    return spellings(texts).get(word) ?? word;
  };
}
