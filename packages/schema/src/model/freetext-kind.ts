import type { WordRules } from 'xapling/core';
import { TextField } from '../text/index.js';
import type { FieldDefinition, SchemaDefinition } from './definition.js';
import { BOOLEAN, STRING, type Check } from './settings.js';
import { scalarType } from './values.js';
import { optionsOf, type FieldKind } from './field-kind.js';

/** The options of `INDEX_FREETEXT`. Only `language`, `stemmer`, `html` and `positions` change what is indexed. */
export interface FreetextOptions {
  /** How much a word here counts against one in another field: 1 by default. */
  readonly weight?: number;
  /** The language to stem in, such as `'en'`. Without it, nothing is stemmed. */
  readonly language?: string;
  /** The name of a stemmer given to `registerStemmer`, to use instead of the language's own. */
  readonly stemmer?: string;
  /** Whether the values are HTML. Only their text is indexed and highlighted; they are stored as given. */
  readonly html?: boolean;
  /** Whether `queryText` also finds a typed word inside longer ones, as `helm` in `Fahrradhelm`. */
  readonly infix?: boolean;
  /** Words that queries drop: `true` for those of `language`, another language's name, or your own list. */
  readonly stop?: boolean | string | readonly string[];
  /** Whether `spellCorrect` takes its words from this field. */
  readonly spell?: boolean;
  /** `false` makes the index smaller, but phrases cannot be found in the field. */
  readonly positions?: boolean;
  /** Whether a query string may say `field:word`: true by default. */
  readonly allowFieldSpecific?: boolean;
  /** Whether words without a field name are looked for here: true by default. */
  readonly searchByDefault?: boolean;
}

const SETTINGS: Record<keyof FreetextOptions, Check> = {
  weight: ['a number above 0', (value: unknown): boolean => Number.isFinite(value) && (value as number) > 0],
  language: STRING,
  stop: [
    'true, a language or a list of words',
    (value: unknown): boolean =>
      Array.isArray(value) ? value.every((word) => typeof word === 'string') : BOOLEAN[1](value) || STRING[1](value),
  ],
  spell: BOOLEAN,
  positions: BOOLEAN,
  allowFieldSpecific: BOOLEAN,
  searchByDefault: BOOLEAN,
  stemmer: STRING,
  html: BOOLEAN,
  infix: BOOLEAN,
};

/** How a free-text field of a schema cuts its text into terms. */
export function textFieldOf(
  definition: FieldDefinition,
  name: string,
  schema: SchemaDefinition & { readonly wordRules?: WordRules },
): TextField {
  return new TextField(name, optionsOf(definition.INDEX_FREETEXT), schema.wordRules);
}

/** Finds a field by its words. */
export const INDEX_FREETEXT: FieldKind<string | number> = {
  decorator: 'IndexFreetext',
  settings: SETTINGS,
  check(definition, name, schema) {
    const type = scalarType(definition);
    // A number's digits may be found as a word, so long as another action lets it be searched as a number.
    const isNumber = type === 'number' && (definition.INDEX_EXACT || definition.SORTABLE || definition.FACET);
    if (type !== 'string' && !isNumber) throw new Error(`INDEX_FREETEXT needs strings. Use INDEX_EXACT for a ${type}.`);
    if (typeof definition.INDEX_FREETEXT === 'object') textFieldOf(definition, name, schema);
  },
  analyse(document, field, values) {
    field.text!.index(document, values.length === 1 ? String(values[0]) : values.map(String));
  },
  conflict(old, next) {
    if (!old.text) return 'was not INDEX_FREETEXT';
    const [before, after] = [old, next].map(({ definition }) => optionsOf(definition.INDEX_FREETEXT));
    if (old.text.stemming !== next.text!.stemming) {
      const [was, would] = [before, after].map(({ stemmer, language }) => stemmer ?? language ?? 'none');
      return `had the ${(before.stemmer ?? after.stemmer) ? 'stemmer' : 'language'} ${was} and would have ${would}`;
    }
    if (old.text.html !== next.text!.html) return old.text.html ? 'was read as HTML' : 'was not read as HTML';
    return before.positions === false && after.positions !== false ? 'had no positions' : undefined;
  },
  widen(old, next) {
    const { positions, ...options } = optionsOf(next.definition.INDEX_FREETEXT);
    return positions === false && old.text?.positions ? { INDEX_FREETEXT: options } : undefined;
  },
};
