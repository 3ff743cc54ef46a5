// SQLite's own full-text search: a contentless FTS5 table, optimised, beside a table of the other fields.
import Sqlite from 'better-sqlite3';
import { readPlain } from '../corpus/rows.js';
import { SORT_RANGE, type BenchQuery } from '../corpus/workload.js';
import { TOP, type Answer, type IndexReport, type Searcher } from './protocol.js';
import { matchExpression, type MatchSyntax } from './sql-match.js';

const SYNTAX: MatchSyntax = { phrase: (words) => `"${words.join(' ')}"`, and: 'AND', or: 'OR', andNot: 'NOT' };

export function index(documents: string, target: string): IndexReport {
  const start = performance.now();
  const db = new Sqlite(target);
  db.exec(`create table document (id text, section text, size integer);
           create virtual table words using fts5(text, content = '', tokenize = 'ascii')`);
  const addDocument = db.prepare('insert into document values (?, ?, ?)');
  const addWords = db.prepare('insert into words (rowid, text) values (?, ?)');
  db.transaction(() => {
    for (const { id, text, section, size } of readPlain(documents)) {
      addWords.run(addDocument.run(id, section, size).lastInsertRowid, text);
    }
  })();
  const committed = performance.now();
  db.exec("insert into words (words) values ('optimize'); vacuum").close();
  return { seconds: (committed - start) / 1e3, compactSeconds: (performance.now() - committed) / 1e3 };
}

export function open(target: string): Searcher {
  const db = new Sqlite(target, { readonly: true });
  db.pragma(`mmap_size = ${2 ** 30}`);
  const column = <T>(sql: string): Sqlite.Statement<[string | number], T> => {
    return db.prepare<[string | number], T>(sql).pluck();
  };
  const joined = 'from words cross join document on document.rowid = words.rowid where words match ?';
  const count = column<number>('select count(*) from words where words match ?');
  const top = column<number>(`select rowid from words where words match ? order by bm25(words) limit ${TOP}`);
  const inRange = `${joined} and size between ${SORT_RANGE.min} and ${SORT_RANGE.max}`;
  const sorted = column<number>(`select words.rowid ${inRange} order by size desc, bm25(words) limit ${TOP}`);
  const countInRange = column<number>(`select count(*) ${inRange}`);
  const sections = db.prepare<[string], [string, number]>(`select section, count(*) ${joined} group by 1`).raw();
  const idOf = column<string>('select id from document where rowid = ?');

  function hits(kind: BenchQuery['kind'], match: string): number[] {
    return kind === 'count' ? [] : (kind === 'sort' ? sorted : top).all(match);
  }

  return {
    version: String(db.prepare('select sqlite_version()').pluck().get()),
    run({ kind, clauses }): number {
      const match = matchExpression(clauses, SYNTAX);
      if (kind === 'count') return count.get(match)!;
      const found = hits(kind, match);
      return kind === 'facet' ? sections.all(match).reduce((sum, [, n]) => sum + n, 0) : found.length;
    },
    answer({ kind, clauses }): Answer {
      const match = matchExpression(clauses, SYNTAX);
      return {
        total: (kind === 'sort' ? countInRange : count).get(match)!,
        ids: hits(kind, match).map((rowid) => idOf.get(rowid)!),
        facets: kind === 'facet' ? Object.fromEntries(sections.all(match)) : undefined,
      };
    },
    close: () => db.close(),
  };
}
