import {
  FixedWeightPostingSource,
  InvalidArgumentError,
  Query,
  ValueWeightPostingSource,
  type Area,
  type DocumentId,
  type Place,
} from 'xapling/core';
import { describeValue, listOf, optionReader } from 'xapling/core/internal';
import type { FacetQueryValue } from '../faceting/index.js';
import { FieldUsageError } from '../model/errors.js';
import type { RangeOptions } from '../model/field.js';
import { withinQuery } from '../model/geo-kind.js';
import type { AnyEntity, EntityInput, FieldName, FieldValue, QueryValue } from '../model/types.js';
import type { ParseOptions } from '../parse/index.js';
import { expandQuery, similarQuery, type ExpandQueryOptions, type SimilarOptions } from '../similar/index.js';
import { hybridQuery, vectorQuery, type HybridQueryOptions, type VectorQueryOptions } from '../vector/index.js';
import { Hit } from './hit.js';
import { nearQuery, type NearOptions } from './near.js';
import type { QueryInput } from './query-input.js';
import { madeOf } from './query-texts.js';
import type { SearchSession } from './search-session.js';
import { typedQuery, type TextQueryOptions } from '../typed/index.js';

/** The options of `queryField`. */
export interface FieldQueryOptions {
  /** Joins the words of a free-text value: `'and'` by default. */
  readonly defaultOp?: 'and' | 'or' | undefined;
  /** Compares the whole value, on a field that is both free text and exact. */
  readonly exact?: boolean | undefined;
  /** Gives every match this weight. Without it, only free text has any. */
  readonly weight?: number | undefined;
}

const readFieldOptions = optionReader<FieldQueryOptions>('queryField', { defaultOp: 0, exact: 0, weight: 0 });
const readFilterOptions = optionReader<{ exclude?: boolean }>('queryFilter', { exclude: 0 });
const readRangeOptions = optionReader<RangeOptions>('queryRange', { excludeBegin: 0, excludeEnd: 0 });

type WeightOption = Pick<FieldQueryOptions, 'weight'>;

const readWeightOption = optionReader<WeightOption>('A weighted query', { weight: 0 });

/** The matches of a query, each with this weight in place of its own. */
function weighing(query: Query, weight: number | undefined): Query {
  return weight === undefined ? query : query.scale(0).adjust(Query.source(new FixedWeightPostingSource(weight)));
}

type One<T, F> = QueryValue<FieldValue<T, F>>;
type Source<T> = DocumentId | EntityInput<T>;

/** The methods of a `SearchConnection` that build queries. They are synchronous and read nothing. */
export abstract class QueryBuilders<T extends object = AnyEntity> {
  /** Xappy's name for `'and'`. */
  static readonly OP_AND = 'and';
  /** Xappy's name for `'or'`. */
  static readonly OP_OR = 'or';

  readonly #session: SearchSession;

  protected constructor(session: SearchSession) {
    this.#session = session;
  }

