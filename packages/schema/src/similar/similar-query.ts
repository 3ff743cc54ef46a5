import { Query, type DocumentId } from 'xapling/core';
import { optionReader } from 'xapling/core/internal';
import type { CompiledSchema, FieldChoice } from '../model/compiled-schema.js';
import type { Field } from '../model/field.js';
import type { AnyEntity, EntityInput, FieldName } from '../model/types.js';
import { aspectsOf, isComparable, type Aspect } from './aspects.js';
import { readSources, type Sources } from './sources.js';

/** A document, by its id or by its values. */
type Source<T> = DocumentId | EntityInput<T>;

/**
 * The options of `querySimilar`. By default it compares free text and vectors. `allow` may also name facets, exact
 * values, numbers, dates and places.
 */
export interface SimilarOptions<T = AnyEntity> extends FieldChoice<FieldName<T>> {
  /** How many of the sources' words to look for. */
  readonly maxTerms?: number | undefined;
  /** How many neighbours each vector field brings, as in `queryVector`. */
  readonly k?: number | undefined;
  /** Leaves the sources themselves out of the results. */
  readonly excludeSources?: boolean | undefined;
  /** Documents that are not wanted. They are left out, and those that resemble them rank lower. */
  readonly unlike?: Source<T> | Iterable<Source<T>> | undefined;
}

/** What `similarQuery` needs of a connection. */
export interface SimilarContext {
  readonly schema: CompiledSchema;
  readonly canEmbed: boolean;
  /** Lists what the caller gave as one source or several, with each hit as its id. */
  list(sources: unknown): unknown[];
}

const DEFAULT_TERMS = 40;
/** How much of its weight a document loses for being as like the unwanted as any is. */
const AVERSION = 0.5;

const readOptions = optionReader<SimilarOptions>('querySimilar', {
  allow: 0,
  deny: 0,
  maxTerms: 0,
  k: 0,
  excludeSources: 0,
  unlike: 0,
});

/** Builds the query of `querySimilar`. */
export function similarQuery(context: SimilarContext, given: unknown, stated: SimilarOptions | undefined): Query {
  const options = readOptions(stated);
  const { schema, canEmbed } = context;
  const settings = { schema, canEmbed, maxTerms: options.maxTerms ?? DEFAULT_TERMS, k: options.k ?? undefined };
  const fields = comparedFields(schema, options);
  const liked = readSources(schema, context.list(given));
  const disliked = readSources(schema, context.list(options.unlike ?? []));
  const [wanted, unwanted] = [liked, disliked].map((sources) => aspectsOf(fields, sources, settings));
  const query = combine(wanted, unwanted, [liked, disliked]);
  return query.andNot(Query.ids([...(options.excludeSources ? liked.allIds : []), ...disliked.allIds]));
}

/** A model with neither text nor vectors is compared by all that it has. */
function comparedFields(schema: CompiledSchema, choice: FieldChoice): readonly Field[] {
  const comparable = schema.fieldList.filter(isComparable);
  const usual = comparable.filter((field) => field.text ?? field.vector);
  const isNamed = [choice.allow ?? []].flat().length > 0;
  return schema.choose(isNamed || usual.length === 0 ? comparable : usual, choice);
}

function combine(wanted: readonly Aspect[], unwanted: readonly Aspect[], sources: readonly Sources[]): Query {
  if (wanted.length === 0) return Query.matchNothing();
  if (wanted.length === 1 && unwanted.length === 0) return wanted[0].query;
  const finding = wanted.filter(({ onlyRanks }) => !onlyRanks);
  const ordered = [...finding, ...wanted.filter(({ onlyRanks }) => onlyRanks)];
  const total = wanted.reduce((sum, { share }) => sum + share, 0);
  return Query.hybrid(
    [...ordered, ...unwanted].map(({ query }) => query),
    {
      shares: [
        ...ordered.map(({ share }) => share / total),
        ...unwanted.map(({ share }) => (-AVERSION * share) / total),
      ],
      choosing: finding.length || wanted.length,
      outliers: sources.flatMap(({ allIds }) => allIds),
    },
  );
}
