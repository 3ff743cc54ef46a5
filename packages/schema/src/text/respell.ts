import { BoolWeight, Query, type StoredDocument } from 'xapling/core';
import { enquire, type SearchIndex } from 'xapling/core/internal';
import { spellings } from './written-forms.js';
import type { TextField } from './text-field.js';

/** Gives a folded word of some fields its accents back. The result folds to the same word, so it finds the same. */
export type Respell = (word: string, fields: readonly TextField[]) => Promise<string>;

/** What is needed of a schema to read its text fields from stored documents. */
interface StoredText<Field> {
  field(name: string): Field;
  entity(stored: StoredDocument, select: ReadonlySet<Field>): object;
  valuesOf(entity: object, field: Field): unknown[];
}

/** The documents that are asked how a word is written. */
const WITNESSES = 3;
/** Words are looked for only this far into a value, so that a long one cannot make a keystroke slow. */
const MAX_TEXT = 20_000;
/** Together these bound the memory of spellings. */
const MAX_REMEMBERED = 10_000;
const MAX_WORD = 64;
const UNWEIGHTED = new BoolWeight();

/** Spellings that have been read from each database's current revision. The same words come up at every keystroke. */
const remembered = new WeakMap<SearchIndex, { readonly revision: number; readonly words: Map<string, string> }>();

function rememberedFor(database: SearchIndex): Map<string, string> {
  const { revision } = database;
  let memory = remembered.get(database);
  if (memory?.revision !== revision || memory.words.size >= MAX_REMEMBERED) {
    remembered.set(database, (memory = { revision, words: new Map() }));
  }
  return memory.words;
}

/**
 * The index holds folded words only, so the spelling is read from the stored text of documents that have the word and
 * pass the filter.
 */
export function respellFrom<Field extends { readonly text: TextField | undefined; readonly stored: boolean }>(
  database: SearchIndex,
  schema: StoredText<Field>,
  filter?: Query,
): Respell {
  async function read(word: string, fields: readonly Field[]): Promise<string> {
    const query = Query.or(fields.map(({ text }) => Query.term(text!.prefix + word)));
    const enquiry = enquire(database, filter ? query.filter(filter) : query, { weight: UNWEIGHTED });
    const { items } = await enquiry.getMSet(0, WITNESSES, { prefetch: true });
    const selected = new Set(fields);
    const texts = items.flatMap(({ stored }) => {
      const entity = schema.entity(stored, selected);
      return fields.flatMap((field) =>
        schema.valuesOf(entity, field).map((text) => field.text!.plainText(String(text).slice(0, MAX_TEXT))),
      );
    });
    return spellings(texts).get(word) ?? word;
  }

  return async (word, textFields) => {
    const fields = textFields.map(({ name }) => schema.field(name)).filter(({ stored }) => stored);
    if (fields.length === 0 || word.length > MAX_WORD) return word;
    // What one filter's documents say must not be remembered for another's.
    if (filter) return read(word, fields);
    const words = rememberedFor(database);
    const key = fields.map(({ text }) => text!.prefix).join('') + word;
    const spelling = words.get(key) ?? (await read(word, fields));
    words.set(key, spelling);
    return spelling;
  };
}
