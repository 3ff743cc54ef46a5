import { BoolWeight, ValueCountMatchSpy, type Query, type Value } from 'xapling/core';
import { enquire, spyMakerOf, FacetSpy, Groups } from 'xapling/core/internal';
import { pathLevels } from 'xapling/facets';
import { internalsOf, facetKey, writtenForms } from 'xapling/internal';
import type { Attribute } from './attributes.js';
import type { RequestContext } from './context.js';
import type { Filters } from './filters.js';

const UNWEIGHTED = new BoolWeight();

/** An attribute with its counts in one request. */
export class CountedAttribute {
  readonly attribute: Attribute;
  readonly spy: ValueCountMatchSpy;
  #written: ((key: Value) => string) | undefined;

  constructor(attribute: Attribute, spy: ValueCountMatchSpy) {
    this.attribute = attribute;
    this.spy = spy;
  }

  /** A counted value as the protocol writes it. A date stays in milliseconds, which is what range widgets take. */
  textOf(value: Value): string {
    const { type, facet } = this.attribute;
    if (facet?.writtenSlot === undefined) return type === 'boolean' ? String(value === 1) : String(value);
    return (this.#written ??= writtenForms(facet, (this.spy as FacetSpy).everywhere(facet.writtenSlot), []))(value);
  }

  /** A value's text in the form in which two spellings of it are equal. */
  keyOf(text: string): string {
    const { facet } = this.attribute;
    return facet ? String(facetKey(facet, text)) : text;
  }

  /** Whether a value is listed: it is on the attribute's level, and not `''`, which the menus take for no choice. */
  lists(value: Value): boolean {
    const { level, separator } = this.attribute;
    return value !== '' && (level === undefined || pathLevels(String(value), separator!).length === level + 1);
  }
}

/** The attribute of that name, if its values can be counted. */
export function countable(name: string, { attributes }: RequestContext): Attribute {
  return attributes.get(name, 'counted', ({ slot }) => slot !== undefined);
}

/** Counts attributes in one match. The levels of a hierarchy share a spy. With `groupedBy`, that field's groups count. */
export async function countValues(
  query: Query,
  attributes: readonly Attribute[],
  filters: Filters,
  { conn, signal }: RequestContext,
  groupedBy?: string,
): Promise<CountedAttribute[]> {
  const { index, model } = internalsOf(conn);
  const makeSpy = spyMakerOf(index);
  const groups = groupedBy === undefined ? undefined : new Groups(model.schema.field(groupedBy).slot);
  const spyFor = ({ slot, scope, facet }: Attribute): ValueCountMatchSpy => {
    const elements = scope === undefined ? undefined : filters.elements.get(scope);
    const slots = facet?.writtenSlot === undefined ? undefined : [facet.writtenSlot];
    if (makeSpy) return makeSpy(slot!, { elements, groups, slots });
    return elements || slots || groups
      ? new FacetSpy(slot!, { elements, groups, slots })
      : new ValueCountMatchSpy(slot!);
  };
  const spies = new Map(attributes.map((attribute) => [attribute.slot, spyFor(attribute)]));
  if (spies.size > 0) await enquire(index, query, { weight: UNWEIGHTED, spies: [...spies.values()] }).count({ signal });
  return attributes.map((attribute) => new CountedAttribute(attribute, spies.get(attribute.slot)!));
}
