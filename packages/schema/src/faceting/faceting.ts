import { BoolWeight, Enquire, InvalidArgumentError, Query, type Database, type QueryNode } from 'xapling/core';
import { MultiSelect, type FacetValue } from 'xapling/facets';
import { checkedCount, nameList, optionReader } from '../arguments.js';
import type { CompiledSchema } from '../model/compiled-schema.js';
import { describeValue, FieldUsageError } from '../model/errors.js';
import { isRecord } from '../model/properties.js';
import type { Scalar } from '../model/types.js';
import { choiceQuery, readChoice, type Choice } from '../model/kinds/facet-choice.js';
import { CountedFacet } from './counted-facet.js';
import { hasRanges, type FacetField } from '../model/kinds/facet-field.js';
import { checkRequest } from './options.js';
import { FacetPlan } from './plan.js';
import { wantedLeaves } from './query-leaves.js';
import type { FacetRequest, FacetSearchOptions, FacetValueSearchOptions } from './types.js';

/** Options as they arrive at run time, when the model's types have done all that they can. */
type Unchecked<Options, Key extends keyof Options> = Omit<Options, Key> & { readonly [K in Key]?: unknown };
type SearchOptions = Unchecked<FacetSearchOptions<Record<string, unknown>>, 'facets' | 'refine'>;
type ValueSearchOptions = Unchecked<FacetValueSearchOptions<Record<string, unknown>>, 'refine'>;

type Requested = readonly (readonly [FacetField, FacetRequest])[];
type Choices = ReadonlyMap<FacetField, readonly Choice[]>;

const readValueSearchOptions = optionReader<ValueSearchOptions>('searchFacet', {
  limit: 0,
  sort: 0,
  level: 0,
  parent: 0,
  refine: 0,
  signal: 0,
});

const DEFAULT_MAX_VALUES = 100;
const PLAIN: FacetRequest = {};
const NO_CHOICES: Choices = new Map();

function isAbout({ slot, prefix, exactPrefix = prefix }: FacetField, leaf: QueryNode): boolean {
  if (leaf.kind === 'valueRange') return leaf.slot === slot;
  const term = leaf.kind === 'term' ? leaf.term : leaf.kind === 'wildcard' ? leaf.pattern : '';
  return term.startsWith(prefix) || term.startsWith(exactPrefix);
}

/** Turns what a caller says about the facets of one schema into queries, spies and refinements. */
export class Faceting {
  readonly #schema: CompiledSchema;
  readonly #all: Requested;

  constructor(schema: CompiledSchema) {
    this.#schema = schema;
    this.#all = [...schema.fields.values()].flatMap(({ facet }) => (facet ? [[facet, PLAIN] as const] : []));
  }

  /** What `queryFacet` returns. It adds no weight. */
  query(name: string, value: unknown): Query {
    const field = this.#field(name);
    const ends = hasRanges(field) && typeof value === 'string' ? splitEnds(value) : value;
    const isPair = hasRanges(field) && Array.isArray(ends) && ends.length === 2;
    return Query.scale(choiceQuery(field, readChoice(field, isPair ? { min: ends[0], max: ends[1] } : value)), 0);
  }

