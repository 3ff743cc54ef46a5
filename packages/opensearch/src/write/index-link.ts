import { setTimeout as sleep } from 'node:timers/promises';
import type { IndexLayout } from 'xapling/core/internal';
import { backOff, type Cluster, type ClusterRequest } from '../cluster/cluster.js';
import { ClusterError, describeFault, type ServerFault } from '../cluster/errors.js';
import { findState, orAbsent, readState } from '../cluster/state.js';
import { ID, ORDER } from '../mapping/fields.js';
import type { DocumentSource } from '../mapping/source.js';
import { OpenSearchIndex } from '../search/opensearch-index.js';
import { allowWrites, closeDoorsBefore, dropSide, openDoor, sideLost } from './concrete-index.js';
import { ask, checkShards, isConflict, isGone, patiently, WRITER_TIMEOUT, type ShardReport } from './patience.js';
import type { WriterState, WrittenIndex } from './writer-state.js';

/** A document on the server, with what a write that depends on this version has to be sent with. */
export interface Held<Content = DocumentSource> {
  readonly _id: string;
  readonly _source: Content;
  readonly _seq_no: number;
  readonly _primary_term: number;
}

/** A page of a search. */
export interface Hits extends ShardReport {
  readonly hits: { readonly total: { value: number }; readonly hits: readonly (Held & { sort: unknown[] })[] };
}

type Fetched = Held & { readonly found?: boolean; readonly error?: ServerFault };

/** A lock that has not been renewed for so many milliseconds has lost its holder. */
export const LOCK_LEASE = 8000;
/** How many documents are read in one request. */
export const GROUP = 500;

/** A writer's way to an index. It follows the alias when a rebuild or an overwrite puts another concrete index there. */
export class WriterLink {
  readonly cluster: Cluster;
  readonly name: string;
  /** As it was last read or written. */
  state: WrittenIndex;
  /** Whether the index is not live yet, and so cannot move. */
  isSide: boolean;

  constructor(cluster: Cluster, name: string, state: WrittenIndex, { isSide }: { readonly isSide: boolean }) {
    this.cluster = cluster;
    this.name = name;
    this.state = state;
    this.isSide = isSide;
  }

  /** Reads the newest state. */
  async read(): Promise<WrittenIndex> {
    const { state } = this;
    const path = `/${this.cluster.names.states}/_doc/${state.concrete}`;
    const held = await ask<Held<WriterState>>(this.cluster, { method: 'GET', path }).catch(orAbsent);
    // A swap that was killed at its very end leaves the old state behind, locked.
    if (!held || held._source.lock) return this.resolve();
    const version = { if_seq_no: held._seq_no, if_primary_term: held._primary_term };
    return (this.state = { ...state, stored: held._source, version });
  }

  /** `read`, after asking which concrete index is meant. */
  async resolve(): Promise<WrittenIndex> {
    const { cluster, name, isSide } = this;
    const state = await patiently(() => (isSide ? findState(cluster, this.state.concrete) : readState(cluster, name)));
    if (!state) throw sideLost(name);
    return (this.state = state);
  }

  /** `read`, once no swap is under way. It undoes a swap whose process has died. */
  async readUnlocked(): Promise<WrittenIndex> {
    let [seen, since] = ['', 0];
    for (;;) {
      const state = await this.read();
      const { lock } = state.stored;
      if (!lock) return state;
      if (JSON.stringify(lock) !== seen) [seen, since] = [JSON.stringify(lock), performance.now()];
      if (performance.now() - since < LOCK_LEASE) await sleep(100);
      else await this.cancelSwap(state.concrete, lock.side);
    }
  }

  /** Removes a side index that has not become live, and lets the writers of `concrete` go on without it. */
  async cancelSwap(concrete: string, side: string): Promise<void> {
    await dropSide(this.cluster, this.name, side);
    for (let isDone = false; !isDone;) {
      const state = await this.resolve();
      const { lock, follower } = state.stored;
      if (state.concrete !== concrete || (lock && lock.side !== side)) return;
      await allowWrites(this.cluster, concrete);
      const next = { ...state.stored, lock: undefined, follower: follower === side ? undefined : follower };
      isDone = await this.store(state, next);
    }
  }

  /** Stores the state that follows `previous`. Resolves to false if there has been another change, or may have been. */
  async store(previous: WrittenIndex, stored: WriterState): Promise<boolean> {
    const path = `/${this.cluster.names.states}/_doc/${previous.concrete}`;
    try {
      const held = await ask<Held>(this.cluster, { method: 'PUT', path, query: previous.version, body: stored });
      this.state = { ...previous, stored, version: { if_seq_no: held._seq_no, if_primary_term: held._primary_term } };
      return true;
    } catch (error) {
      if (isConflict(error)) return false;
      throw error;
    }
  }

