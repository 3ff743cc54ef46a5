import type { Diversity } from 'xapling/core';
import { optionReader } from 'xapling/core/internal';
import type { CompiledSchema, FieldChoice } from '../model/compiled-schema.js';
import type { AnyEntity, FieldName } from '../model/types.js';
import { labelPrefix } from './aspects.js';

/** The search option `diversity`, for when hits are to be compared by only some of their fields. */
export interface DiversityOptions<T = AnyEntity> extends FieldChoice<FieldName<T>> {
  /** From 0, which is off, to 1. */
  readonly amount: number;
}

const readOptions = optionReader<DiversityOptions>('diversity', { amount: 0, allow: 0, deny: 0 });

/** The option `diversity` as the engine takes it. Hits are compared by their words and vectors, or else by their labels. */
export function diversityOf(
  schema: CompiledSchema,
  given: number | DiversityOptions | undefined,
): Diversity | undefined {
  if (given == null || given === 0) return undefined;
  const { amount, ...choice } = typeof given === 'object' ? readOptions(given) : { amount: given };
  const fields = schema.choose(schema.fieldList, choice);
  const words = fields.flatMap(({ text }) => text?.prefix ?? []);
  const spaces = fields.flatMap(({ vector }) => vector?.space ?? []);
  const prefixes = words.length + spaces.length > 0 ? words : fields.flatMap((field) => labelPrefix(field) ?? []);
  return { amount: amount as number, prefixes, spaces };
}
