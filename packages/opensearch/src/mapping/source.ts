// Turns our documents into the server's, and back.
import {
  compareValues,
  decodePlace,
  InvalidArgumentError,
  type Document,
  type DocumentId,
  type DocumentPatch,
  type DocumentTerm,
  type StoredDocument,
  type TermWdf,
  type Value,
} from 'xapling/core';
import { ELEMENT_TERM, LINK_STRIDE, linkSlot, POSITION_STRIDE } from 'xapling/core/internal';
import { fromKeyword, idOf, idText, toKeyword } from './encoding.js';
import { fieldText, wordsIn, type FieldText } from './field-text.js';
import { ID, ORDER, type Fields, type ScopeField, type SlotField, type TermField } from './fields.js';

type Content = Record<string, unknown>;

/** What a hit needs of a source to give back its entity. */
export interface StoredSource {
  readonly data: string;
  readonly annotation?: string;
  readonly parts?: readonly (readonly [name: string, kind: string, base64: string])[];
}

/** A document as the server holds it. */
export interface DocumentSource extends Content {
  [ID]: string;
  [ORDER]: number;
  stored: StoredSource;
  /** The slots that say which element has which values. They are kept for patches, and not indexed. */
  links?: Record<string, readonly Value[]>;
}

/** A value as a slot's field holds it. */
export function toFieldValue(value: Value): Value {
  return typeof value === 'string' ? toKeyword(value) : value;
}

/** The inverse of `toFieldValue`. */
export function fromFieldValue(value: Value): Value {
  return typeof value === 'string' ? fromKeyword(value) : value;
}

/** What a slot's `group` field holds for a document with this lowest value. */
export function groupKey(value: Value): string {
  return `=${idText(value)}`;
}

/** The inverse of `groupKey`. It is `undefined` for the group of a document with no value. */
export function groupValue(key: string): Value | undefined {
  return key[0] === '=' ? idOf(key.slice(1)) : undefined;
}

function setOrClear(content: Content, name: string, list: readonly unknown[]): void {
  content[name] = list.length > 0 ? list : undefined;
}

/** `values` are as the field holds them. */
function setSlot(content: Content, { name, holds, points }: SlotField, values: readonly Value[]): void {
  setOrClear(content, name, values);
  if (holds === 'places') setOrClear(content, points, (values as number[]).map(decodePlace));
}

function setWords(content: Content, field: TermField, words: readonly string[], positions?: readonly number[]): void {
  if (field.holds === 'labels') setOrClear(content, field.name, [...new Set(words)].map(toKeyword));
  else if (words.length > 0) content[field.name] = fieldText(field, words, positions);
}

function unknown(what: string, name: string): never {
  throw new InvalidArgumentError(`The ${what} ${JSON.stringify(name)} belongs to no field of the index's schema.`);
}

/** The slow way, for terms that do not come as one run for each field. */
function setTerms(content: Content, fields: Fields, terms: readonly DocumentTerm[]): void {
  const byField = new Map<TermField, [position: number, word: string][]>();
  for (const { term, wdf, positions } of terms) {
    const { field, word } = fields.split(term) ?? unknown('term', term);
    const occurrences = byField.get(field) ?? byField.set(field, []).get(field)!;
    for (const position of positions) occurrences.push([position, word]);
    // An occurrence with no position of its own shares the word's first, or else takes the next.
    for (let i = positions.length; i < Math.max(wdf, 1); i++)
      occurrences.push([positions.at(0) ?? occurrences.length + 1, word]);
  }
  for (const [field, occurrences] of byField) {
    occurrences.sort((a, b) => a[0] - b[0]);
    const [words, positions] = [occurrences.map(([, word]) => word), occurrences.map(([position]) => position)];
    setWords(content, field, words, positions);
  }
}

function setValues(source: DocumentSource, fields: Fields, slot: string, values: readonly Value[]): void {
  const field = fields.slot(slot);
  if (field) return setSlot(source, field, values.map(toFieldValue));
  const isLink = [...fields.scopes.values()].some(({ slots }) => slots.some((own) => linkSlot(own.slot) === slot));
  source.links = { ...source.links, [isLink ? slot : unknown('slot', slot)]: values };
}

/** The terms of each element of a scope, from the terms that say in which elements a word is. */
function elementTerms(terms: readonly DocumentTerm[], { scope }: ScopeField): DocumentTerm[][] {
  const elements: { term: string; wdf: number; positions: number[] }[][] = [];
  for (const { term: marked, positions } of terms) {
    const term = marked.slice(ELEMENT_TERM.length);
    if (!marked.startsWith(ELEMENT_TERM) || !scope.textPrefixes.some((prefix) => term.startsWith(prefix))) continue;
    for (const position of positions) {
      const own = (elements[Math.floor(position / POSITION_STRIDE)] ??= []);
      if (own.at(-1)?.term !== term) own.push({ term, wdf: 0, positions: [] });
      own.at(-1)!.positions.push(position % POSITION_STRIDE);
    }
  }
  return elements;
}

