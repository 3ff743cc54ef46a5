import type { FieldDefinition, SearchConnection } from 'xapling';
import { foldWord } from 'xapling/core';
import { isRemote } from 'xapling/core/internal';
import { internalsOf } from 'xapling/internal';
import { formatSchema } from '../load/schema-file.js';
import { fieldNamed, withConnection, type TargetOptions } from '../target.js';
import { table } from '../terminal/layout.js';
import { byteSize, grouped, oneLine, printable } from '../values/printable.js';
import { formatQueryTree } from '../terminal/query-tree.js';
import type { Terminal } from '../terminal/terminal.js';
import { findId, parseQuery, type QueryOptions } from './search.js';

export interface InspectOptions extends TargetOptions, QueryOptions {
  readonly field?: readonly string[];
  readonly limit: number;
}

type Show = (conn: SearchConnection, words: string[], options: InspectOptions, terminal: Terminal) => Promise<void>;

interface TermCount {
  readonly field: string;
  readonly term: string;
  readonly documents: number;
}

async function statisticsOf(conn: SearchConnection): Promise<{ data: object; text: string }> {
  const { name, revision } = conn;
  const statistics = isRemote(internalsOf(conn).index) ? undefined : await conn.database.statistics();
  const documentCount = statistics?.documentCount ?? (await conn.getDoccount());
  const rows = [
    ['Index', oneLine(name)],
    ['Revision', String(revision)],
    ['Documents', grouped(documentCount)],
  ];
  if (statistics) {
    rows.push(['Average length', statistics.averageLength.toFixed(1)]);
    rows.push(['Segments', String(statistics.segments)], ['Size', byteSize(statistics.bytes)]);
  }
  return { data: { name, revision, documentCount, ...statistics }, text: table(rows, 'll') };
}

/** The most frequent words of text fields, and values of exact and facet fields. */
async function frequentTerms(conn: SearchConnection, start: string, options: InspectOptions): Promise<TermCount[]> {
  const { schema } = internalsOf(conn).model;
  const chosen = options.field?.map((name) => schema.field(fieldNamed(conn, name)));
  let best: TermCount[] = [];
  const trim = (): TermCount[] => best.sort((a, b) => b.documents - a.documents).slice(0, options.limit);
  for (const field of chosen ?? schema.fieldList) {
    const hasValues = field.hasTerms && field.type === 'string';
    const prefix =
      hasValues && (field.facet || !field.text) ? field.exactPrefix : (field.text?.prefix ?? field.facet?.prefix);
    if (prefix === undefined || field.type !== 'string') continue;
    const wanted = prefix === field.text?.prefix ? foldWord(start) : start;
    for await (const { term, termFrequency } of internalsOf(conn).index.allTerms(prefix + wanted)) {
      const count = best.push({ field: field.name, term: term.slice(prefix.length), documents: termFrequency });
      if (count > options.limit * 2 + 10_000) best = trim();
    }
  }
  return trim();
}

const VIEWS = {
  async summary(conn, _words, { json }, terminal): Promise<void> {
    const { data, text } = await statisticsOf(conn);
    const { id, fields } = conn.schema;
    if (json) return terminal.printJson({ ...data, schema: conn.schema });
    const rows = Object.entries<FieldDefinition>({ [id]: {}, ...fields }).map(([name, field]) => {
      const actions = Object.keys(field).filter((key) => /^[A-Z]/.test(key));
      const uses = [...(name === id ? ['id'] : []), ...actions, ...(field.store === false ? ['not stored'] : [])];
      return [terminal.style('name', oneLine(name)), field.type ?? '', uses.join(', ') || 'stored'];
    });
    return terminal.print(`${text}\n\n${table(rows, 'lll')}`);
  },
  schema: (conn, _words, _options, terminal): Promise<void> => terminal.print(printable(formatSchema(conn.schema))),
  async statistics(conn, _words, { json }, terminal): Promise<void> {
    const { data, text } = await statisticsOf(conn);
    return json ? terminal.printJson(data) : terminal.print(text);
  },
  async terms(conn, [start = ''], options, terminal): Promise<void> {
    const terms = await frequentTerms(conn, start, options);
    if (options.json) return terminal.printJson(terms);
    const rows = terms.map(({ field, term, documents }) => [grouped(documents), oneLine(field), oneLine(term)]);
    return terminal.print(rows.length > 0 ? table([['Documents', 'Field', 'Term'], ...rows], 'rll') : 'No terms.');
  },
  async query(conn, words, options, terminal): Promise<void> {
    const query = parseQuery(conn, words, options);
    const matches = await conn.count(query);
    if (options.json) return terminal.printJson({ description: String(query), query, matches });
    return terminal.print(`${formatQueryTree(query)}\n\nMatches: ${grouped(matches)}`);
  },
  async document(conn, [text], { json }, terminal): Promise<void> {
    const id = await findId(conn, text);
    const { index } = internalsOf(conn);
    const entity = await conn.getDocument(id);
    const revision = isRemote(index) ? undefined : await conn.getDocumentRevision(id);
    return terminal.printJson(json ? { id, revision, entity, terms: await index.termList(id) } : entity);
  },
} satisfies Record<string, Show>;

/** What `inspect` can show. */
export type InspectView = keyof typeof VIEWS;

/** `xapling inspect`. */
export function inspect(
  view: InspectView,
  words: string[],
  options: InspectOptions,
  terminal: Terminal,
): Promise<void> {
  return withConnection(options, (conn) => VIEWS[view](conn, words, options, terminal));
}
