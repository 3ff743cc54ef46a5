import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { PlainDocument } from '../../corpus/rows.js';
import { SORT_RANGE, type BenchQuery, type Kind } from '../../corpus/workload.js';
import { BENCH } from '../../harness/cache.js';
import { TOP, type Answer, type Searcher } from '../protocol.js';

/** The words of a query, and whether all of them are required. These peers have no other operator. */
export function wordsOf({ clauses }: BenchQuery): { text: string; all: boolean } {
  return { text: clauses.map(({ words }) => words[0]).join(' '), all: clauses[0].sign === '+' };
}

/** A searcher for a library whose one search gives the whole answer. */
export function searcherOf(dependency: string, answer: (query: BenchQuery) => Answer): Searcher {
  const manifest = readFileSync(join(BENCH, 'node_modules', dependency, 'package.json'), 'utf8');
  return {
    version: JSON.parse(manifest).version,
    answer,
    run(query): number {
      const { total, ids } = answer(query);
      return query.kind === 'count' || query.kind === 'facet' ? total : ids.length;
    },
  };
}

/** Counts, facets or sorts a ranked list of every match, as an application must where its library does not. */
export function answerFromMatches(kind: Kind, matches: PlainDocument[]): Answer {
  if (kind === 'sort') {
    matches = matches.filter(({ size }) => size >= SORT_RANGE.min && size <= SORT_RANGE.max);
    matches.sort((a, b) => b.size - a.size);
  }
  const ids = kind === 'count' ? [] : matches.slice(0, TOP).map(({ id }) => id);
  if (kind !== 'facet') return { total: matches.length, ids };
  const counts = new Map<string, number>();
  for (const { section } of matches) counts.set(section, (counts.get(section) ?? 0) + 1);
  return { total: matches.length, ids, facets: Object.fromEntries(counts) };
}
