import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { cachePath } from '../harness/cache.js';
import { progress } from '../report/progress.js';
import { readPlain, readRich, readRows, writeRows, type RichDocument } from './rows.js';
import { catalogue, plainWords, prose } from './sources.js';
import {
  drawQueries,
  queryRow,
  readQueries,
  REPEATED_QUERIES,
  WEB_KINDS,
  webQueries,
  type BenchQuery,
  type Kind,
} from './workload.js';

export const CORPUS_NAMES = ['catalogue', 'prose'] as const;
export type CorpusName = (typeof CORPUS_NAMES)[number];

/** A corpus and its queries, as files in the cache. */
export class Corpus {
  readonly plainFile: string;
  readonly richFile: string;
  readonly queriesFile: string;
  readonly #countFile: string;
  #queries: BenchQuery[] | undefined;

  private constructor(readonly name: string) {
    this.plainFile = cachePath(name, 'plain.tsv');
    this.richFile = cachePath(name, 'rich.tsv');
    this.queriesFile = cachePath(name, 'workload.tsv');
    this.#countFile = cachePath(name, 'count');
  }

  /** The whole corpus, or `limit` documents spread evenly through it. It is built unless it is cached. */
  static async load(name: CorpusName, limit?: number): Promise<Corpus> {
    const whole = new Corpus(name);
    if (!whole.#built) whole.#write(name === 'prose' ? prose() : await catalogue());
    whole.#drawQueries();
    if (limit === undefined || limit >= whole.size) return whole;
    const sample = new Corpus(`${name}-${limit}`);
    if (!sample.#built) {
      const all = [...readRich(whole.richFile)];
      sample.#write(Array.from({ length: limit }, (_, n) => all[Math.floor((n * all.length) / limit)]));
    }
    sample.#drawQueries();
    return sample;
  }

  /** The number of documents. */
  get size(): number {
    return Number(readFileSync(this.#countFile, 'utf8'));
  }

  /** The queries of a kind that are run again and again. */
  queries(kind: Kind): BenchQuery[] {
    const all = this.allQueries(kind);
    return WEB_KINDS.some((web) => web === kind) ? all : all.slice(0, REPEATED_QUERIES);
  }

  /** Those queries, and then the fresh ones. */
  allQueries(kind: Kind): BenchQuery[] {
    this.#queries ??= readQueries(this.queriesFile);
    return this.#queries.filter((query) => query.kind === kind);
  }

  /**
   * The plain corpus `copies` times over, with the same queries. Words that occur once, and in no query, are new in
   * each copy: the vocabulary grows as real text's does, and each query's total is exactly `copies` times as large.
   */
  repeated(copies: number): Corpus {
    const large = new Corpus(`${this.name}-x${copies}`);
    if (large.#built) return large;
    progress(`Writing the corpus ${large.name}`);
    const once = new Map<string, boolean>();
    for (const { text } of readPlain(this.plainFile)) {
      for (const word of text.split(' ')) once.set(word, !once.has(word));
    }
    for (const { clauses } of readQueries(this.queriesFile)) {
      for (const word of clauses.flatMap(({ words }) => words)) once.set(word, false);
    }
    function* rows(path: string): Generator<string[]> {
      for (let copy = 0; copy < copies; copy++) {
        const suffix = copy === 0 ? '' : `qx${String.fromCharCode(96 + copy)}`;
        for (const [id, text, ...rest] of readRows(path)) {
          const words = text.split(' ').map((word) => (once.get(word) ? word + suffix : word));
          yield [id + suffix, words.join(' '), ...rest];
        }
      }
    }
    writeRows(large.plainFile, rows(this.plainFile));
    writeRows(large.queriesFile, readRows(this.queriesFile));
    writeFileSync(large.#countFile, String(this.size * copies));
    return large;
  }

  /** The count is written last, so it marks a finished corpus. */
  get #built(): boolean {
    return existsSync(this.#countFile);
  }

  #drawQueries(): void {
    if (existsSync(this.queriesFile)) return;
    writeRows(this.queriesFile, [...drawQueries([...readPlain(this.plainFile)]), ...webQueries()].map(queryRow));
  }

  #write(documents: RichDocument[]): void {
    progress(`Writing the corpus ${this.name}`);
    const line = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ');
    const plain = documents.map(({ id, title, body, section, size }) => {
      return { id, text: plainWords(`${title} ${body}`).join(' ') || 'empty', section, size };
    });
    writeRows(
      this.plainFile,
      plain.map((d) => [d.id, d.text, d.section, d.size]),
    );
    writeRows(
      this.richFile,
      documents.map((d) => [d.id, line(d.title), line(d.body), d.section, d.priority, d.size]),
    );
    writeFileSync(this.#countFile, String(documents.length));
  }
}
