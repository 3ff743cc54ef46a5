import { Query } from 'xapling/core';
import { valueSpan, type Field } from '../model/index.js';
import { facetKey } from '../model/facet-field.js';
import type { DateWords } from './date-words.js';
import type { Leaf } from './syntax.js';

/** The names that put a date against the connection's date field. */
export const DATE_KEYWORDS = ['before', 'after', 'on', 'during'] as const;
export type DateKeyword = (typeof DATE_KEYWORDS)[number];

type Span = NonNullable<ReturnType<typeof valueSpan>>;

/** Whether a field can be searched by its values. */
export function isFilterable(field: Field): boolean {
  return field.hasTerms || field.hasValues || field.facet !== undefined;
}

/** Whether `a..b` and `>a` are ranges in a field. Among other strings they are values like any other. */
export function takesRanges(field: Field): boolean {
  return field.type === 'string' ? field.sortable : field.hasValues;
}

/** The documents that have a value. In a hierarchy, that includes those further down. */
export function hasValue(field: Field, value: unknown): Query {
  const { facet } = field;
  return facet?.options.separator === undefined
    ? field.equals(value)
    : Query.scale(Query.term(facet.prefix + facetKey(facet, String(value))), 0);
}

/** What a leaf means in a field that is searched by value, or `undefined` if it is no value of the field. */
export function valueQuery(field: Field, leaf: Leaf, dates: DateWords): Query | undefined {
  const { range, suffix } = leaf;
  if (range && takesRanges(field)) {
    const [begin, end] = [range.begin, range.end].map((text) => (text === undefined ? null : read(field, text, dates)));
    if (begin === undefined || end === undefined) return undefined;
    const { excludeBegin, excludeEnd } = range;
    const [low, high] = [begin?.[excludeBegin ? 'last' : 'first'], end?.[excludeEnd ? 'first' : 'last']];
    return Query.valueRange(field.slot, low ?? null, high ?? null, { excludeBegin, excludeEnd, locale: field.locale });
  }
  if (suffix.startsWith('*')) return startingWith(field, leaf.text);
  const text = leaf.text + suffix;
  if (field.type === 'string') return hasValue(field, text);
  const span = read(field, text, dates);
  if (!span) return undefined;
  if (span.first === span.last && field.hasTerms) return Query.scale(Query.term(field.exactPrefix + span.first), 0);
  return Query.valueRange(field.slot, span.first, span.last);
}

/** `before:` and `after:` leave out the whole of the period that they name. */
export function dateQuery(field: Field, keyword: DateKeyword, leaf: Leaf, dates: DateWords): Query | undefined {
  if (keyword === 'on' || keyword === 'during') return valueQuery(field, leaf, dates);
  const span = read(field, leaf.text + leaf.suffix, dates);
  if (!span) return undefined;
  return keyword === 'before'
    ? Query.valueRange(field.slot, null, span.first, { excludeEnd: true })
    : Query.valueRange(field.slot, span.last, null, { excludeBegin: true });
}

/** Ids keep their type, and a query string cannot say which it means. */
export function idQuery({ text, suffix }: Leaf): Query {
  const id = text + suffix;
  return Query.ids(Number.isFinite(Number(id)) && String(Number(id)) === id ? [id, Number(id)] : [id]);
}

function startingWith(field: Field, start: string): Query | undefined {
  if (start !== '' && field.type !== 'string') return undefined;
  const folded = field.facet?.options.fold && !field.exact ? field.facet : undefined;
  if (folded) start = facetKey(folded, start) as string;
  const slot = folded?.slot ?? (field.hasValues ? field.slot : field.facet?.slot);
  if (slot === undefined) return Query.scale(Query.wildcard(field.exactPrefix + start, { combiner: 'or' }), 0);
  // A range needs no expansion, so no number of distinct values is too many for it.
  return start === '' ? Query.valueRange(slot, null, null) : Query.valueRange(slot, start, `${start}\uffff`);
}

function read(field: Field, text: string, dates: DateWords): Span | undefined {
  const span = valueSpan(field.type, text, field.timeZone);
  return span || field.type !== 'date' ? span : dates.span(text, field.timeZone);
}
