import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { RevisionExpiredError, type DocumentId } from 'xapling/core';
import { Turns, type SqlDriver, type UncountedView } from 'xapling/core/internal';
import { sourcesOf, type Binding } from './binding.js';
import type { ChangeQueue } from './change-queue.js';
import { EVERYTHING, type QueueEntry } from './dialects/sync-dialect.js';
import { InvalidRowError } from './errors.js';
import { absorb } from './installation.js';
import type { RowDocuments, Wanted } from './row-documents.js';
import type { RowSource } from './row-source.js';
import { Overtaken, stateOf, type Backfill, type SyncState } from './sync-state.js';
import type { Round, SyncedIndex } from './synced-index.js';
import { checkVisible, type TableGuard } from './table-guard.js';
import type { BackfillOptions, SyncResult } from './types.js';

/** What a worker is made of. */
export interface WorkerParts {
  readonly db: SqlDriver;
  readonly binding: Binding;
  readonly tables: TableGuard | undefined;
  readonly queue: ChangeQueue;
  readonly rows: RowSource;
  readonly documents: RowDocuments;
  readonly writer: SyncedIndex;
  readonly batchSize: number;
  /** The index that this one is being built to replace, whose vectors spare calls of `embed`. */
  readonly replaced: (() => Promise<UncountedView>) | undefined;
  readonly report: (error: unknown) => void;
}

/** What one round commits. */
interface Plan {
  readonly backfill: Backfill | undefined;
  readonly wanted?: readonly Wanted[];
  /** Whether documents that are already right are written too. */
  readonly rewrites?: boolean;
  /** The entries that it deals with. */
  readonly entries?: readonly QueueEntry[];
}

type Planner = (round: Round, state: SyncState) => Promise<Plan | undefined>;
/** What a drain has done so far, and the errors of the rows that `embed` failed for. */
type Tally = { -readonly [Key in keyof SyncResult]: number } & { readonly failures: Map<DocumentId, unknown> };

/** With more rows waiting for their vectors than this, `embed` is taken to be down, and nothing more is committed. */
const MOST_DEFERRED = 100;
/** How long polling leaves such rows alone. */
const RETRY_MS = 30_000;

function newTally(): Tally {
  return { indexed: 0, deleted: 0, invalid: 0, failures: new Map() };
}

/**
 * Brings the index up to date in rounds. A round notes the index's state, reads rows while it holds no lock, and commits
 * only if the state is still the same. So the rounds of all workers are serial, and none puts an older row over a newer.
 */
export class Worker {
  readonly parts: WorkerParts;
  readonly #rounds = new Turns();
  #retryAt = 0;

  constructor(parts: WorkerParts) {
    this.parts = parts;
  }

  /** Applies all that was committed before the call. If `embed` fails for a row, it throws after doing the others. */
  async drain(options: BackfillOptions = {}): Promise<SyncResult> {
    const { failures, ...result } = await this.#drain(options, true);
    for (const error of failures.values()) throw error;
    return result;
  }

  /** `drain` for a loop, which a row that `embed` fails for must not slow down. */
  async poll(signal: AbortSignal): Promise<void> {
    const { failures } = await this.#drain({ signal }, Date.now() >= this.#retryAt);
    if (failures.size > 0) this.#retryAt = Date.now() + RETRY_MS;
    for (const error of failures.values()) this.parts.report(error);
  }

  /** How many changes are waiting. */
  async pending(): Promise<number> {
    const { queue, binding, writer } = this.parts;
    const queued = await queue.count(sourcesOf(binding));
    if (writer.keeper.schema.vectorFields.length === 0) return queued;
    return queued + (stateOf(await writer.database.view('uncounted'), queue.lane)?.deferred?.length ?? 0);
  }

