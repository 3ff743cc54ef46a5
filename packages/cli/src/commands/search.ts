import {
  DocumentNotFoundError,
  type DocumentId,
  type Query,
  type Range,
  type SearchConnection,
  type SearchResults,
} from 'xapling';
import { UsageError } from '../errors.js';
import { fieldNamed, withConnection, type TargetOptions } from '../target.js';
import { oneLine, quoted } from '../values/printable.js';
import { formatResults } from '../terminal/results.js';
import type { Terminal } from '../terminal/terminal.js';

/** The flags that say how a query string is read. */
export interface QueryOptions {
  readonly any?: boolean;
  readonly partial?: boolean;
  readonly fuzzy?: boolean;
  readonly strict?: boolean;
  readonly forgiving?: boolean;
}

/** The flags of `search` and `similar` that shape the results. */
export interface ResultOptions extends TargetOptions {
  readonly limit: number;
  readonly offset: number;
  readonly sort?: readonly string[];
  readonly facet?: readonly string[];
  readonly facetLimit: number;
  readonly refine?: readonly (readonly [field: string, value: string])[];
  readonly collapse?: string;
  readonly select?: readonly string[];
  readonly weighting?: string;
  readonly explain?: boolean;
}

type Choice = string | number | boolean | Range<string | number>;

/** No words, or `*`, mean every document, which is how facets are browsed. */
export function parseQuery(conn: SearchConnection, words: readonly string[], options: QueryOptions): Query {
  const text = words.join(' ');
  if (words.length === 0 || text.trim() === '*') return conn.queryAll();
  const { any, partial, fuzzy, strict, forgiving } = options;
  if (forgiving) return conn.queryText(text, { partial });
  return conn.queryParse(text, { defaultOp: any ? 'or' : 'and', partial, fuzzy, strict });
}

/** The id that the user means. A shell cannot tell the number 7 from the string. */
export async function findId(conn: SearchConnection, text: string): Promise<DocumentId> {
  for (const id of String(+text) === text && Number.isFinite(+text) ? [text, +text] : [text]) {
    if ((await conn.count(conn.queryId(id))) > 0) return id;
  }
  throw new DocumentNotFoundError(conn.name, text);
}

function facetChoice(field: string, type: string | undefined, text: string): Choice {
  const refuse = (expected: string): never => {
    throw new UsageError(`--refine ${field} takes ${expected}, not ${quoted(text)}.`);
  };
  if (type === 'boolean')
    return /^(?:true|yes|1)$/i.test(text) || (!/^(?:false|no|0)$/i.test(text) && refuse('true or false'));
  if (type !== 'number' && type !== 'date') return text.normalize();
  const ends = text.split('..').map((end) => (end === '' ? undefined : type === 'date' ? end : Number(end)));
  if (ends.length > 2 || text === '' || ends.some(Number.isNaN))
    refuse(`a ${type}, or a range with .. between its ends`);
  return ends.length === 1 ? ends[0]! : { min: ends[0], max: ends[1] };
}

function refinements(conn: SearchConnection, { refine = [] }: ResultOptions): Record<string, Choice[]> {
  const choices = new Map<string, Choice[]>();
  for (const [given, text] of refine) {
    const field = fieldNamed(conn, given);
    const type = conn.schema.fields[field]?.type?.replace('[]', '');
    choices.set(field, [...(choices.get(field) ?? []), facetChoice(field, type, text)]);
  }
  return Object.fromEntries(choices);
}

function sortKey(conn: SearchConnection, key: string): string {
  const [, sign = '', name, order = ''] = /^([+-])?(.*?)(?::(asc|desc))?$/is.exec(key)!;
  if (name === 'relevance') return name;
  return (sign === '-' || order.toLowerCase() === 'desc' ? '-' : '') + fieldNamed(conn, name);
}

async function show(
  conn: SearchConnection,
  query: Query,
  options: ResultOptions,
  terminal: Terminal,
  correct?: () => Promise<string | undefined>,
): Promise<void> {
  const { schema } = conn;
  const named = (names: readonly string[] | undefined): string[] | undefined =>
    names?.map((name) => fieldNamed(conn, name));
  const sortBy = options.sort?.map((key) => sortKey(conn, key));
  const facets = named(options.facet);
  const select = named(options.select)?.filter((name) => name !== schema.id);
  const { limit, offset, weighting, explain } = options;
  const results: SearchResults = await conn.search(query, {
    limit,
    offset,
    sortBy,
    facets,
    weighting,
    select: options.json ? select : undefined,
    refine: refinements(conn, options),
    collapse: options.collapse === undefined ? undefined : fieldNamed(conn, options.collapse),
    maxFacetValues: options.facetLimit,
    checkAtLeast: Infinity,
  });
  const correction = results.matchesEstimated === 0 ? await correct?.() : undefined;
  if (options.json) {
    const hits = results.hits.map((hit) => ({ ...hit.toJSON(), ...(explain && { explanation: hit.explain() }) }));
    return terminal.printJson({ ...results.toJSON(), hits, correction });
  }
  const favoured = [...(sortBy ?? []).map((key) => key.replace(/^-/, '')), ...(facets ?? [])];
  await terminal.print(formatResults(results, schema, { select, favoured, explain }, terminal));
  if (correction !== undefined) await terminal.print(`Did you mean: ${oneLine(correction)}`);
}

/** `xapling search`. */
export function search(words: string[], options: ResultOptions & QueryOptions, terminal: Terminal): Promise<void> {
  return withConnection(options, (conn) =>
    show(conn, parseQuery(conn, words, options), options, terminal, async () => {
      const corrected = await conn.spellCorrect(words.join(' '));
      return corrected === words.join(' ') ? undefined : corrected;
    }),
  );
}

/** `xapling similar`. */
export function similar(
  ids: string[],
  options: ResultOptions & { readonly filter?: string },
  terminal: Terminal,
): Promise<void> {
  return withConnection(options, async (conn) => {
    const sources = await Promise.all(ids.map((id) => findId(conn, id)));
    const query = conn.querySimilar(sources, { excludeSources: true });
    const { filter } = options;
    return show(
      conn,
      filter === undefined ? query : conn.queryFilter(query, conn.queryParse(filter)),
      options,
      terminal,
    );
  });
}