/** Gives each element the values that the links say it has. An element keeps its words. */
function setElements(source: DocumentSource, fields: Fields, { path, scope }: ScopeField, keys: Content): void {
  const count = (source[fields.slot(scope.countSlot)!.name] as number[] | undefined)?.[0] ?? 0;
  const old = (source[path] ?? []) as (Content | undefined)[];
  const elements = Array.from({ length: count }, (_, i): Content => ({ ...old[i], ...keys }));
  for (const { slot, prefix } of scope.slots) {
    const field = fields.slot(slot)!;
    const all = source[field.name] as Value[];
    const own = elements.map(() => new Set<Value>());
    for (const link of (source.links?.[linkSlot(slot)] ?? []) as number[])
      own[Math.floor(link / LINK_STRIDE)]?.add(all[link % LINK_STRIDE]);
    const labels = prefix === undefined ? undefined : fields.terms.get(prefix);
    elements.forEach((element, i) => {
      setSlot(element, field, [...own[i]]);
      if (labels) setOrClear(element, labels.name, Array.from(own[i], String));
    });
  }
  setOrClear(source, path, elements);
}

/** Sets the fields that follow from the others. */
function finished(source: DocumentSource, fields: Fields): DocumentSource {
  const keys: Content = { [ID]: source[ID] };
  for (const { collapses, name, group } of fields.slots.values()) {
    if (!collapses) continue;
    const lowest = (source[name] as Value[] | undefined)?.[0];
    source[group] = keys[group] = lowest === undefined ? source[ID] : groupKey(fromFieldValue(lowest));
  }
  for (const scope of fields.scopes.values()) setElements(source, fields, scope, keys);
  return source;
}

/** A document as the server takes it. `order` is higher for a later write, and breaks ties between hits. */
export function sourceOf(fields: Fields, id: DocumentId, document: Document, order: number): DocumentSource {
  const { data, annotation, runs } = document;
  const parts = Array.from(
    document.parts,
    ([name, { kind, bytes }]) => [name, kind, Buffer.from(bytes).toString('base64')] as const,
  );
  const stored = { data, ...(annotation !== '' && { annotation }), ...(parts.length > 0 && { parts }) };
  const source: DocumentSource = { [ID]: idText(id), [ORDER]: order, stored };
  const prefixes = new Set(runs.map(({ prefix }) => prefix));
  if (prefixes.size === runs.length && runs.every(({ prefix, wdf }) => wdf <= 1 && fields.terms.has(prefix))) {
    for (const { prefix, words, positions } of runs) setWords(source, fields.terms.get(prefix)!, words, positions);
  } else {
    const terms = document.termList();
    setTerms(
      source,
      fields,
      terms.filter(({ term }) => !term.startsWith(ELEMENT_TERM)),
    );
    for (const scope of fields.scopes.values()) {
      source[scope.path] = elementTerms(terms, scope).map((own) => {
        const element: Content = {};
        setTerms(element, fields, own);
        return element;
      });
    }
  }
  for (const [slot, values] of document.values) setValues(source, fields, slot, values);
  return finished(source, fields);
}

/** A copy of a source with a patch applied. An empty patch fills in the fields that a wider layout adds. */
export function patchedSource(
  fields: Fields,
  old: DocumentSource,
  { terms = [], values = [], annotation }: DocumentPatch,
): DocumentSource {
  const source = { ...old, stored: { ...old.stored, ...(annotation !== undefined && { annotation }) } };
  for (const { prefix, words } of terms) setWords(source, fields.terms.get(prefix) ?? unknown('prefix', prefix), words);
  for (const { slot, values: own } of values)
    setValues(
      source,
      fields,
      String(slot),
      [...new Set(own.map((value) => (value === 0 ? 0 : value)))].sort(compareValues),
    );
  return finished(source, fields);
}

/** What is stored for a document. */
export function storedOf(source: Pick<DocumentSource, typeof ID | 'stored'>): StoredDocument {
  const { data, annotation = '', parts } = source.stored;
  const entries = parts?.map(
    ([name, kind, text]) => [name, { kind, bytes: new Uint8Array(Buffer.from(text, 'base64')) }] as const,
  );
  return { id: idOf(source[ID]), data, annotation, ...(entries && { parts: new Map(entries) }) };
}

/** A document's terms in order. */
export function termsOf(fields: Fields, source: Content): TermWdf[] {
  const counts = new Map<string, number>();
  for (const { name, prefix, holds } of fields.terms.values()) {
    if (source[name] === undefined) continue;
    if (holds === 'labels') for (const label of source[name] as string[]) counts.set(prefix + fromKeyword(label), 0);
    else
      for (const word of wordsIn(source[name] as FieldText))
        counts.set(prefix + word, (counts.get(prefix + word) ?? 0) + 1);
  }
  return Array.from(counts, ([term, wdf]) => ({ term, wdf })).sort((a, b) => (a.term < b.term ? -1 : 1));
}
