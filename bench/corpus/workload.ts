import { existsSync } from 'node:fs';
import { sharedData } from '../../test/support/locations.js';
import { Random } from '../../test/support/random.js';
import { readRows, type PlainDocument } from './rows.js';

export const SEVEN_KINDS = ['term', 'and', 'or', 'phrase', 'count', 'facet', 'sort'] as const;
export const WEB_KINDS = ['web-and', 'web-or', 'web-phrase', 'web-mixed'] as const;
export const REALISTIC_KINDS = ['page', 'similar', 'prefix', 'spelling'] as const;
export type Kind = (typeof SEVEN_KINDS | typeof WEB_KINDS | typeof REALISTIC_KINDS)[number];

/** The sizes that a `sort` query keeps. The C++ and Java peers state the same two numbers. */
export const SORT_RANGE = { min: 100, max: 5000 } as const;

/** A word or phrase that is required (`+`), excluded (`-`) or optional (`?`). */
export interface Clause {
  sign: '+' | '-' | '?';
  words: string[];
}

/** One query. Xapling parses `text`; peers are handed its meaning as `clauses`. */
export interface BenchQuery {
  kind: Kind;
  text: string;
  clauses: Clause[];
}

/** In a corpus's file, each kind has first the queries that are run again and again, and then those that are run once. */
export const REPEATED_QUERIES = 200;
export const FRESH_QUERIES = 300;
const SEED = 1;
const WEB_KIND_OF: Record<string, Kind> = { intersection: 'web-and', union: 'web-or', phrase: 'web-phrase' };

/** Reads `+word`, `-word` and `"a phrase"`. What has no sign takes `unsigned`. */
export function parseClauses(text: string, unsigned: Clause['sign']): Clause[] {
  return [...text.matchAll(/([+-]?)(?:"([^"]+)"|(\S+))/g)].map(([, sign, phrase, word]) => ({
    sign: (sign || unsigned) as Clause['sign'],
    words: (phrase ?? word).split(' '),
  }));
}

function query(kind: Kind, text: string): BenchQuery {
  return { kind, text, clauses: parseClauses(text, kind === 'and' ? '+' : '?') };
}

/** A run of two to four adjacent words from the corpus as a query of each kind, so common words occur as in text. */
function drawRun(documents: readonly PlainDocument[], random: Random, made: number): BenchQuery[] {
  for (;;) {
    const { id, text } = random.pick(documents);
    const words = text.split(' ');
    const length = random.pick([2, 2, 2, 3, 3, 4]);
    const start = random.int(0, Math.max(0, words.length - length));
    const run = words.slice(start, start + length);
    if (new Set(run).size < length || run.some((word) => word.length < 2)) continue;
    const longest = run.reduce((best, word) => (word.length > best.length ? word : best));
    return [
      query('term', longest),
      query('phrase', `"${run.join(' ')}"`),
      ...(['and', 'or', 'count', 'facet', 'sort', 'page'] as const).map((kind) => query(kind, run.join(' '))),
      { kind: 'similar', text: id, clauses: [] },
      query('prefix', made % 2 ? `${run[0]} ${run[1].slice(0, 3)}` : longest.slice(0, random.int(3, 5))),
      query('spelling', misspell(longest, random)),
    ];
  }
}

/** The repeated queries, whose kinds share their words, and then the fresh ones, each from a run of its own. */
export function drawQueries(documents: readonly PlainDocument[]): BenchQuery[] {
  const random = new Random(SEED);
  const repeated = random.array(REPEATED_QUERIES, (n) => drawRun(documents, random, n));
  const fresh = random.array(FRESH_QUERIES, (n) => repeated[0].map((_, kind) => drawRun(documents, random, n)[kind]));
  return [...repeated, ...fresh].flat();
}

function misspell(word: string, random: Random): string {
  const at = random.int(1, word.length - 1);
  const letter = random.pick([...'abcdefghijklmnopqrstuvwxyz']);
  return random.pick([
    word.slice(0, at) + word.slice(at + 1),
    word.slice(0, at) + letter + word.slice(at),
    word.slice(0, at) + letter + word.slice(at + 1),
    word.slice(0, at - 1) + word[at] + word[at - 1] + word.slice(at + 1),
  ]);
}

/** The web queries of Search Benchmark, the Game, or none if the data folder lacks them. */
export function webQueries(): BenchQuery[] {
  const path = sharedData('web-queries.tsv');
  if (!existsSync(path)) return [];
  return [...readRows(path)].map(([kind, text]) => query(WEB_KIND_OF[kind] ?? 'web-mixed', text));
}

/** A query as a row of the file that every engine reads. */
export function queryRow({ kind, text, clauses }: BenchQuery): string[] {
  return [kind, text, clauses.map(({ sign, words }) => sign + words.join(' ')).join(',')];
}

export function readQueries(path: string): BenchQuery[] {
  return [...readRows(path)].map(([kind, text, clauses]) => ({
    kind: kind as Kind,
    text,
    clauses: (clauses ? clauses.split(',') : []).map((clause) => ({
      sign: clause[0] as Clause['sign'],
      words: clause.slice(1).split(' '),
    })),
  }));
}
