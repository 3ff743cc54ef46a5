import { Document, type DocumentPatch, type Slot, type Value } from 'xapling/core';
import type { CompiledSchema } from '../model/compiled-schema.js';
import type { Field } from '../model/field.js';
import type { LabelSink } from '../model/field-kind.js';
import { UNSTORED } from '../model/stored-entity.js';
import type { EntityReading } from './entity-reading.js';

/** Applies every field's actions to an entity's values. */
export function buildDocument(schema: CompiledSchema, { values, stored, elements }: EntityReading): Document {
  const document = new Document();
  let unstored: string[] | undefined;
  for (const field of schema.fieldList) {
    const own = values[field.index];
    if (own === undefined) continue;
    field.write(document, own);
    if (stored && !field.stored) (unstored ??= []).push(field.name);
  }
  if (elements) for (const scope of schema.scopes.values()) scope.write(document, elements);
  if (stored) document.data = JSON.stringify(unstored ? { ...stored, [UNSTORED]: unstored } : stored);
  return document;
}

/** Gives some patchable fields the values that they have in `reading`. */
export function buildPatch(
  schema: CompiledSchema,
  fields: readonly Field[],
  reading: EntityReading,
  annotation: string,
): DocumentPatch {
  const terms: { prefix: string; words: readonly string[] }[] = [];
  const values: { slot: Slot; values: readonly Value[] }[] = [];
  const sink: LabelSink = {
    addWords: ({ prefix, words }) => terms.push({ prefix, words }),
    setValue: (slot, own) => values.push({ slot, values: own }),
  };
  for (const field of fields) field.label(sink, reading.values[field.index] ?? []);
  for (const scope of schema.scopes.values()) scope.label(sink, fields, reading.elements);
  return { terms, values, annotation };
}
