import { randomUUID } from 'node:crypto';
import { ClosedError, IndexExistsError, InvalidArgumentError } from 'xapling/core';
import {
  amountOr,
  defaultMaxDocumentSize,
  OverwriteWatch,
  Turns,
  UnsupportedError,
  warnOfDroppedOverwrite,
  type RemoteWriter,
  type RemoteWriterOptions,
  type Successor,
  type WriteRound,
} from 'xapling/core/internal';
import type { Cluster } from '../cluster/cluster.js';
import { findState, readState } from '../cluster/state.js';
import { OpenSearchBatch } from './batch.js';
import { LARGEST_BULK } from './bulk.js';
import { followChanges } from './change-feed.js';
import { checkSpread, createSide, dropSide, dropSides, publish, type Spread } from './concrete-index.js';
import { DocumentWrites } from './document-writes.js';
import { WriterLink } from './index-link.js';
import { checkShards, type ShardReport } from './patience.js';
import { beginRound } from './rounds.js';
import { WriteSession, type SessionSettings } from './session.js';
import { swapIn } from './swap.js';
import { MapEdits, type WrittenIndex } from './writer-state.js';

const MODES = ['createOrOpen', 'create', 'open', 'overwrite'];
const MERGE_TIMEOUT = 24 * 60 * 60 * 1000;

async function openLive(cluster: Cluster, name: string, mode: string, spread: Spread): Promise<WriterLink> {
  for (;;) {
    const state = await (mode === 'open' ? readState(cluster, name) : findState(cluster, cluster.names.aliasOf(name)));
    if (state && mode === 'create')
      throw new IndexExistsError(`${cluster.label} already has an index "${name}". Open or overwrite it.`);
    if (state) return new WriterLink(cluster, name, state, { isSide: false });
    const side = await createSide(cluster, name, spread);
    if (await publish(cluster, name, side.concrete)) return new WriterLink(cluster, name, side, { isSide: false });
    await dropSide(cluster, name, side.concrete);
  }
}

async function openSide(cluster: Cluster, name: string, spread: Spread, live?: WrittenIndex): Promise<WriterLink> {
  await dropSides(cluster, name);
  return new WriterLink(cluster, name, await createSide(cluster, name, spread, live), { isSide: true });
}

/** Writes an index on OpenSearch. Each method does what its namesake on `WritableDatabase` does, but not atomically. */
export class OpenSearchWriter extends OpenSearchBatch implements RemoteWriter {
  readonly name: string;
  readonly maxDocumentSize: number;
  readonly cluster: Cluster;
  readonly #settings: SessionSettings;
  readonly #spread: Spread;
  readonly #turns = new Turns();
  readonly #worker = randomUUID();
  /** It is absent after an overwrite has been cancelled, until the writer is used again. */
  #session: WriteSession | undefined;
  /** An overwrite fills a side index, which its first commit swaps in. */
  #overwrite: OverwriteWatch | undefined;
  #closing: Promise<void> | undefined;
  #isClosed = false;

