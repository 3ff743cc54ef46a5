// Every engine is a program with two commands, each of which answers in lines of JSON:
//
//   index DOCUMENTS.tsv TARGET    prints an IndexReport
//   query TARGET QUERIES.tsv      prints an Opened, then serves requests from standard input until that closes:
//     time KIND FROM COUNT        runs those queries once each, and prints a Pass
//     answer KIND FROM COUNT      prints their Answers, untimed
//     replace ROW                 commits that row of the corpus in place of its document, and prints {}. The next
//                                 query that is timed reopens the index first, and its time includes that
//
// The programs hold no policy. When to warm up and what to time is decided once, for all, in harness/measure.ts.
import type { BenchQuery } from '../corpus/workload.js';

export interface IndexReport {
  /** From reading the first document to the end of a durable commit. */
  seconds: number;
  /** Merging the committed index into its fastest form. */
  compactSeconds: number;
  peakBytes?: number;
  longestStallMs?: number;
}

export interface Opened {
  version: string;
  openMicroseconds: number;
}

export interface Pass {
  microseconds: number[];
  /** For each query, the total if it counts or facets, or else the number of hits. It shows that the work was done. */
  results: number[];
}

export interface Answer {
  /** The exact number of matches. */
  total: number;
  /** The top ten; none for `count`. */
  ids: string[];
  /** From engines that can weigh as Xapian's BM25 does. */
  weights?: number[];
  /** For `facet`: the count of every section that matched. */
  facets?: Record<string, number>;
}

/** What a module exports to be an engine that worker.ts can run. */
export interface NodeEngine {
  /** Absent if the engine lives in memory, in which case the target of `open` is the documents' file. */
  index?(documents: string, target: string): IndexReport | Promise<IndexReport>;
  open(target: string, ...options: string[]): Searcher | Promise<Searcher>;
}

export interface Searcher {
  version: string;
  /** The timed work. Returns the query's entry in `Pass.results`. */
  run(query: BenchQuery): number | Promise<number>;
  answer?(query: BenchQuery): Answer | Promise<Answer>;
  /** Commits a row of the corpus in place of the document with its id. */
  replace?(row: string[]): Promise<unknown>;
  reopen?(): Promise<unknown>;
  close?(): unknown;
}

/** The number of hits that every search asks for. */
export const TOP = 10;
