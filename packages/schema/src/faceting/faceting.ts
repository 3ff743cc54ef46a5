import { BoolWeight, InvalidArgumentError, Query, type QueryNode } from 'xapling/core';
import {
  describeValue,
  enquire,
  Groups,
  isRecord,
  nameList,
  optionalCount,
  optionReader,
  type SearchIndex,
  type SpyMaker,
} from 'xapling/core/internal';
import type { FacetValue } from 'xapling/facets';
import type { CompiledSchema } from '../model/compiled-schema.js';
import type { Scalar } from '../model/types.js';
import { choiceQuery, readChoice } from '../model/facet-choice.js';
import { CountedFacet } from './counted-facet.js';
import { hasRanges, type FacetField } from '../model/facet-field.js';
import { facetOf } from './facet-lookup.js';
import { checkRequest } from './options.js';
import { FacetPlan } from './plan.js';
import { wantedLeaves } from './query-leaves.js';
import { RingFacet } from './ring-facet.js';
import { readRing, ringQuery } from './rings.js';
import { isMissing, Selection } from './selection.js';
import type { FacetRequest, FacetSearchOptions, FacetValueSearchOptions } from './types.js';

/** Options as they arrive at run time, when the model's types have done all that they can. */
type Unchecked<Options, Key extends keyof Options> = Omit<Options, Key> & { readonly [K in Key]?: unknown };
type SearchOptions = Unchecked<FacetSearchOptions<Record<string, unknown>>, 'facets' | 'refine'>;
type ValueSearchOptions = Unchecked<FacetValueSearchOptions<Record<string, unknown>>, 'refine'>;

type Requested = readonly (readonly [FacetField, FacetRequest])[];

const readValueSearchOptions = optionReader<ValueSearchOptions>('searchFacet', {
  limit: 0,
  sort: 0,
  locale: 0,
  level: 0,
  parent: 0,
  refine: 0,
  signal: 0,
});

const DEFAULT_MAX_VALUES = 100;
const PLAIN: FacetRequest = {};

function isAbout({ slot, prefix, exactPrefix = prefix }: FacetField, leaf: QueryNode): boolean {
  if (leaf.kind === 'valueRange') return leaf.slot === slot;
  const term = leaf.kind === 'term' ? leaf.term : leaf.kind === 'wildcard' ? leaf.pattern : '';
  return term.startsWith(prefix) || term.startsWith(exactPrefix);
}

/** Turns what a caller says about the facets of one schema into queries, spies and refinements. */
export class Faceting {
  readonly #schema: CompiledSchema;
  readonly #all: Requested;
  readonly #makeSpy: SpyMaker | undefined;

  /** `makeSpy` is given for an engine that takes only its own spies. */
  constructor(schema: CompiledSchema, makeSpy?: SpyMaker) {
    this.#makeSpy = makeSpy;
    this.#schema = schema;
    this.#all = [...schema.fields.values()].flatMap(({ facet }) => (facet ? [[facet, PLAIN] as const] : []));
  }