  /**
   * Stores what `change` makes of the newest state, unless that is `undefined`. It is called again after a conflict,
   * and that may be a conflict with its own result, if an answer was lost.
   */
  async change(
    change: (state: WrittenIndex) => WriterState | undefined | Promise<WriterState | undefined>,
  ): Promise<WrittenIndex> {
    for (let attempt = 0; ; attempt++) {
      const state = await this.readUnlocked();
      const stored = await change(state);
      if (!stored) return state;
      if (await this.store(state, stored)) return { ...this.state, stored };
      if (attempt > 0) await backOff(Math.min(attempt - 1, 3));
    }
  }

  /** Changes the state, and keeps out all writes that were begun without knowing of the change. */
  async changeDoor(change: (stored: WriterState) => WriterState | undefined): Promise<WrittenIndex> {
    const state = await this.change(async ({ concrete, stored }) => {
      const [next, door] = [change(stored), (stored.door ?? 0) + 1];
      if (next) await openDoor(this.cluster, concrete, door);
      return next && { ...next, door };
    });
    await closeDoorsBefore(this.cluster, state.concrete, state.stored.door ?? 0);
    return state;
  }

  /** Makes what has been written searchable. */
  async refresh(): Promise<void> {
    await this.#onIndex(async (request) => {
      checkShards(this.cluster, await request<ShardReport>({ method: 'POST', path: '_refresh' }), this.state.shards);
    });
  }

  /** Sends a request whose path starts after the name of the concrete index. */
  request<Body>(request: ClusterRequest): Promise<Body> {
    return this.#onIndex((send) => send<Body>(request));
  }

  /** Searches what has been refreshed, in every shard or in one. */
  search(body: object, shard?: number): Promise<Hits> {
    return this.#onIndex(async (request) => {
      const query = { allow_partial_search_results: false, ...(shard != null && { preference: `_shards:${shard}` }) };
      const answer = await request<Hits>({ method: 'POST', path: '_search', query, body });
      checkShards(this.cluster, answer);
      return answer;
    });
  }

  /** The number of documents that have been refreshed. */
  async count(): Promise<number> {
    return (await this.search({ size: 0, track_total_hits: true })).hits.total.value;
  }

  /** The documents that match a query of the server's, in groups, in the order of last write. */
  async *scan(query: object, source: readonly string[] | true): AsyncGenerator<readonly Held[]> {
    const sort = [ORDER, ID];
    const body = { query, sort, size: GROUP, _source: source, seq_no_primary_term: true, track_total_hits: false };
    const { concrete } = this.state;
    for (let after: unknown[] | undefined; ;) {
      const { hits } = (await this.search({ ...body, search_after: after })).hits;
      if (after && this.state.concrete !== concrete)
        throw new ClusterError(`Index "${this.name}" was replaced while it was being read. Read it again.`, 409);
      if (hits.length > 0) yield hits;
      if (hits.length < GROUP) return;
      after = hits.at(-1)!.sort;
    }
  }

  /** A reader of what has been refreshed, for queries that name the fields of a layout. */
  async reader(layout: IndexLayout): Promise<OpenSearchIndex> {
    const index = await OpenSearchIndex.at(this.cluster, this.name, (await this.resolve()).concrete);
    index.describe(layout);
    return index;
  }

  /** The newest version of each document, refreshed or not. Without `withSource`, it says only which exist. */
  async fetch(keys: readonly string[], withSource = true): Promise<(Held | undefined)[]> {
    const all: (Held | undefined)[] = [];
    for (let from = 0; from < keys.length; from += GROUP) {
      const docs = await this.#onIndex(async (request) => {
        const [query, body] = [{ _source: withSource }, { ids: keys.slice(from, from + GROUP) }];
        const { docs } = await request<{ docs: Fetched[] }>({ method: 'POST', path: '_mget', query, body });
        const fault = docs.find(({ error }) => error)?.error;
        if (!fault) return docs;
        const status = fault.type === 'index_not_found_exception' ? 404 : 503;
        throw new ClusterError(
          `${this.cluster.label} could not read a document: ${describeFault(fault)}.`,
          status,
          fault,
        );
      });
      for (const held of docs) all.push(held.found ? held : undefined);
    }
    return all;
  }

  async #onIndex<Result>(
    work: (request: <Body>(request: ClusterRequest) => Promise<Body>) => Promise<Result>,
  ): Promise<Result> {
    for (;;) {
      const { concrete } = this.state;
      const request = <Body>({ path, ...rest }: ClusterRequest): Promise<Body> =>
        this.cluster.request({ timeout: WRITER_TIMEOUT, ...rest, path: `/${concrete}/${path}`, patience: 0 });
      try {
        return await patiently(() => work(request));
      } catch (error) {
        if (!isGone(error) || (await this.resolve()).concrete === concrete) throw error;
      }
    }
  }
}
