import { Query, tokenize } from 'xapling/core';
import { TYPE_NAMES, type Field } from '../model/index.js';
import type { TextScope } from '../text/index.js';
import type { ParseContext } from './context.js';
import { dateQuery, hasValue, idQuery, takesRanges, valueQuery } from './filters.js';
import { findSynonyms, valueSynonyms, withSynonyms } from './synonym-match.js';
import type { Leaf, Proximity } from './syntax.js';
import type { NamedTarget } from './field-names.js';

/** How loosely one leaf may match. */
export interface Looseness {
  readonly partial: boolean;
  readonly fuzzy: boolean | number | undefined;
}

/** A name and a colon, unlike `std::map`, `http://` and `12:30`. */
const STRAY_NAME = /^\p{L}[\p{L}\p{N}_.]*:(?![:/\\])/u;

/** The text of a leaf that has no name, with any word that looks like a name parted from what follows. */
export function bareText({ text, start }: Leaf, { fieldNames, fault }: ParseContext): string {
  const stray = text.includes(':') ? STRAY_NAME.exec(text)?.[0] : undefined;
  if (stray === undefined) return text;
  if (fieldNames)
    fault(start, `"${stray.slice(0, -1)}" is no field that can be searched here. Put the text in quotes.`);
  return stray.length === text.length ? text : `${stray} ${text.slice(stray.length)}`;
}

/** The query for one leaf that is no macro, or `undefined` if it holds nothing to search for. */
export function leafQuery(leaf: Leaf, looseness: Looseness, context: ParseContext): Query | undefined {
  if (leaf.name === undefined) {
    return textQuery(context.scope, leaf, leaf.quoted ? leaf.text : bareText(leaf, context), looseness, context);
  }
  const target = context.fieldNames?.target(leaf.name);
  const queries = target ? targetQueries(target, leaf, looseness, context) : [];
  if (queries.length > 0) return Query.or(queries);
  if (target?.scope && target.filters.length === 0) return undefined;

  const [field] = target?.filters ?? [];
  const reason = field ? `, which holds ${TYPE_NAMES[field.type]}` : '';
  context.fault(leaf.start, `"${leaf.name}"${reason} cannot be searched for "${leaf.text}${leaf.suffix}".`);
  const words = leaf.textStart - leaf.start > leaf.name.length ? `${leaf.name} ${leaf.text}` : leaf.text;
  return context.scope.word(words, { ...looseness, operator: context.operator });
}

/** Words near each other. They must be in one field, which any of them may name. */
export function proximityQuery({ children, distance, ordered }: Proximity, context: ParseContext): Query | 'not words' {
  const names = new Set(children.flatMap(({ name }) => name ?? []));
  const [name] = names;
  const scope = name === undefined ? context.scope : context.fieldNames?.target(name)?.scope;
  if (!scope || names.size > 1 || children.some(({ suffix }) => suffix !== '')) return 'not words';
  const chunks = children.map(({ text }) => text);
  return scope.near(chunks, { window: distance + chunks.length - 1, ordered }) ?? 'not words';
}

function targetQueries(target: NamedTarget, leaf: Leaf, looseness: Looseness, context: ParseContext): Query[] {
  const { scope, filters, ranged, keyword, isId } = target;
  if (isId) return [idQuery(leaf)];
  if (keyword) return filters.flatMap((field) => dateQuery(field, keyword, leaf, context.dates) ?? []);
  const byRange = leaf.range && ranged.length > 0;
  const queries = (byRange ? [...filters, ...ranged] : filters).flatMap((field) => fieldQueries(field, leaf, context));
  if (!scope || byRange) return queries;
  const isAny = leaf.text === '' && leaf.suffix.startsWith('*');
  const text = isAny ? anyText(scope) : textQuery(scope, leaf, leaf.text, looseness, context);
  return text ? [text, ...queries] : queries;
}

function fieldQueries(field: Field, leaf: Leaf, { thesaurus, dates }: ParseContext): Query[] {
  const query = valueQuery(field, leaf, dates);
  if (!query) return [];
  if (!thesaurus || field.type !== 'string' || leaf.suffix !== '' || (leaf.range && takesRanges(field))) return [query];
  return [query, ...valueSynonyms(thesaurus, field.name, leaf.text).map((value) => hasValue(field, value))];
}

function anyText({ fields }: TextScope): Query {
  return Query.or(fields.map(({ lengthSlot }) => Query.valueGe(lengthSlot, 1)));
}

function textQuery(
  scope: TextScope,
  leaf: Leaf,
  text: string,
  { partial, fuzzy }: Looseness,
  { operator, thesaurus }: ParseContext,
): Query | undefined {
  const { quoted, suffix } = leaf;
  const number = suffix.length > 1 && suffix[0] === '~' ? Number(suffix.slice(1)) : undefined;
  if (suffix !== '' && suffix[0] === '*') return scope.wildcard(text);
  if (quoted) return scope.phrase(text, { window: number && tokenize(text).length + number, partial });
  if (suffix !== '') return scope.word(text, { fuzzy: number ?? true, operator });
  const typed = scope.word(text, { partial, fuzzy, operator });
  const synonyms = typed && thesaurus && findSynonyms(thesaurus, scope, [leaf], 0);
  return synonyms ? withSynonyms(typed, synonyms) : typed;
}