  /** What `queryFacet` returns. It adds no weight. */
  query(name: string, value: unknown): Query {
    const field = facetOf(this.#schema, name, true);
    if (isMissing(value)) return this.#schema.missing(name);
    if (field.isPlace) return ringQuery(field, readRing(name, value));
    const ends = hasRanges(field) && typeof value === 'string' ? splitEnds(value) : value;
    const isPair = hasRanges(field) && Array.isArray(ends) && ends.length === 2;
    return Query.scale(choiceQuery(field, readChoice(field, isPair ? { min: ends[0], max: ends[1] } : value)), 0);
  }

  /** What a search needs for its facets, or `undefined` if its options say nothing of them. */
  plan(query: Query, options: SearchOptions, collapseSlot?: string): FacetPlan | undefined {
    const { refine, allowFacets, denyFacets, useSubfacets, tags, queryType } = options;
    const isNarrowed = allowFacets != null || denyFacets != null || useSubfacets === true;
    const facets = options.facets ?? isNarrowed;
    if (options.countGroups && collapseSlot === undefined) {
      throw new InvalidArgumentError(
        "countGroups counts the groups that collapse makes. Add it, as in { collapse: 'product' }.",
      );
    }
    if (facets === false && refine == null && tags == null) return undefined;

    const limit = options.maxFacetValues ?? DEFAULT_MAX_VALUES;
    optionalCount('maxFacetValues', limit);
    const groups = options.countGroups ? new Groups(collapseSlot!) : undefined;
    const selection = new Selection(this.#schema, refine, groups, this.#makeSpy);
    let requested = facets === false ? undefined : this.#requested(facets);
    if (requested && isNarrowed) requested = this.#narrow(requested, query, selection, options);
    const counted = requested?.map(([field, request]) =>
      field.isPlace ? new RingFacet(field, request, selection) : new CountedFacet(field, request, limit, selection),
    );
    const tagged =
      tags == null
        ? []
        : nameList('tags', tags).map((name) => new CountedFacet(this.#field(name), PLAIN, limit, selection));
    return new FacetPlan(selection, counted, tagged, queryType);
  }

  /** What `searchFacet` returns: the values that match `text`, counted within the query. */
  async searchValues(
    database: SearchIndex,
    query: Query,
    name: string,
    text: string,
    options: ValueSearchOptions | undefined,
  ): Promise<FacetValue<Scalar>[]> {
    const { refine, signal, ...listing } = readValueSearchOptions(options);
    const field = this.#field(name);
    const request = { ...listing, search: text };
    checkRequest(field, request);
    const selection = new Selection(this.#schema, refine, undefined, this.#makeSpy);
    const facet = new CountedFacet(field, request, 10, selection);
    const { refinements, spies } = selection;
    await enquire(database, query, { weight: new BoolWeight(), refinements, spies }).getMSet(0, 0, { signal });
    return facet.values();
  }

  #field(name: string): FacetField {
    return facetOf(this.#schema, name);
  }

  #requested(facets: unknown): Requested {
    if (facets === true) return this.#all;
    if (!isRecord(facets) || Symbol.iterator in facets) {
      const names = nameList('facets', facets);
      return (names.length > 1 ? [...new Set(names)] : names).map((name) => [facetOf(this.#schema, name, true), PLAIN]);
    }
    return Object.entries(facets).flatMap(([name, request]): Requested => {
      const field = facetOf(this.#schema, name, true);
      if (request == null || request === false) return [];
      if (request === true) return [[field, PLAIN]];
      if (!isRecord(request)) {
        throw new InvalidArgumentError(`The facet "${name}" takes true or its options, not ${describeValue(request)}.`);
      }
      if (!field.isPlace) checkRequest(field, request);
      return [[field, request]];
    });
  }

  /** As in Xappy's other lists to allow and deny, names that are not facets are ignored. */
  #narrow(requested: Requested, query: Query, selection: Selection, options: SearchOptions): Requested {
    const allowed = options.allowFacets == null ? undefined : nameList('allowFacets', options.allowFacets);
    const denied = nameList('denyFacets', options.denyFacets ?? []);
    const leaves = options.useSubfacets ? wantedLeaves(query.node) : undefined;
    const isNamed = (field: FacetField): boolean =>
      selection.chosen(field) !== undefined || leaves?.some((leaf) => isAbout(field, leaf)) === true;
    return requested.filter(([field]) => {
      if (allowed?.includes(field.name) === false || denied.includes(field.name)) return false;
      const { subfacetOf } = field.options;
      // A refined sub-facet stays, or there would be no way to see its selection and undo it.
      return (
        !leaves || subfacetOf === undefined || isNamed(this.#field(subfacetOf)) || selection.chosen(field) !== undefined
      );
    });
  }
}

/** The ends in text such as `'5,20'` or `'5,'`. A comma in the seconds of an ISO time is a decimal point. */
function splitEnds(text: string): (string | null)[] {
  return text.split(/(?<!:\d\d:\d\d),|,(?=\s*(?:\d{4}-|$))/).map((end) => end.trim() || null);
}
