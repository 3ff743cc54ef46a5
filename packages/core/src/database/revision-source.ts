import { ClosedError, InvalidArgumentError, RevisionExpiredError } from '../errors.js';
import type { IndexLink } from './index-link.js';
import { Snapshot } from './snapshot.js';

/** A reader that meets an expired revision this many times in a row gives up. */
const REOPEN_ATTEMPTS = 10;

/** Which revision a reader is at, and when it moves to another. */
export class RevisionSource {
  readonly link: IndexLink;
  #snapshot: Snapshot;
  readonly #pinned: boolean;
  /** The reader whose connections this one borrows. */
  readonly #lender: { readonly closed: boolean } | undefined;
  readonly #timer: NodeJS.Timeout | undefined;
  #closed = false;
  #reopening: Promise<unknown> | undefined;

  constructor(
    link: IndexLink,
    snapshot: Snapshot,
    options: { pinned: boolean; refresh?: number; lender?: { readonly closed: boolean } },
  ) {
    this.link = link;
    this.#snapshot = snapshot;
    this.#pinned = options.pinned;
    this.#lender = options.lender;
    if (options.refresh === undefined || options.refresh >= 2 ** 31) return;
    // A failed refresh leaves the reader where it was, and a search that needs the database reports the cause.
    this.#timer = setInterval(
      () => void (this.#reopening ?? this.reopen().catch(() => undefined)),
      options.refresh,
    ).unref();
  }

  get closed(): boolean {
    return this.#closed || this.#lender?.closed === true;
  }

  get snapshot(): Snapshot {
    if (this.closed) throw new ClosedError(`The connection to index "${this.link.name}" is closed. Open a new one.`);
    return this.#snapshot;
  }

  /** Runs a read, and unless the reader is pinned, runs it again at the newest revision if its own has expired. */
  read<T>(work: (snapshot: Snapshot) => T | Promise<T>, attempt = 1): T | Promise<T> {
    const result = work(this.snapshot);
    if (!(result instanceof Promise)) return result;
    return result.catch(async (error: unknown) => {
      void this.snapshot; // closing is the better explanation of whatever failed
      if (!(error instanceof RevisionExpiredError) || this.#pinned || attempt === REOPEN_ATTEMPTS) throw error;
      await this.reopen();
      return this.read(work, attempt + 1);
    });
  }

  /** Calls take turns, so a slow one cannot put an older revision over a newer. */
  async reopen(): Promise<boolean> {
    if (this.#lender) {
      throw new InvalidArgumentError(
        'A snapshot, subset or view stays at its revision. Reopen the reader that it came from, and take a new one.',
      );
    }
    const turn = (this.#reopening ?? Promise.resolve()).then(async () => {
      const old = this.snapshot;
      const shards = await this.link.newestOfAll(old.stores);
      if (shards.some((shard, i) => shard !== old.shards[i])) this.#snapshot = new Snapshot(shards, old.stores);
      return shards.some(({ counters: { revision, lineage } }, i) => {
        return revision !== old.shards[i].counters.revision || lineage !== old.shards[i].counters.lineage;
      });
    });
    const settled = (this.#reopening = turn.catch(() => undefined));
    try {
      return await turn;
    } finally {
      if (this.#reopening === settled) this.#reopening = undefined;
    }
  }

  async close(): Promise<void> {
    if (this.#closed) return;
    this.#closed = true;
    clearInterval(this.#timer);
    await this.#reopening;
    if (!this.#lender) await this.link.connections.release();
  }
}
