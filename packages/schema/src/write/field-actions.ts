import { Document, type DocumentPatch, type Slot, type Value } from 'xapling/core';
import { facetEntry } from '../faceting/index.js';
import type { CompiledSchema } from '../model/compiled-schema.js';
import type { Field } from '../model/field.js';
import { UNSTORED } from '../model/stored-entity.js';
import type { EntityReading } from './entity-reading.js';

/** Where a field's exact terms and values go: into a new document, or into a patch of an old one. */
interface Sink {
  addWords(run: { prefix: string; words: readonly string[]; wdf: number }): unknown;
  setValue(slot: Slot, values: readonly Value[]): unknown;
}

function indexValues(sink: Sink, field: Field, values: readonly Value[]): void {
  if (field.hasTerms) {
    const words = field.type === 'string' ? (values as string[]) : values.map(String);
    sink.addWords({ prefix: field.exactPrefix, words, wdf: 0 });
  }
  if (field.hasValues) sink.setValue(field.slot, values);
  if (field.facet?.options.separator !== undefined) {
    const entry = facetEntry(field.facet, values);
    sink.addWords({ prefix: field.facet.prefix, words: entry.words, wdf: 0 });
    sink.setValue(field.facet.slot, entry.values);
  }
}

/** Applies every field's actions to an entity's values. */
export function buildDocument(schema: CompiledSchema, { values, stored }: EntityReading): Document {
  const document = new Document();
  let unstored: string[] | undefined;
  for (const field of schema.fieldList) {
    const own = values[field.index];
    if (own === undefined) continue;
    field.text?.index(document, own.length === 1 ? (own[0] as string) : (own as string[]));
    indexValues(document, field, own);
    if (stored && !field.stored) (unstored ??= []).push(field.name);
  }
  if (stored) document.data = JSON.stringify(unstored ? { ...stored, [UNSTORED]: unstored } : stored);
  return document;
}

/** Gives some fields, none of them free text, the values that they have in `reading`. */
export function buildPatch(fields: readonly Field[], reading: EntityReading, annotation: string): DocumentPatch {
  const terms: { prefix: string; words: readonly string[] }[] = [];
  const values: { slot: Slot; values: readonly Value[] }[] = [];
  const sink: Sink = {
    addWords: ({ prefix, words }) => terms.push({ prefix, words }),
    setValue: (slot, own) => values.push({ slot, values: own }),
  };
  for (const field of fields) indexValues(sink, field, reading.values[field.index] ?? []);
  return { terms, values, annotation };
}
