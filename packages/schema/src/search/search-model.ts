import { InvalidArgumentError, Registry, Weight, type EnquireOptions, type Place } from 'xapling/core';
import { checkPlace, describeValue, isRecord, optionalCount, optionReader, type SpyMaker } from 'xapling/core/internal';
import { Faceting, TellingWords } from '../faceting/index.js';
import type { CompiledSchema } from '../model/compiled-schema.js';
import { FieldUsageError } from '../model/errors.js';
import type { Field } from '../model/field.js';
import { checkGeo } from '../model/geo-kind.js';
import { isWithin } from '../model/properties.js';
import { SchemaParser, type ParserSettings } from '../parse/index.js';
import { QueryEmbedder, type EmbedOption } from '../vector/index.js';
import { DEFAULT_WEIGHTING } from './default-ranking.js';
import type { UncheckedOptions } from './options.js';

/** What a connection keeps for all its searches. */
export interface SearchSettings<Name extends string = string> extends ParserSettings<Name>, EmbedOption {
  /** The weighting of searches that name none. */
  readonly weighting?: Weight | string | undefined;
  /** Reads weighting strings, and the posting sources in queries given as JSON. Needed only for your own. */
  readonly registry?: Registry | undefined;
}

type Sort = NonNullable<EnquireOptions['sort']>;

/** Weighting strings may come from outside, so their cache has to be bounded. */
const MAX_WEIGHTINGS = 64;
const readDistanceKey = optionReader<{ field: string; near: Place }>('A sort by distance', { field: 0, near: 0 });
const NO_FIELDS: ReadonlySet<Field> = new Set();

/** Turns the names in a search's options into what the engine takes, for one schema. */
export class SearchModel {
  readonly schema: CompiledSchema;
  readonly parser: SchemaParser;
  readonly faceting: Faceting;
  readonly expansion: TellingWords;
  readonly registry: Registry;
  readonly embedder: QueryEmbedder;
  readonly #weighting: Weight = DEFAULT_WEIGHTING;
  readonly #weightings = new Map<string, Weight>();
  readonly #sorts = new Map<string, Sort>();

  constructor(schema: CompiledSchema, settings: SearchSettings, makeSpy?: SpyMaker) {
    this.schema = schema;
    this.parser = new SchemaParser(schema, settings);
    this.faceting = new Faceting(schema, makeSpy);
    this.expansion = new TellingWords(schema);
    this.embedder = new QueryEmbedder(schema, settings.embed);
    this.registry = settings.registry ?? new Registry();
    this.#weighting = this.weighting(settings.weighting);
  }

  weighting(given: Weight | string | undefined): Weight {
    if (given == null) return this.#weighting;
    if (given instanceof Weight) return given;
    if (typeof given !== 'string') {
      throw new InvalidArgumentError(`weighting is a Weight or a string such as 'bm25', not ${describeValue(given)}.`);
    }
    let weight = this.#weightings.get(given);
    if (!weight) {
      if (this.#weightings.size >= MAX_WEIGHTINGS) this.#weightings.clear();
      this.#weightings.set(given, (weight = this.registry.weight(given)));
    }
    return weight;
  }

  sort(sortBy: UncheckedOptions['sortBy']): Sort | undefined {
    if (sortBy == null) return undefined;
    if (typeof sortBy !== 'string') return this.#sortOf(Array.isArray(sortBy) ? sortBy : [sortBy]);
    if (!this.#sorts.has(sortBy)) this.#sorts.set(sortBy, this.#sortOf([sortBy]));
    return this.#sorts.get(sortBy);
  }

  collapse(collapse: UncheckedOptions['collapse']): { field: Field; slot: string; max: number } | undefined {
    if (collapse == null) return undefined;
    const { field: name, max = 1 } = typeof collapse === 'object' ? collapse : { field: collapse };
    const field = this.schema.field(name);
    if (field.collapse) return { field, slot: field.slot, max: optionalCount('collapse.max', max, 1) };
    throw new FieldUsageError(
      name,
      `Results cannot be collapsed on "${name}". Declare it with @Collapse() or COLLAPSE.`,
    );
  }

  /** The stored fields to restore, or `undefined` for all. An empty set means that there is nothing to load. */
  select(names: readonly string[] | undefined): ReadonlySet<Field> | undefined {
    if (names == null) return this.schema.storesFields ? undefined : NO_FIELDS;
    if (!Array.isArray(names))
      throw new InvalidArgumentError(`select is an array of names, not ${describeValue(names)}.`);
    if (names.length === 0) return NO_FIELDS;
    const { fieldList, definition } = this.schema;
    return new Set(
      names.flatMap((name: string) => {
        const within = fieldList.filter((field) => field.stored && isWithin(field.name, name));
        if (within.length > 0 || isWithin(definition.id, name)) return within;
        throw new FieldUsageError(
          name,
          `"${this.schema.field(name).name}" has store: false, so it cannot be selected.`,
        );
      }),
    );
  }

  #sortOf(keys: readonly unknown[]): Sort {
    const sort = keys.map((key): Sort[number] => {
      if (isRecord(key) && 'near' in key) {
        const { field, near } = readDistanceKey(key);
        return { slot: checkGeo(this.schema.field(field as string)).slot, near: checkPlace('near', near as Place) };
      }
      if (typeof key !== 'string')
        throw new InvalidArgumentError(`sortBy takes field names or { field, near }, not ${describeValue(key)}.`);
      const isName = this.schema.fields.has(key);
      if (key === 'relevance' && !isName) return key;
      const isSigned = !isName && /^[+-]/.test(key);
      const { name, sortable, slot, locale, geo } = this.schema.field(isSigned ? key.slice(1) : key);
      if (geo)
        throw new FieldUsageError(
          name,
          `Places are sorted by distance. Give { field: '${name}', near: { lat, lon } }.`,
        );
      if (sortable) return { slot, descending: isSigned && key.startsWith('-'), locale };
      throw new FieldUsageError(
        name,
        `Results cannot be sorted on "${name}". Declare it with @Sortable() or SORTABLE.`,
      );
    });
    return sort.includes('relevance') ? sort : [...sort, 'relevance'];
  }
}
