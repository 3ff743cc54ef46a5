import { InvalidArgumentError, Query, type DocumentId } from 'xapling/core';
import { listOf, optionReader } from '../arguments.js';
import type { CompiledSchema, FieldChoice } from '../model/compiled-schema.js';
import { describeValue } from '../model/errors.js';
import { getPath, isRecord } from '../model/properties.js';
import type { AnyEntity, FieldName } from '../model/types.js';
import { DEFAULT_SIMILAR_TERMS } from './default-ranking.js';
import { Hit } from './hit.js';

/** The options of `querySimilar`. `allow` or `deny` chooses among the free-text fields. */
export interface SimilarOptions<T = AnyEntity> extends FieldChoice<FieldName<T>> {
  /** How many of the sources' words to look for. */
  readonly maxTerms?: number | undefined;
  /** Leaves the sources themselves out of the results. */
  readonly excludeSources?: boolean | undefined;
}

const readOptions = optionReader<SimilarOptions>('querySimilar', { allow: 0, deny: 0, maxTerms: 0, excludeSources: 0 });

/** Builds the query of `querySimilar`. */
export function similarQuery(schema: CompiledSchema, sources: unknown, given: SimilarOptions | undefined): Query {
  const options = readOptions(given);
  const fields = schema.choose(schema.textFields, options);
  const ids: DocumentId[] = [];
  const entities: object[] = [];
  for (const source of listOf(sources)) {
    if (typeof source === 'string' || typeof source === 'number') ids.push(source);
    else if (source instanceof Hit) ids.push(source.id);
    else if (isRecord(source)) entities.push(source);
    else throw new InvalidArgumentError(`querySimilar takes ids and entities, not ${describeValue(source)}.`);
  }
  if (fields.length === 0) return Query.matchNothing();
  const examples = entities.map((entity) =>
    fields.flatMap((field) => {
      const values = schema.valuesOf(entity, field);
      const wrong = values.find((value) => typeof value !== 'string');
      if (wrong === undefined) return field.text!.terms(values as string[]);
      throw new InvalidArgumentError(`"${field.name}" holds strings, not ${describeValue(wrong)}.`);
    }),
  );
  const { scope, stopWords } = schema.textScope(fields);
  const formPrefixes = fields.map((field) => field.text!.prefix);
  const query = Query.similar({
    ids,
    examples,
    scope,
    formPrefixes,
    stopWords,
    maxTerms: options.maxTerms ?? DEFAULT_SIMILAR_TERMS,
  });
  if (!options.excludeSources) return query;
  const ownIds = entities.flatMap((entity) => (getPath(entity, schema.definition.id) as DocumentId | undefined) ?? []);
  return query.andNot(Query.ids([...ids, ...ownIds]));
}
