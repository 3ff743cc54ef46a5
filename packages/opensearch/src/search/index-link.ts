import { AbortedError, ClosedError, IndexNotFoundError, QueryLimitError } from 'xapling/core';
import { backOff, mayPass, type Cluster, type ClusterRequest } from '../cluster/cluster.js';
import { ClusterError } from '../cluster/errors.js';
import { findState, readState, type IndexState } from '../cluster/state.js';
import { checkWhole, isWhole, type Answer } from './answer.js';

/** How one search is sent. */
export interface SendOptions {
  readonly signal?: AbortSignal | undefined;
  /** Gathers the statistics of all shards first, so that a document weighs the same in whichever it lies. */
  readonly isWeighted?: boolean;
  readonly query?: ClusterRequest['query'];
}

type Mappings = Record<string, { mappings: { properties?: Record<string, unknown> } }>;

/** Long enough for a replica to take over from a node that has died. */
const PATIENCE = 3000;
const OVER_LIMIT = /^too_many_(?:nested_)?clauses|^too_complex_to_determinize/;

/** Names a request by its content, so that the same search goes to the same copies, whose weights may differ. */
function preferenceFor(query: unknown): string {
  const text = JSON.stringify(query);
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) | 0;
  return `q${hash >>> 0}`;
}

/** What the readers of one index share: the way to its cluster, and its state as it was last read. */
export class ReaderLink {
  readonly cluster: Cluster;
  readonly name: string;
  state: IndexState;
  metadata: ReadonlyMap<string, string> = new Map();
  synonyms: ReadonlyMap<string, readonly string[]> = new Map();
  /** As it was when the state was read, or more if a search has found more since. */
  documentCount = 0;
  isClosed = false;
  /** The concrete index, if the link stays with it and does not follow the alias. */
  readonly #fixed: string | undefined;
  #mapped: ReadonlySet<string> = new Set();

  constructor(cluster: Cluster, name: string, state: IndexState, isFixed: boolean) {
    this.cluster = cluster;
    this.name = name;
    this.state = state;
    this.#fixed = isFixed ? state.concrete : undefined;
    this.#take(state);
  }

  /** Reads the state again, and resolves to whether it is another. */
  async reload(): Promise<boolean> {
    this.checkOpen();
    const { cluster, name, state: old } = this;
    const state = this.#fixed === undefined ? await readState(cluster, name) : await findState(cluster, this.#fixed);
    if (!state) throw new IndexNotFoundError(`${cluster.label}: index "${name}" has been removed.`);
    // Of two reloads at once, the later answer may be the older.
    if (state.concrete === this.state.concrete && state.stored.revision <= this.state.stored.revision)
      return this.state !== old;
    this.#take(state);
    return true;
  }

  /** Counts the documents again. */
  async recount(): Promise<void> {
    this.documentCount = (await this.search({ size: 0, track_total_hits: true })).hits.total.value;
  }

  checkOpen(): void {
    if (this.isClosed) throw new ClosedError(`The reader of index "${this.name}" is closed. Open a new one.`);
  }

  /** Sends a request about the concrete index. If a rebuild has removed that, it goes to the one that took its place. */
  async request<Body>(path: string, request: Omit<ClusterRequest, 'path'>): Promise<Body> {
    for (;;) {
      this.checkOpen();
      const { concrete } = this.state;
      try {
        return await this.cluster.request<Body>({ ...request, path: `/${concrete}/${path}` });
      } catch (error) {
        if (!(error instanceof ClusterError)) throw error;
        if (error.types.some((type) => OVER_LIMIT.test(type))) {
          throw new QueryLimitError(
            'The query is too large for OpenSearch. Shorten it, or raise indices.query.bool.max_clause_count there.',
          );
        }
        if (!error.types.includes('index_not_found_exception')) throw error;
        await this.reload();
        if (this.state.concrete === concrete) throw error;
      }
    }
  }

  /** Resolves only to an answer that every shard had its part in. */
  async search(body: Record<string, unknown>, { signal, isWeighted, query: own }: SendOptions = {}): Promise<Answer> {
    const query = {
      allow_partial_search_results: false,
      ...(isWeighted && this.state.shards > 1 && { search_type: 'dfs_query_then_fetch' }),
      ...(isWeighted && { preference: preferenceFor(body.query) }),
      ...own,
    };
    const end = Date.now() + PATIENCE;
    for (let attempt = 0; ; attempt++) {
      try {
        const answer = await this.request<Answer>('_search', { method: 'POST', query, body, signal });
        return checkWhole(this.cluster.label, answer);
      } catch (error) {
        if (!mayPass(error) || Date.now() >= end) throw error;
      }
      await backOff(attempt);
      if (signal?.aborted) throw new AbortedError(signal.reason);
    }
  }

  /** Several searches in one request. One that fails there is sent again alone, which reports it or outlasts it. */
  async searchEach(bodies: readonly Record<string, unknown>[], signal: AbortSignal | undefined): Promise<Answer[]> {
    const lines = bodies.map((body) => `{}\n${JSON.stringify(body)}\n`).join('');
    const { responses } = await this.request<{ responses: (Answer | { error: unknown })[] }>('_msearch', {
      method: 'POST',
      lines,
      signal,
    });
    const answers: Answer[] = [];
    for (const [i, answer] of responses.entries())
      answers.push('error' in answer || !isWhole(answer) ? await this.search(bodies[i], { signal }) : answer);
    return answers;
  }

  /** Those of some fields that the index has. A model may have others, which a few kinds of request must not name. */
  async mapped<Field extends { readonly name: string }>(fields: readonly Field[]): Promise<Field[]> {
    if (!fields.every(({ name }) => this.#mapped.has(name))) {
      const [{ mappings }] = Object.values(await this.request<Mappings>('_mapping', { method: 'GET' }));
      this.#mapped = new Set(Object.keys(mappings.properties ?? {}));
    }
    return fields.filter(({ name }) => this.#mapped.has(name));
  }

  #take(state: IndexState): void {
    if (state.concrete !== this.state.concrete) this.#mapped = new Set();
    this.state = state;
    this.metadata = new Map(state.stored.metadata);
    this.synonyms = new Map(state.stored.synonyms);
  }
}
