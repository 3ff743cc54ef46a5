import { InvalidArgumentError, UnknownFieldError, type ScalarType, type SearchConnection, type SortKey } from 'xapling';
import type { Slot } from 'xapling/core';
import type { FacetField } from 'xapling/internal';
import { internalsOf } from 'xapling/internal';
import type { WebOptions } from '../options.js';
import { RequestError, shown } from '../request-error.js';
import { checkHybrid } from './hybrid.js';

/** An exposed field under the name that widgets use for it. */
export interface Attribute {
  readonly name: string;
  readonly field: string;
  readonly type: ScalarType;
  readonly stored: boolean;
  readonly isText: boolean;
  readonly searchedByDefault: boolean;
  readonly isFacet: boolean;
  readonly sortable: boolean;
  readonly collapsible: boolean;
  /** Whether it can be compared with a whole value. */
  readonly filterable: boolean;
  /** Where its values are counted, if they can be. */
  readonly slot: Slot | undefined;
  readonly separator: string | undefined;
  readonly facet: FacetField | undefined;
  readonly isPlace: boolean;
  readonly isVector: boolean;
  /** The path of the scoped property that it lies in. */
  readonly scope: string | undefined;
  /** Set for one level of a hierarchy, such as `category.lvl0`. */
  readonly level?: number;
}

const LEVEL = /^(.+)\.lvl(\d{1,3})$/s;

/** Whether a dotted path is `outer` or lies within it. */
export function isWithin(path: string, outer: string): boolean {
  return path === outer || path.startsWith(`${outer}.`);
}

export function isNumeric({ type }: Pick<Attribute, 'type'>): boolean {
  return type === 'number' || type === 'date';
}

/** Whether a tag cloud can take its terms from the field. */
export function hasWords({ isText, isFacet, type }: Attribute): boolean {
  return isText || (isFacet && type === 'string');
}

/** Whether related documents are found by the field. */
export function isCompared({ isText, isVector, isFacet, isPlace }: Attribute): boolean {
  return isText || isVector || isFacet || isPlace;
}

/** The exposed fields. Every name from outside is looked up here, so a hidden field looks like one that is not there. */
export class Attributes {
  readonly all: readonly Attribute[];
  readonly id: string;
  /** The fields that a query string may name. */
  readonly names: readonly string[];
  readonly indexName: string;
  readonly #byName: ReadonlyMap<string, Attribute>;
  readonly #orders = new Map<string, readonly SortKey[]>();
  readonly #schema: unknown;

  constructor(conn: SearchConnection, options: WebOptions) {
    checkHybrid(conn, options);
    const { fields, indexes = {} } = options;
    const { schema } = internalsOf(conn).model;
    this.#schema = schema;
    this.id = schema.definition.id;
    this.indexName = conn.name;
    if (fields !== undefined && !Array.isArray(fields)) {
      throw new InvalidArgumentError(`fields is an array of names, not ${shown(fields)}.`);
    }
    const declared = [this.id, ...schema.fields.keys()];
    const missing = fields?.find((outer) => !declared.some((name) => isWithin(name, outer)));
    if (missing !== undefined) throw new UnknownFieldError(schema.name, missing, schema.fields.keys());

    this.all = schema.fieldList
      .filter(({ name }) => name === this.id || (fields?.some((outer) => isWithin(name, outer)) ?? true))
      .map((field) => ({
        name: field.name,
        field: field.name,
        type: field.type,
        stored: field.stored && field.vector === undefined,
        isText: field.text !== undefined,
        searchedByDefault: field.searchByDefault,
        isFacet: field.facet !== undefined,
        sortable: field.sortable,
        collapsible: field.collapse,
        filterable: field.hasTerms || field.hasValues || field.facet !== undefined,
        // A range widget needs the ends of any number that it can filter on.
        slot: field.facet?.slot ?? (field.hasValues && isNumeric(field) ? field.slot : undefined),
        separator: field.facet?.options.separator,
        facet: field.facet,
        isPlace: field.geo,
        isVector: field.vector !== undefined,
        scope: field.scope,
      }));
    this.#byName = new Map(this.all.map((attribute) => [attribute.name, attribute]));
    this.names = [...new Set([this.id, ...this.#byName.keys()])];

    this.#orders.set(conn.name, []);
    for (const { name } of this.all.filter(({ sortable }) => sortable)) {
      this.#orders.set(`${conn.name}_${name}_asc`, [`+${name}`]).set(`${conn.name}_${name}_desc`, [`-${name}`]);
    }
    for (const [name, sortBy] of Object.entries(indexes)) {
      internalsOf(conn).model.sort(sortBy); // refuses a field that cannot be sorted on
      this.#orders.set(name, [sortBy].flat());
    }
  }

  /** The field that the parameters about places apply to, and that is a hit's `_geoloc`. */
  get place(): Attribute | undefined {
    return this.all.find(({ isPlace }) => isPlace);
  }

  /** False once a later revision has brought another schema. */
  fits(conn: SearchConnection): boolean {
    return internalsOf(conn).model.schema === this.#schema;
  }

  find(name: string): Attribute | undefined {
    const own = this.#byName.get(name);
    const [, field, level] = (!own && LEVEL.exec(name)) || [];
    const whole = field === undefined ? undefined : this.#byName.get(field);
    return whole?.separator === undefined ? own : { ...whole, name, level: Number(level) };
  }

  /** The attribute, if it is fit for a use, which completes the words "can be". */
  get(name: string, use: string, isFit: (attribute: Attribute) => unknown): Attribute {
    const attribute = this.find(name);
    if (attribute && isFit(attribute)) return attribute;
    const fit = this.all.filter(isFit).map((other) => other.name);
    const mend = fit.length > 0 ? `Those that can are: ${fit.join(', ')}.` : 'The index has none that can.';
    throw new RequestError('UNKNOWN_FIELD', `${shown(name)} is not a field that can be ${use}. ${mend}`);
  }

  /** The sort keys that an index name stands for. */
  order(indexName: string): readonly SortKey[] {
    const order = this.#orders.get(indexName);
    if (order) return order;
    const known = [...this.#orders.keys()].join(', ');
    throw new RequestError('UNKNOWN_INDEX', `There is no index ${shown(indexName)}. The names are: ${known}.`);
  }
}
