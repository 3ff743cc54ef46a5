import { DocumentTooLargeError, type DocumentId } from 'xapling/core';
import type { CompiledSchema } from '../model/compiled-schema.js';
import type { Field } from '../model/field.js';
import { valuesAt } from '../model/properties.js';
import type { EntityReading } from './entity-reading.js';

/** What a value counts for besides its text. */
const VALUE_SIZE = 8;

type Measure = (text: string) => number;

/** Text counts in bytes of UTF-8, since a script without spaces has terms for every character. */
const inBytes: Measure = (text) => Buffer.byteLength(text);
const atMost: Measure = (text) => 3 * text.length;

function sizeOf(value: unknown, measure: Measure): number {
  if (typeof value === 'string') return VALUE_SIZE + measure(value);
  if (typeof value !== 'object' || value === null) return VALUE_SIZE;
  if (ArrayBuffer.isView(value)) return value.byteLength;
  let size = 0;
  if (Array.isArray(value)) for (const item of value) size += sizeOf(item, measure);
  else for (const [key, item] of Object.entries(value)) size += key.length + sizeOf(item, measure);
  return size;
}

function fieldSize(
  { index, holdsJson, name }: Field,
  { values, stored }: EntityReading,
  measure: Measure = inBytes,
): number {
  return sizeOf((holdsJson && stored ? valuesAt(stored, name) : values[index]) ?? [], measure);
}

/** Refuses an entity before its text is analysed, which takes many times the memory of the text. */
export function checkEntitySize(
  schema: CompiledSchema,
  reading: EntityReading,
  id: DocumentId | undefined,
  limit: number,
): void {
  let size = 0;
  for (const field of schema.fieldList) size += fieldSize(field, reading, atMost);
  if (size > limit) size = schema.fieldList.reduce((sum, field) => sum + fieldSize(field, reading), 0);
  if (size <= limit) return;
  const largest = schema.fieldList.reduce((a, b) => (fieldSize(b, reading) > fieldSize(a, reading) ? b : a));
  const entity = `${schema.label} ${id === undefined ? 'without an id' : JSON.stringify(id)}`;
  throw new DocumentTooLargeError(`${entity}, whose largest field is "${largest.name}",`, size, limit);
}