  /** What a search needs for its facets, or `undefined` if its options say nothing of them. */
  plan(query: Query, options: SearchOptions): FacetPlan | undefined {
    const { refine, allowFacets, denyFacets, useSubfacets, tags, queryType } = options;
    const isNarrowed = allowFacets != null || denyFacets != null || useSubfacets === true;
    const facets = options.facets ?? isNarrowed;
    if (facets === false && refine == null && tags == null) return undefined;

    const limit = options.maxFacetValues ?? DEFAULT_MAX_VALUES;
    checkedCount('maxFacetValues', limit);
    const select = new MultiSelect();
    const choices = this.#refine(select, refine);
    let requested = facets === false ? undefined : this.#requested(facets);
    if (requested && isNarrowed) requested = this.#narrow(requested, query, choices, options);
    const counted = requested?.map(
      ([field, request]) => new CountedFacet(field, request, limit, choices.get(field), select),
    );
    const tagFields = tags == null ? [] : nameList('tags', tags).map((name) => this.#field(name));
    return new FacetPlan(select, counted, tagFields, queryType);
  }

  /** What `searchFacet` returns: the values that match `text`, counted within the query. */
  async searchValues(
    database: Database,
    query: Query,
    name: string,
    text: string,
    options: ValueSearchOptions | undefined,
  ): Promise<FacetValue<Scalar>[]> {
    const { refine, signal, ...listing } = readValueSearchOptions(options);
    const field = this.#field(name);
    const request = { ...listing, search: text };
    checkRequest(field, request);
    const select = new MultiSelect();
    const facet = new CountedFacet(field, request, 10, this.#refine(select, refine).get(field), select);
    const { refinements, spies } = select;
    await new Enquire(database, query, { weight: new BoolWeight(), refinements, spies }).getMSet(0, 0, { signal });
    return facet.values();
  }

  #field(name: string): FacetField {
    const { facet } = this.#schema.field(name);
    if (facet) return facet;
    throw new FieldUsageError(name, `"${name}" is not a facet. Declare it with @Facet() or FACET.`);
  }

  #refine(select: MultiSelect, refine: unknown): Choices {
    if (refine == null) return NO_CHOICES;
    if (!isRecord(refine) || Symbol.iterator in refine) {
      throw new InvalidArgumentError(`refine is an object such as { tags: ['myth'] }, not ${describeValue(refine)}.`);
    }
    const choices = new Map<FacetField, Choice[]>();
    for (const [name, given] of Object.entries(refine)) {
      const field = this.#field(name);
      const chosen = (Array.isArray(given) ? given : given == null ? [] : [given]).map((one) => readChoice(field, one));
      if (chosen.length === 0) continue;
      choices.set(field, chosen);
      select.refine(
        name,
        chosen.map((choice) => choiceQuery(field, choice)),
      );
    }
    return choices;
  }

  #requested(facets: unknown): Requested {
    if (facets === true) return this.#all;
    if (!isRecord(facets) || Symbol.iterator in facets) {
      const names = nameList('facets', facets);
      return (names.length > 1 ? [...new Set(names)] : names).map((name) => [this.#field(name), PLAIN]);
    }
    return Object.entries(facets).flatMap(([name, request]): Requested => {
      const field = this.#field(name);
      if (request == null || request === false) return [];
      if (request === true) return [[field, PLAIN]];
      if (!isRecord(request)) {
        throw new InvalidArgumentError(`The facet "${name}" takes true or its options, not ${describeValue(request)}.`);
      }
      checkRequest(field, request);
      return [[field, request]];
    });
  }

  /** As in Xappy's other lists to allow and deny, names that are not facets are ignored. */
  #narrow(requested: Requested, query: Query, choices: Choices, options: SearchOptions): Requested {
    const allowed = options.allowFacets == null ? undefined : nameList('allowFacets', options.allowFacets);
    const denied = nameList('denyFacets', options.denyFacets ?? []);
    const leaves = options.useSubfacets ? wantedLeaves(query.node) : undefined;
    const isNamed = (field: FacetField): boolean =>
      choices.has(field) || leaves?.some((leaf) => isAbout(field, leaf)) === true;
    return requested.filter(([field]) => {
      if (allowed?.includes(field.name) === false || denied.includes(field.name)) return false;
      const { subfacetOf } = field.options;
      // A refined sub-facet stays, or there would be no way to see its selection and undo it.
      return !leaves || subfacetOf === undefined || isNamed(this.#field(subfacetOf)) || choices.has(field);
    });
  }
}

/** The ends in text such as `'5,20'` or `'5,'`. A comma in the seconds of an ISO time is a decimal point. */
function splitEnds(text: string): (string | null)[] {
  return text.split(/(?<!:\d\d:\d\d),|,(?=\s*(?:\d{4}-|$))/).map((end) => end.trim() || null);
}