  /** Queued changes do not wait for a backfill to end. */
  async #drain({ onProgress, signal }: BackfillOptions, retries: boolean): Promise<Tally> {
    const tally = newTally();
    await this.parts.tables?.mend();
    if (retries && this.parts.writer.keeper.embedder.embed) {
      await this.#round(tally, async (_, { backfill, deferred }) =>
        deferred ? { backfill, wanted: await this.parts.documents.load(deferred), rewrites: true } : undefined,
      );
    }
    for (let isFilling = true; isFilling && !signal?.aborted;) {
      await this.parts.queue.collect();
      await this.#round(tally, (round, state) => this.#planStart(round, state));
      await this.#drainQueue(tally, signal);
      const plan = await this.#round(tally, (round, state) => this.#planBackfill(round, state));
      const { done = 0, total = 0, isSweeping } = plan?.backfill ?? {};
      if (done > 0 && !isSweeping) await onProgress?.({ done, total: Math.max(done, total) });
      isFilling = plan !== undefined;
    }
    return tally;
  }

  /** Makes the documents with these ids what their rows say. */
  async refresh(ids: readonly DocumentId[]): Promise<void> {
    const tally = newTally();
    await this.#round(tally, async (_, state) => ({
      backfill: state.backfill,
      wanted: await this.parts.documents.load(ids),
      rewrites: true,
    }));
    for (const error of tally.failures.values()) throw error;
  }

  async #drainQueue(tally: Tally, signal: AbortSignal | undefined): Promise<void> {
    const { db, binding, queue, rows, documents, batchSize } = this.parts;
    const waiting = await queue.waiting(sourcesOf(binding));
    for (const relation of binding.relations) {
      if (!waiting.has(relation.source)) continue;
      await checkVisible(db, binding);
      await queue.passUp(relation);
      waiting.add(relation.parent.source);
    }
    for (let isFull = waiting.size > 0; isFull && !signal?.aborted;) {
      const plan = await this.#round(tally, async (_, state) => {
        // The entries are read before the rows, so a change that the rows lack keeps its entry.
        const entries = await queue.peek(binding.root.source, rows.keyKind);
        if (entries.length === 0) return undefined;
        const newestFirst = new Set(
          entries.toReversed().flatMap(({ value }) => (value === null ? [] : rows.idOf(value))),
        );
        const wanted = await documents.load([...newestFirst].reverse());
        return { backfill: state.backfill, wanted, entries, rewrites: state.backfill !== undefined };
      });
      isFull = plan?.entries?.length === batchSize;
    }
  }

  /** Begins a backfill if the index has never had one, or if changes have gone unseen. */
  async #planStart(round: Round, state: SyncState | undefined): Promise<Plan | undefined> {
    const entries = await this.parts.queue.peek(EVERYTHING);
    if (state && entries.length === 0) return undefined;
    return { backfill: { since: round.mark, total: await this.parts.rows.count(), done: 0 }, entries };
  }

  async #planBackfill(round: Round, { backfill, deferred = [] }: SyncState): Promise<Plan | undefined> {
    const { rows, documents, batchSize } = this.parts;
    if (!backfill) return undefined;
    const keys = backfill.isSweeping ? [] : await rows.keysAfter(backfill.last, batchSize);
    if (keys.length > 0) {
      const wanted = await documents.load([...new Set(keys.map((key) => rows.idOf(key)))]);
      return {
        backfill: { ...backfill, done: backfill.done + keys.length, last: keys.at(-1) },
        wanted,
        rewrites: true,
      };
    }
    const most = 10 * batchSize + deferred.length;
    const older = await round.writtenBefore(backfill.since, most);
    const wanted = older.filter((id) => !deferred.includes(id)).map((id) => ({ id }));
    return { backfill: older.length === most ? { ...backfill, isSweeping: true } : undefined, wanted };
  }

  #round(tally: Tally, planner: Planner): Promise<Plan | undefined> {
    return this.#rounds.take(async () => {
      for (let attempt = 0; ; attempt++) {
        try {
          return await this.#attempt(tally, planner);
        } catch (error) {
          if (!(error instanceof Overtaken) && !(error instanceof RevisionExpiredError && attempt < 10)) throw error;
        }
        await sleep(Math.random() * Math.min(2 ** attempt, 200));
      }
    });
  }

  async #attempt(tally: Tally, planner: Planner): Promise<Plan | undefined> {
    const { db, binding, queue, writer, documents, replaced, report } = this.parts;
    const round = await writer.begin();
    const { view: index } = round;
    // A worker whose model no longer fits must leave the queue to those whose model does.
    writer.keeper.reconcile(index);
    const state = stateOf(index, queue.lane);
    const isInherited = state !== undefined && state.lane !== queue.lane;
    if (isInherited) await absorb(db, queue.lane, [state.lane]);
    const plan = await (state ? planner(round, state) : this.#planStart(round, state));
    if (!plan) {
      if (isInherited) await this.#commit(round, { backfill: state.backfill }, [], state.deferred);
      return undefined;
    }
    // Rows that were hidden from the reads above must not be taken for deleted.
    await checkVisible(db, binding);
    const { wanted = [], rewrites } = plan;
    const differences = await documents.compare(index, rewrites ? wanted.map(({ id }) => ({ id })) : wanted);
    const differing = wanted.filter(({ document }, i) => differences[i] !== undefined || (rewrites && document));
    const due = writer.hasLateWrites ? wanted : differing;
    const failures = await documents.embed(due, replaced ? [index, await replaced()] : [index]);
    const seen = new Set(state?.deferred && wanted.map(({ id }) => id));
    const deferred = [...(state?.deferred ?? []).filter((id) => !seen.has(id)), ...failures.keys()];
    // Without the function no later attempt can do better.
    if (deferred.length > MOST_DEFERRED || !writer.keeper.embedder.embed) {
      for (const error of failures.values()) throw error;
    }
    const changes = due.filter(({ id }) => !failures.has(id));
    const refusals = await this.#commit(round, plan, changes, deferred.length > 0 ? deferred : undefined);
    if (tally.failures.size > 0) for (const { id } of wanted) tally.failures.delete(id);
    for (const [id, error] of failures) tally.failures.set(id, error);
    for (const { id, document } of differing)
      if (!failures.has(id) && !refusals.has(id)) tally[document ? 'indexed' : 'deleted']++;
    for (const { id, error: own } of wanted) {
      const error = refusals.has(id) ? new InvalidRowError(documents.table, id, refusals.get(id)) : own;
      if (!error) continue;
      tally.invalid++;
      report(error);
    }
    return plan;
  }

  /** It commits even without changes: another round may have read a version of these rows that came and went. */
  #commit(
    round: Round,
    { backfill, entries = [] }: Plan,
    changes: readonly Wanted[],
    deferred: SyncState['deferred'],
  ): ReturnType<Round['commit']> {
    return round.commit(changes, { token: randomUUID(), lane: this.parts.queue.lane, backfill, deferred }, entries);
  }
}
