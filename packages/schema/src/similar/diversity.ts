import type { Diversity } from 'xapling/core';
import type { CompiledSchema } from '../model/compiled-schema.js';
import { labelPrefix } from './aspects.js';

/** The option `diversity` as the engine takes it. Hits are compared by their words and vectors, or else by their labels. */
export function diversityOf(schema: CompiledSchema, amount: number | undefined): Diversity | undefined {
  if (amount == null || amount === 0) return undefined;
  const { textFields, vectorFields, fieldList } = schema;
  const prefixes =
    textFields.length + vectorFields.length > 0
      ? textFields.map((field) => field.text!.prefix)
      : fieldList.flatMap((field) => labelPrefix(field) ?? []);
  return { amount, prefixes, spaces: vectorFields.map((field) => field.vector!.space) };
}