  /**
   * Reads what a user typed. Bad syntax is searched for as words unless `strict` is set; blank text matches nothing.
   *
   * @example
   * conn.queryParse('dragon -author:"Ann Lee" price:5..20');
   */
  queryParse(text: string, options?: ParseOptions<FieldName<T>>): Query {
    return madeOf(text, this.#session.model.parser.parse(text, options, this.#session.index));
  }

  /**
   * Reads what a visitor typed or pasted into a search box, where only a pair of quotes has a meaning. A search takes
   * the strictest reading that finds anything: all words; all words, with typos; or the most telling that can be had.
   *
   * @example
   * const { hits, relaxed } = await conn.search(conn.queryText('warm wool scraf', { partial: true }));
   */
  queryText(text: string, options?: TextQueryOptions<FieldName<T>>): Query {
    const { schema, parser } = this.#session.model;
    return madeOf(
      text,
      parser.withoutExcluded(typedQuery(schema, text, options, parser.thesaurus(this.#session.index))),
    );
  }

  /**
   * Matches a value in one field, or any of an array of values. Free text is searched by its words, and other fields
   * by their whole value. With no value, a `WEIGHT` field gives each document its number as its weight.
   */
  queryField<F extends FieldName<T>>(
    name: F,
    value?: One<T, F> | readonly One<T, F>[],
    options?: FieldQueryOptions,
  ): Query {
    const { defaultOp, exact, weight } = readFieldOptions(options);
    const { schema, parser } = this.#session.model;
    if (name === schema.definition.id && !schema.fields.has(name))
      return this.queryId(value as DocumentId | DocumentId[], { weight });
    const field = schema.field(name);
    if (value === undefined) {
      if (field.weight) return Query.source(new ValueWeightPostingSource(field.slot));
      throw new FieldUsageError(name, `"${name}" is not a weight. Give a value to search for, or declare it WEIGHT.`);
    }
    const one = (item: unknown): Query =>
      field.text && !exact && field.type === 'string'
        ? parser.field(name, field.span(item).first as string, { defaultOp }, this.#session.index)
        : field.equals(item);
    const query = Array.isArray(value) ? Query.or(value.map(one)) : one(value);
    return weighing(query, weight);
  }

  /** Keeps the matches of `query` that match `filter`, or with `exclude` those that do not. Weights do not change. */
  queryFilter(query: QueryInput, filter: QueryInput, options?: { readonly exclude?: boolean }): Query {
    return this.#session.toQuery(query).filter(this.#session.toQuery(filter), readFilterOptions(options));
  }

  /** Matches what `primary` matches, and adds the weight of `secondary` where that matches too. */
  queryAdjust(primary: QueryInput, secondary: QueryInput): Query {
    return this.#session.toQuery(primary).adjust(this.#session.toQuery(secondary));
  }

  /**
   * Matches values from `begin` to `end`, both included. `null` leaves an end open. A day, month or year given as text
   * is whole: `'2024-03'` as the end includes all of March.
   */
  queryRange<F extends FieldName<T>>(
    name: F,
    begin: One<T, F> | null | undefined,
    end: One<T, F> | null | undefined,
    options?: RangeOptions,
  ): Query {
    return this.#session.model.schema.field(name).range(begin, end, readRangeOptions(options));
  }

  /** Matches one value or range of a facet, exactly as `refine` does. */
  queryFacet<F extends FieldName<T>>(name: F, value: FacetQueryValue<FieldValue<T, F>>): Query {
    return this.#session.model.faceting.query(name, value);
  }

  /** Matches the documents that have no value in a field. */
  queryMissing(name: FieldName<T>): Query {
    return this.#session.model.schema.missing(name);
  }

  /** Matches the documents in which one element of a scoped property matches all of `query`. */
  queryNested(path: FieldName<T>, query: QueryInput): Query {
    return Query.nested(this.#session.model.schema.scope(path).elementScope, this.#session.toQuery(query));
  }

  /**
   * Matches the documents with a place in a circle, whose radius is in metres, in a `{ box }` or in a `{ polygon }`.
   *
   * @example
   * conn.queryWithin('place', { lat: 59.91, lon: 10.75, radius: 5000 });
   */
  queryWithin(name: FieldName<T>, area: Area): Query {
    return withinQuery(this.#session.model.schema.field(name), area);
  }

  /** Matches the documents with a number, date or place in a field. They weigh 1 at `origin`, and a half at `scale`. */
  queryNear<F extends FieldName<T>>(name: F, origin: One<T, F> | Place, options: NearOptions): Query {
    return nearQuery(this.#session.model.schema.field(name), origin, options);
  }

  /** Joins queries, whose weights add up. With none, it matches nothing. */
  queryComposite(operator: 'and' | 'or', queries: Iterable<QueryInput>): Query {
    if (operator !== 'and' && operator !== 'or') {
      throw new InvalidArgumentError(`queryComposite joins with 'and' or 'or', not ${describeValue(operator)}.`);
    }
    this.#session.checkOpen();
    return Query[operator](listOf(queries).map((query) => this.#session.toQuery(query)));
  }

  /** Multiplies a query's weights. A negative multiplier counts as 0. */
  queryMultweight(query: QueryInput, multiplier: number): Query {
    return this.#session.toQuery(query).scale(multiplier < 0 ? 0 : multiplier);
  }

  /** Matches documents like the sources, which are ids, or entities that need not be indexed. Unknown ids are ignored. */
  querySimilar(sources: Source<T> | Iterable<Source<T>>, options?: SimilarOptions<T>): Query {
    const { schema, embedder } = this.#session.model;
    const list = (given: unknown): unknown[] =>
      listOf(given).map((source) => (source instanceof Hit ? source.id : source));
    return similarQuery({ schema, list, canEmbed: embedder.embed !== undefined }, sources, options as SimilarOptions);
  }

  /**
   * Matches the `k` documents whose vectors are nearest, among those that pass the search's filters and refinements.
   * Text is turned into a vector by the connection's `embed`, when the query is run.
   */
  queryVector(name: FieldName<T>, vector: ArrayLike<number> | string, options?: VectorQueryOptions): Query {
    return vectorQuery(this.#session.model.schema.field(name), vector, options);
  }

  /**
   * Matches what either query matches, and ranks by a weighted sum in which each is measured against its own best match.
   *
   * @example
   * conn.queryHybrid(conn.queryText(text), conn.queryVector('meaning', text), { ratio: 0.3 });
   */
  queryHybrid(words: QueryInput, vector: QueryInput, options?: HybridQueryOptions): Query {
    return hybridQuery(this.#session.toQuery(words), this.#session.toQuery(vector), options);
  }

  /** Matches what `query` matches, and ranks higher those that share the most telling words of its best hits. */
  queryExpand(query: QueryInput, options?: ExpandQueryOptions<T>): Query {
    return expandQuery(this.#session.model.schema, this.#session.toQuery(query), options as ExpandQueryOptions);
  }

  /** Matches the documents with these ids. */
  queryId(ids: DocumentId | Iterable<DocumentId>, options?: WeightOption): Query {
    this.#session.checkOpen();
    return weighing(Query.ids(listOf(ids)), readWeightOption(options).weight);
  }

  /** Matches the documents that were added or changed after a revision. See also `iterChangesSince`. */
  queryChangedSince(revision: number): Query {
    this.#session.checkOpen();
    return Query.changedSince(revision);
  }

  /** Matches every document, and gives each the weight, if there is one. */
  queryAll(weight?: number | WeightOption): Query {
    this.#session.checkOpen();
    return weighing(Query.matchAll(), typeof weight === 'number' ? weight : readWeightOption(weight).weight);
  }

  /** Matches no document. */
  queryNone(): Query {
    this.#session.checkOpen();
    return Query.matchNothing();
  }

  /** Xappy's spelling of `queryParse`. */
  declare query_parse: this['queryParse'];
  /** `queryText`, spelt as Xappy would. */
  declare query_text: this['queryText'];
  /** Xappy's spelling of `queryField`. */
  declare query_field: this['queryField'];
  /** Xappy's spelling of `queryFilter`. */
  declare query_filter: this['queryFilter'];
  /** Xappy's spelling of `queryAdjust`. */
  declare query_adjust: this['queryAdjust'];
  /** Xappy's spelling of `queryRange`. */
  declare query_range: this['queryRange'];
  /** Xappy's spelling of `queryFacet`. */
  declare query_facet: this['queryFacet'];
  /** Xappy's spelling of `queryComposite`. */
  declare query_composite: this['queryComposite'];
  /** Xappy's spelling of `queryMultweight`. */
  declare query_multweight: this['queryMultweight'];
  /** Xappy's spelling of `querySimilar`. */
  declare query_similar: this['querySimilar'];
  /** Xappy's spelling of `queryId`. */
  declare query_id: this['queryId'];
  /** Xappy's spelling of `queryAll`. */
  declare query_all: this['queryAll'];
  /** Xappy's spelling of `queryNone`. */
  declare query_none: this['queryNone'];

  static {
    const methods = Object.getOwnPropertyDescriptors(this.prototype);
    for (const word of 'Parse Text Field Filter Adjust Range Facet Composite Multweight Similar Id All None'.split(
      ' ',
    )) {
      Object.defineProperty(this.prototype, `query_${word.toLowerCase()}`, methods[`query${word}`]);
    }
  }
}
