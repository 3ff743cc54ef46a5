import type { Hit, TextPart } from 'xapling';
import { foldWord, tokenize } from 'xapling/core';
import type { MarkedText, SearchHit } from '../protocol.js';
import { isWithin, type Attributes } from './attributes.js';
import { geoParts } from './geo.js';
import { isRecord, type Parameters } from './parameters.js';
import { Tags } from './tags.js';

const DEFAULT_SNIPPET_WORDS = 10;
/** The protocol measures a snippet in words, and the engine in characters. */
const CHARACTERS_PER_WORD = 7;
const SNIPPET = /^(.*?)(?::(\d{1,6}))?$/s;
/** The widgets trust what is under these names to be marked text. */
const RESERVED = new Set(['_highlightResult', '_snippetResult']);

type Leaf = (value: unknown, path: string) => unknown;

/** A copy of the parts of `value` that lie within the wanted paths, in which `leaf` has replaced each single value. */
function pick(value: unknown, path: string | undefined, wanted: readonly string[], leaf: Leaf): unknown {
  const isWanted = path !== undefined && wanted.some((outer) => isWithin(path, outer));
  if (!isWanted && path !== undefined && !wanted.some((inner) => isWithin(inner, path))) return undefined;
  if (Array.isArray(value)) return value.map((item) => pick(item, path, wanted, leaf) ?? leaf(null, path!));
  if (!isRecord(value) || value instanceof Date) {
    return isWanted && value !== undefined
      ? leaf(value instanceof Date ? value.toISOString() : value, path)
      : undefined;
  }
  const copy: Record<string, unknown> = {};
  for (const key of Object.keys(value)) {
    if (path === undefined && RESERVED.has(key)) continue;
    const item = pick(value[key], path === undefined ? key : `${path}.${key}`, wanted, leaf);
    if (item === undefined) continue;
    if (key !== '__proto__') copy[key] = item;
    else Object.defineProperty(copy, key, { value: item, enumerable: true, writable: true, configurable: true });
  }
  return copy;
}

/** Turns the hits of one request into the records that widgets show. */
export class Records {
  /** The fields to load. */
  readonly select: readonly string[];
  readonly #attributes: Attributes;
  readonly #retrieved: readonly string[];
  readonly #highlighted: readonly string[];
  /** The paths to take snippets of, each with its length in words. */
  readonly #snippets: ReadonlyMap<string, number>;
  readonly #place: string | undefined;
  readonly #scopes: readonly string[];
  readonly #omit: string;
  readonly #tags: Tags;
  readonly #words: readonly string[];
  /** The words of each marked stretch. The hits of a page mostly have the same ones. */
  readonly #matchedWords = new Map<string, readonly string[]>();

  constructor(request: Parameters, attributes: Attributes, typed: string) {
    const stored = attributes.all.filter((attribute) => attribute.stored).map(({ field }) => field);
    const exposed = [attributes.id, ...stored];
    // A name that is not exposed is passed over, like that of a field that this document has no value for.
    const resolve = (name: string): string[] =>
      exposed.some((outer) => isWithin(name, outer))
        ? [name]
        : exposed.filter((field) => name === '*' || isWithin(field, name));
    const chosen = (parameter: string): string[] => {
      const names = request.names(parameter) ?? ['*'];
      const dropped = names.filter((name) => name.startsWith('-')).map((name) => name.slice(1));
      return names.flatMap(resolve).filter((path) => !dropped.some((outer) => isWithin(path, outer)));
    };
    this.#attributes = attributes;
    this.#retrieved = chosen('attributesToRetrieve');
    this.#highlighted = chosen('attributesToHighlight');
    this.#snippets = new Map(
      (request.names('attributesToSnippet') ?? []).flatMap((entry) => {
        const [, name, words = DEFAULT_SNIPPET_WORDS] = SNIPPET.exec(entry)!;
        return resolve(name).map((path) => [path, Number(words) || DEFAULT_SNIPPET_WORDS] as const);
      }),
    );
    const retrieved = request.names('attributesToRetrieve') ?? ['*'];
    const { place } = attributes;
    const isPlaced =
      place?.stored && (retrieved.includes('_geoloc') || this.#retrieved.some((path) => isWithin(place.field, path)));
    this.#place = isPlaced ? place.field : undefined;
    this.#scopes = [...new Set(attributes.all.flatMap(({ scope }) => scope ?? []))];
    const paths = [
      ...(isPlaced ? [place.field] : []),
      ...this.#retrieved,
      ...this.#highlighted,
      ...this.#snippets.keys(),
    ];
    this.select = stored.filter((field) => paths.some((path) => isWithin(field, path) || isWithin(path, field)));
    this.#omit = request.text('snippetEllipsisText', Tags.MAX_LENGTH) ?? '…';
    this.#tags = new Tags(request);
    this.#words = [...new Set(tokenize(typed).map(({ word }) => word))];
  }

  of(hit: Hit): SearchHit {
    const picked = (paths: readonly string[], leaf: Leaf): never => pick(hit.entity, undefined, paths, leaf) as never;
    const record: SearchHit = Object.assign(picked(this.#retrieved, (value) => value) as object, {
      objectID: String(hit.id),
    }) as SearchHit;
    if (this.#place !== undefined) Object.assign(record, geoParts(hit, this.#place));
    for (const path of this.#scopes) {
      const matched = hit.matchedElements(path);
      if (matched) record._matchedElements = { ...record._matchedElements, [path]: matched };
    }
    if (this.#highlighted.length > 0) {
      record._highlightResult = picked(this.#highlighted, (value, path) => {
        const text = String(value ?? '');
        return this.#marked(
          this.#attributes.find(path)?.isText ? hit.highlightParts(path, { text }) : [{ text, match: false }],
        );
      });
    }
    if (this.#snippets.size > 0) {
      record._snippetResult = picked([...this.#snippets.keys()], (value, path) => {
        const text = String(value ?? '');
        const words = [...this.#snippets].findLast(([outer]) => isWithin(path, outer))?.[1] ?? DEFAULT_SNIPPET_WORDS;
        const field = this.select.find((outer) => outer === path) ?? this.select.find((outer) => isWithin(path, outer));
        const options = { text, maxLength: words * CHARACTERS_PER_WORD, omit: this.#omit };
        return this.#marked(field === undefined ? [{ text, match: false }] : hit.summaryParts(field, options));
      });
    }
    return record;
  }

  #wordsIn(match: string): readonly string[] {
    let words = this.#matchedWords.get(match);
    if (!words) this.#matchedWords.set(match, (words = tokenize(foldWord(match)).map(({ word }) => word)));
    return words;
  }

  #marked(parts: readonly TextPart[]): MarkedText {
    const value = this.#tags.around(parts);
    if (!parts.some(({ match }) => match)) return { value, matchLevel: 'none', matchedWords: [] };
    const words = new Set<string>();
    for (const { text, match } of parts) {
      if (match) for (const word of this.#wordsIn(text)) words.add(word);
    }
    // The engine does not say which typed word a form or a near miss answers, so their number decides.
    const isFull = words.size >= this.#words.length;
    const isBegun = (typed: string): boolean => words.has(typed) || [...words].some((word) => word.startsWith(typed));
    return {
      value,
      matchLevel: isFull ? 'full' : 'partial',
      matchedWords: isFull ? [...this.#words] : this.#words.filter(isBegun),
      fullyHighlighted: parts.every(({ text, match }) => match || text.trim() === ''),
    };
  }
}
