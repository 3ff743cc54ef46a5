import { InvalidArgumentError, Query, type Value } from 'xapling/core';
import { describeValue } from 'xapling/core/internal';
import { CALENDAR_UNITS, pathLevels, type CalendarUnit } from 'xapling/facets';
import { fieldKey } from '../text/index.js';
import type { FieldDefinition, ScalarType, SchemaDefinition } from './definition.js';
import { BOOLEAN, LOCALE } from './settings.js';
import { scalarType } from './values.js';
import { readRanges } from './facet-choice.js';
import { facetKey, hasRanges, type FacetField } from './facet-field.js';
import { optionsOf, type FieldKind } from './field-kind.js';

const FIELD_KEYS = ['separator', 'fold', 'locale', 'ranges', 'interval', 'subfacetOf', 'preferFor', 'neverFor'];

interface Grouping {
  readonly interval?: CalendarUnit | undefined;
  readonly ranges?: unknown;
}

/** Throws `InvalidArgumentError` about a facet. */
export function refuseFacet(name: string, problem: string): never {
  throw new InvalidArgumentError(`The facet "${name}" ${problem}`);
}

/** Checks what a field's options and a search's request have in common: their names, and how dates are grouped. */
export function checkGrouping(name: string, type: ScalarType, given: Grouping, keys: string[]): void {
  const unknown = Object.keys(given).find((key) => !keys.includes(key));
  if (unknown !== undefined) refuseFacet(name, `has no option "${unknown}". Its options are: ${keys.join(', ')}.`);
  const { interval, ranges } = given;
  if (interval === undefined) return;
  if (type !== 'date')
    refuseFacet(name, "has an interval, which only dates can have. Declare it with { type: 'date' }.");
  if (ranges !== undefined) refuseFacet(name, 'has both ranges and an interval. Give only one of them.');
  if (!CALENDAR_UNITS.includes(interval)) {
    refuseFacet(name, `has ${describeValue(interval)} as its interval. Use one of: ${CALENDAR_UNITS.join(', ')}.`);
  }
}

function checkOptions(definition: FieldDefinition, name: string, { fields }: SchemaDefinition): void {
  const [type, options] = [scalarType(definition), optionsOf(definition.FACET)];
  checkGrouping(name, type, options, FIELD_KEYS);
  const { separator, ranges, subfacetOf, preferFor = [], neverFor = [] } = options;
  if (separator !== undefined) {
    if (type !== 'string') refuseFacet(name, 'has a separator, which only a facet of strings can have.');
    if (typeof separator !== 'string' || separator === '') {
      refuseFacet(name, `has ${describeValue(separator)} as its separator. Give a string that is not empty.`);
    }
  }
  for (const [key, [expected, test]] of [
    ['fold', BOOLEAN],
    ['locale', LOCALE],
  ] as const) {
    if (options[key] === undefined) continue;
    if (!test(options[key])) refuseFacet(name, `takes ${expected} as ${key}, not ${describeValue(options[key])}.`);
    if (type !== 'string') refuseFacet(name, `has ${key}, which only a facet of strings can have.`);
  }
  if (ranges !== undefined) readRanges({ name, type }, ranges);
  if (subfacetOf !== undefined && (subfacetOf === name || !fields[subfacetOf]?.FACET)) {
    refuseFacet(name, `is a sub-facet of "${subfacetOf}", which is not another FACET field.`);
  }
  for (const types of [preferFor, neverFor]) {
    if (!Array.isArray(types) || types.some((queryType) => typeof queryType !== 'string')) {
      refuseFacet(name, `takes arrays of query types in preferFor and neverFor, not ${describeValue(types)}.`);
    }
  }
  const both = preferFor.find((queryType) => neverFor.includes(queryType));
  if (both !== undefined) refuseFacet(name, `has the query type "${both}" in both preferFor and neverFor.`);
}

/** The names under which the engine knows a `FACET` field. */
export function facetFieldOf(definition: FieldDefinition, name: string, scope: string | undefined): FacetField {
  const key = fieldKey(name);
  const options = optionsOf(definition.FACET);
  const isFlat = options.separator === undefined;
  // A plain facet shares its field's terms and slot. Ancestors and folded values need their own.
  const isPlain = isFlat && !options.fold;
  return {
    name,
    type: scalarType(definition),
    options,
    slot: isPlain ? key : `${key}=`,
    prefix: isPlain ? `${key}=` : `${key}#`,
    exactPrefix: definition.INDEX_EXACT ? `${key}=` : undefined,
    writtenSlot: options.fold ? (isFlat ? key : `${key}~`) : undefined,
    locale: options.locale ?? optionsOf(definition.SORTABLE).locale,
    timeZone: definition.timeZone,
    scope,
  };
}

/** Counts a field's values, and refines on them. */
export const FACET: FieldKind<Value> = {
  decorator: 'Facet',
  check: checkOptions,
  shares(definition) {
    const { separator, fold } = optionsOf(definition.FACET);
    if (separator !== undefined) return {};
    return { terms: !fold && !hasRanges({ type: scalarType(definition) }), values: true };
  },
  label(sink, field, values) {
    const facet = field.facet!;
    const { separator } = facet.options;
    if (facet.slot === field.slot) return;
    const written = separator ? values.flatMap((path) => pathLevels(String(path), separator)) : values;
    const words = [...new Set(written.map((value) => facetKey(facet, value) as string))];
    sink.addWords({ prefix: facet.prefix, words, wdf: 0 });
    sink.setValue(facet.slot, words);
    if (separator && facet.writtenSlot) sink.setValue(facet.writtenSlot, written);
  },
  equals({ facet, slot, exact }, value) {
    // A path of a hierarchy also stands for everything below it, and a folded value for all its spellings.
    if (facet!.slot === slot || exact) return undefined;
    return Query.scale(Query.term(facet!.prefix + facetKey(facet!, value)), 0);
  },
  conflict(old, next) {
    const { separator, fold = false } = next.facet!.options;
    if (separator !== undefined && separator !== old.facet?.options.separator) {
      return `was not a FACET with the separator ${JSON.stringify(separator)}`;
    }
    if (fold === (old.facet?.options.fold ?? false)) {
      return fold && separator !== old.facet?.options.separator ? 'was a FACET with a separator' : undefined;
    }
    return fold ? 'was not a FACET with fold' : 'was a FACET with fold';
  },
};