  private constructor(cluster: Cluster, options: RemoteWriterOptions) {
    super();
    checkSpread(options);
    this.name = options.name;
    this.maxDocumentSize = amountOr('maxDocumentSize', options.maxDocumentSize, defaultMaxDocumentSize());
    this.cluster = cluster;
    this.#spread = options;
    this.#settings = {
      writes: new DocumentWrites(options.layout, this.maxDocumentSize),
      beforeCommit: options.beforeCommit,
      capacity: Math.min(amountOr('memoryBudget', options.memoryBudget, Infinity), LARGEST_BULK),
    };
  }

  /** Opens an index. The writer takes a share of the cluster. */
  static async open(cluster: Cluster, options: RemoteWriterOptions): Promise<OpenSearchWriter> {
    const { name, mode = 'createOrOpen' } = options;
    if (!MODES.includes(mode)) throw new InvalidArgumentError(`The mode is one of ${MODES.join(', ')}, not ${mode}.`);
    const writer = new OpenSearchWriter(cluster, options);
    if (mode !== 'overwrite') return writer.#begin(await openLive(cluster, name, mode, options));
    const live = await findState(cluster, cluster.names.aliasOf(name));
    const hasDocuments =
      live !== undefined && (await new WriterLink(cluster, name, live, { isSide: false }).count()) > 0;
    writer.#overwrite = new OverwriteWatch({ hasDocuments });
    return writer.#begin(await openSide(cluster, name, options, live));
  }

  attempt<Result>(kind: 'write' | 'load', work: () => Promise<Result>): Promise<Result> {
    return this.#overwrite ? this.#overwrite.watch(kind, work) : work();
  }

  commit(): Promise<number> {
    return this.inTurn((session) => this.#commit(session));
  }

  cancel(): Promise<void> {
    return this.#turns.take(async () => {
      this.checkOpen();
      const session = this.#session;
      if (!session) return;
      await session.outbox.discard();
      session.edits = new MapEdits();
      if (this.#overwrite) return this.#dropOverwrite(session);
      if (!session.outbox.hasSent) return;
      throw new UnsupportedError(
        'cancel, once changes have been sent',
        "The unsent changes were dropped, and the next flush shows the others. For all or nothing, open with { mode: 'overwrite' }.",
      );
    });
  }

  async compact(): Promise<void> {
    const link = await this.inTurn((session) => this.#commit(session).then(() => session.link));
    const query = { max_num_segments: 1 };
    const merged = await link.request<ShardReport>({
      method: 'POST',
      path: '_forcemerge',
      query,
      timeout: MERGE_TIMEOUT,
    });
    checkShards(this.cluster, merged, link.state.shards);
    await link.refresh();
  }

  beginRound(): Promise<WriteRound> {
    return this.inTurn((session) => beginRound(session, this.#worker));
  }

  openSuccessor(spread: Spread): Promise<Successor> {
    return this.inTurn(async ({ link: live }) => {
      let writer: OpenSearchWriter | undefined;
      const { concrete: old } = await live.resolve();
      const link = await openSide(this.cluster, this.name, spread, live.state);
      const side = link.state.concrete;
      return {
        tag: side.slice(side.lastIndexOf('.') + 1),
        connect: async (options) => (writer = await new OpenSearchWriter(this.cluster, options).#begin(link)),
        follow: () => followChanges(live, side),
        swapIn: async (catchUp): Promise<number> => {
          await writer?.commit();
          return swapIn(link, () => catchUp().then(() => writer?.commit()));
        },
        end: async (): Promise<void> => {
          if (writer) await writer.#close(() => Promise.resolve());
          if (link.isSide) await live.cancelSwap(old, side);
        },
      };
    });
  }

  close(): Promise<void> {
    return this.#close((session) => this.#commitLast(session, 'close'));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#close((session) => this.#commitLast(session, 'dispose'));
  }

  /** Throws `ClosedError` once the writer has closed. */
  checkOpen(): void {
    if (this.#isClosed) throw new ClosedError(`The writer of index "${this.name}" is closed. Open a new one.`);
  }

  protected inTurn<Result>(work: (session: WriteSession) => Result | Promise<Result>): Promise<Result> {
    return this.#turns.take(() => {
      this.checkOpen();
      if (this.#session) return work(this.#session);
      return openLive(this.cluster, this.name, 'createOrOpen', this.#spread)
        .then((link) => WriteSession.open(link, this.#settings))
        .then((session) => work((this.#session = session)));
    });
  }

  async #begin(link: WriterLink): Promise<this> {
    this.#session = await WriteSession.open(link, this.#settings);
    this.cluster.share();
    return this;
  }

  async #commit(session: WriteSession): Promise<number> {
    const revision = await session.commit();
    try {
      session.outbox.reportRefusals();
    } catch (error) {
      // It counts as a failed write, so that closing does not swap in an overwrite that lacks a document.
      return this.attempt('write', () => Promise.reject(error));
    }
    if (!this.#overwrite) return revision;
    const swapped = await swapIn(session.link);
    this.#overwrite = undefined;
    return swapped;
  }

  async #commitLast(session: WriteSession, ending: 'close' | 'dispose'): Promise<void> {
    const objection = this.#overwrite?.objection(ending);
    try {
      if (objection) warnOfDroppedOverwrite(this.name, objection);
      else if (this.#overwrite || session.hasChanges) await this.#commit(session);
    } finally {
      await session.outbox.discard();
      // What a failure leaves here, the next overwrite or rebuild removes.
      if (this.#overwrite) await this.#dropOverwrite(session).catch(() => undefined);
    }
  }

  async #dropOverwrite({ link }: WriteSession): Promise<void> {
    [this.#overwrite, this.#session] = [undefined, undefined];
    await dropSide(this.cluster, this.name, link.state.concrete);
  }

  #close(finish: (session: WriteSession) => Promise<void>): Promise<void> {
    if (this.#closing) return this.#closing.catch(() => undefined);
    return (this.#closing = this.#turns.take(async () => {
      this.#isClosed = true;
      try {
        if (this.#session) await finish(this.#session);
      } finally {
        await this.#session?.outbox.discard();
        await this.cluster.release();
      }
    }));
  }
}
