import type { DocumentId } from 'xapling/core';
import { ALL, allOf, joined, type Clause } from '../compile/clauses.js';
import { hasId } from '../compile/likeness.js';
import { idText } from '../mapping/encoding.js';
import { ID, type Fields } from '../mapping/fields.js';
import type { DocumentSource } from '../mapping/source.js';
import { checkWhole, type Answer, type AnswerHit } from './answer.js';
import type { ReaderLink, SendOptions } from './index-link.js';

/** So many clauses are counted in one request. */
const COUNTED_TOGETHER = 256;
/** So many documents are fetched in one request. */
const FETCHED_TOGETHER = 500;
/** How long the server keeps a listing while its reader is busy with one page. */
const KEEP_ALIVE = '10m';

/** A list in parts of at most `size`. */
export function inParts<T>(list: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(list.length / size) }, (_, i) => list.slice(i * size, (i + 1) * size));
}

/** The documents of an index that pass a filter, as one call sees them. Every search passes through here. */
export class View {
  readonly link: ReaderLink;
  readonly fields: Fields;
  readonly #filter: Clause;
  readonly #signal: AbortSignal | undefined;

  constructor(link: ReaderLink, fields: Fields, filter: Clause, signal?: AbortSignal) {
    link.checkOpen();
    this.link = link;
    this.fields = fields;
    this.#filter = filter;
    this.#signal = signal;
  }

  search(query: Clause, body: object, options?: Omit<SendOptions, 'signal'>): Promise<Answer> {
    const filtered = this.#filter === ALL ? query : joined({ must: [query], filter: [this.#filter] });
    return this.link.search({ query: filtered, ...body }, { ...options, signal: this.#signal });
  }

  /** How many documents each clause matches, among the matches of `among`. */
  async counts(clauses: readonly Clause[], among = ALL): Promise<number[]> {
    const counts: number[] = [];
    for (const part of inParts(clauses, COUNTED_TOGETHER)) {
      const bodies = part.map((clause) => ({
        query: allOf([this.#filter, among, clause]),
        size: 0,
        track_total_hits: true,
      }));
      for (const { hits } of await this.link.searchEach(bodies, this.#signal)) counts.push(hits.total.value);
    }
    return counts;
  }

  /** Some fields of each document, or `undefined` where there is no such document. */
  async sources(ids: readonly DocumentId[], names: readonly string[]): Promise<(DocumentSource | undefined)[]> {
    const found = new Map<string, DocumentSource>();
    for (const part of inParts(ids, FETCHED_TOGETHER)) {
      const body = { size: part.length, _source: [ID, ...names], track_total_hits: false };
      for (const { _source } of (await this.search(hasId(part), body)).hits.hits) found.set(_source![ID], _source!);
    }
    return ids.map((id) => found.get(idText(id)));
  }

  /** Every hit of a search, in pages, as the index was when the first was read. */
  async *pages(query: Clause, body: object, isWeighted = false): AsyncIterable<readonly AnswerHit[]> {
    const { cluster } = this.link;
    const first = { ...body, size: FETCHED_TOGETHER };
    let answer = await this.search(query, first, { isWeighted, query: { scroll: KEEP_ALIVE } });
    try {
      while (answer.hits.hits.length === FETCHED_TOGETHER) {
        yield answer.hits.hits;
        this.link.checkOpen();
        const next = { scroll: KEEP_ALIVE, scroll_id: answer._scroll_id };
        // A page whose answer was lost cannot be asked for again.
        const request = {
          method: 'POST',
          path: '/_search/scroll',
          body: next,
          signal: this.#signal,
          patience: 0,
        } as const;
        answer = checkWhole(cluster.label, await cluster.request<Answer>(request));
      }
      yield answer.hits.hits;
    } finally {
      // If this fails, the server lets the listing go when its time is up.
      const request = {
        method: 'DELETE',
        path: '/_search/scroll',
        body: { scroll_id: answer._scroll_id },
        patience: 0,
      } as const;
      await cluster.request(request).catch(() => undefined);
    }
  }
}
