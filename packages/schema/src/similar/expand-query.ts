import { Query } from 'xapling/core';
import { optionReader } from 'xapling/core/internal';
import type { CompiledSchema, FieldChoice } from '../model/compiled-schema.js';
import type { AnyEntity, FieldName } from '../model/types.js';

/** The options of `queryExpand`. `allow` or `deny` chooses among the free-text fields. */
export interface ExpandQueryOptions<T = AnyEntity> extends FieldChoice<FieldName<T>> {
  /** How many of the best hits to learn from: 3 by default. */
  readonly documents?: number | undefined;
  /** How many of their words to add: 30 by default. */
  readonly maxTerms?: number | undefined;
  /** The added words' share of those hits' weight, from 0 to 1: 0.25 by default. */
  readonly ratio?: number | undefined;
}

const readOptions = optionReader<ExpandQueryOptions>('queryExpand', {
  allow: 0,
  deny: 0,
  documents: 0,
  maxTerms: 0,
  ratio: 0,
});

/** Builds the query of `queryExpand`. */
export function expandQuery(schema: CompiledSchema, query: Query, given: ExpandQueryOptions | undefined): Query {
  const { allow, deny, ...options } = readOptions(given);
  const usable = schema.textFields.filter((field) => allow != null || field.searchByDefault);
  const fields = schema.choose(usable, { allow, deny });
  if (fields.length === 0) return query;
  const { scope, stopWords } = schema.textScope(fields);
  return Query.feedback(query, { ...options, scope, stopWords });
}
