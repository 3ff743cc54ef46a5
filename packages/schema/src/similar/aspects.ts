import { Query, type Value } from 'xapling/core';
import type { CompiledSchema } from '../model/compiled-schema.js';
import type { Field } from '../model/field.js';
import { sourceText } from '../model/stored-vectors.js';
import { encodedValues, type Sources } from './sources.js';

/** One respect in which documents can be alike. */
export interface Aspect {
  readonly query: Query;
  /** How much it counts beside the others. */
  readonly share: number;
  /** Every document is somewhat near in price or place, so those only rank what the other aspects find. */
  readonly onlyRanks: boolean;
}

/** What the aspects of one query have in common. */
export interface AspectSettings {
  readonly schema: CompiledSchema;
  readonly maxTerms: number;
  readonly k: number | undefined;
  /** Whether text can be turned into vectors. */
  readonly canEmbed: boolean;
}

/** Words count most, since they mislead least: a weak model's vectors do harm at an equal share. */
const SHARES = { words: 1, vector: 0.5, labels: 0.5, nearness: 0.25 };
/** However many numbers, dates and places there are, together they count as this many. */
const MOST_MEASURES = 2;

/** Whether a field's values are compared by their distance. */
export function isMeasure(field: Field): boolean {
  if (field.definition.GEO) return true;
  return field.hasValues && field.isScalar && (field.type === 'number' || field.type === 'date');
}

/** The prefix of the terms that hold a field's whole values, if it has any. A path's ancestors are among them. */
export function labelPrefix(field: Field): string | undefined {
  if (field.facet?.options.separator !== undefined) return field.facet.prefix;
  return field.hasTerms && !field.text ? field.exactPrefix : undefined;
}

/** Whether similar documents can be found by a field. */
export function isComparable(field: Field): boolean {
  return Boolean(field.text ?? field.vector ?? labelPrefix(field)) || isMeasure(field);
}

/** All the text is one aspect, all the labels are another, and each vector, number, date and place is one more. */
export function aspectsOf(fields: readonly Field[], sources: Sources, settings: AspectSettings): Aspect[] {
  const { schema } = settings;
  const texts = fields.filter((field) => field.text);
  const labelled = fields.filter((field) => labelPrefix(field) && !isMeasure(field));
  const measures = fields.filter(isMeasure);
  const nearness = SHARES.nearness * Math.min(1, MOST_MEASURES / measures.length);
  const finding = (query: Query, share: number): Aspect => ({ query, share, onlyRanks: false });
  return [
    ...(texts.length > 0 ? [finding(byWords(texts, sources, settings), SHARES.words)] : []),
    ...fields
      .filter((field) => field.vector)
      .map((field) => finding(byVector(field, sources, settings), SHARES.vector)),
    finding(byLabels(labelled, sources, schema), SHARES.labels),
    ...measures.map((field) => ({ query: byNearness(field, sources, schema), share: nearness, onlyRanks: true })),
  ].filter(({ query }) => query.node.kind !== 'nothing');
}

function byWords(fields: readonly Field[], { ids, entities }: Sources, { schema, maxTerms }: AspectSettings): Query {
  const examples = entities.map((entity) =>
    fields.flatMap((field) => field.text!.terms(encodedValues(schema, entity, field).map(String))),
  );
  const { scope, stopWords } = schema.textScope(fields);
  const formPrefixes = fields.map((field) => field.text!.prefix);
  return Query.similar({ ids, examples, scope, formPrefixes, stopWords, maxTerms });
}

function byVector(field: Field, { ids, entities }: Sources, { schema, k, canEmbed }: AspectSettings): Query {
  const vectors: Float32Array[] = [];
  const texts: string[] = [];
  for (const entity of entities) {
    const [own] = encodedValues(schema, entity, field);
    if (own) vectors.push(own as Float32Array);
    else if (canEmbed) texts.push(sourceText(entity, field));
  }
  return Query.vector({ ...field.vector!.space, ids, vectors, texts: texts.filter(Boolean), k });
}

/** The terms and values that indexing gives an entity's field. */
function indexed(schema: CompiledSchema, entity: object, field: Field): { terms: string[]; values: Value[] } {
  const [terms, values]: [string[], Value[]] = [[], []];
  field.label(
    {
      addWords: ({ prefix, words }) => words.forEach((word) => terms.push(prefix + word)),
      setValue: (slot, own) => slot === field.slot && own.forEach((value) => values.push(value)),
    },
    encodedValues(schema, entity, field),
  );
  return { terms, values };
}

function byLabels(fields: readonly Field[], { ids, entities }: Sources, schema: CompiledSchema): Query {
  const examples = entities.map((entity) => fields.flatMap((field) => indexed(schema, entity, field).terms));
  return Query.alike({ by: 'label', where: fields.map((field) => labelPrefix(field)!), ids, examples });
}

function byNearness(field: Field, { ids, entities }: Sources, schema: CompiledSchema): Query {
  const examples = entities.map((entity) => indexed(schema, entity, field).values).filter(({ length }) => length > 0);
  return Query.alike({ by: field.definition.GEO ? 'place' : 'number', where: [field.slot], ids, examples });
}
