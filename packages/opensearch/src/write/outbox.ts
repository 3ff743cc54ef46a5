import { DuplicateIdError, type DocumentId } from 'xapling/core';
import { deliver, type Sender, type Write } from './bulk.js';

/** What a write takes in memory besides its source. */
const OVERHEAD = 150;

/**
 * The writes that the server has not acknowledged, at most one for each document. One set fills while the one before it
 * is on its way, and a writer that fills it sooner has to wait. So memory is bounded, and a document's writes keep their
 * order. A set that could not be delivered is kept, and is tried again before the next.
 */
export class Outbox {
  /** Whether anything has been sent since this was last cleared. */
  hasSent = false;
  readonly #sender: Sender;
  readonly #capacity: number;
  #filling = new Map<string, Write>();
  #size = 0;
  #leaving = new Map<string, Write>();
  /** It never rejects: `#failure` has its error. */
  #delivery: Promise<void> | undefined;
  #failure: { readonly error: unknown } | undefined;
  #duplicates: DocumentId[] = [];
  #refusals: { readonly first: unknown; count: number } | undefined;

  constructor(sender: Omit<Sender, 'refuse'>, capacity: number) {
    this.#capacity = capacity;
    this.#sender = {
      ...sender,
      admit: async (): ReturnType<Sender['admit']> => {
        const state = await sender.admit();
        this.hasSent = true;
        return state;
      },
      refuse: (error): void => {
        if (error instanceof DuplicateIdError) this.#duplicates.push(...error.ids);
        else (this.#refusals ??= { first: error, count: 0 }).count++;
      },
    };
  }

  get isFull(): boolean {
    return this.#size >= this.#capacity && this.#filling.size > 0;
  }

  get isEmpty(): boolean {
    return this.#filling.size === 0 && this.#leaving.size === 0;
  }

  /** The writes that have not begun to leave, by key. */
  get waiting(): ReadonlyMap<string, Write> {
    return this.#filling;
  }

  /** Whether the server may or may not have a document's last write yet. */
  isLeaving(key: string): boolean {
    return !this.#filling.has(key) && this.#delivery !== undefined && this.#leaving.has(key);
  }

  put(key: string, write: Write): void {
    this.#filling.set(key, write);
    this.#size += OVERHEAD + (write.json?.length ?? 0);
  }

  /** Waits until all that has begun to leave has arrived. */
  async settle(): Promise<void> {
    if (!this.#delivery) return;
    await this.#delivery;
    const failure = this.#failure;
    this.#failure = undefined;
    if (failure) throw failure.error;
    // What an earlier call has already reported as a failure is tried again.
    await deliver(this.#sender, this.#leaving);
    this.#delivery = undefined;
  }

  /** Starts sending what waits, once the set before it has arrived. */
  async dispatch(): Promise<void> {
    await this.settle();
    [this.#leaving, this.#filling, this.#size] = [this.#filling, new Map(), 0];
    this.#delivery = deliver(this.#sender, this.#leaving).catch((error: unknown) => {
      this.#failure = { error };
    });
  }

  /** Sends everything. A failure that nobody has heard of yet may be long past, so it does not count. */
  async drain(): Promise<void> {
    await this.#delivery;
    this.#failure = undefined;
    await this.dispatch();
    await this.settle();
  }

  /** Drops all that the server does not have. */
  async discard(): Promise<void> {
    await this.#delivery;
    [this.#leaving, this.#filling, this.#size] = [new Map(), new Map(), 0];
    [this.#delivery, this.#failure, this.#refusals, this.#duplicates] = [undefined, undefined, undefined, []];
  }

  /** Throws, once, if writes have been dropped. */
  reportRefusals(): void {
    const [refusals, duplicates] = [this.#refusals, this.#duplicates];
    this.#refusals = undefined;
    if (refusals) {
      const { first, count } = refusals;
      const others = count - 1 + duplicates.splice(0).length;
      if (others > 0 && first instanceof Error) first.message += ` Other writes that were dropped: ${others}.`;
      throw first;
    }
    if (duplicates.length > 0) throw new DuplicateIdError(this.#sender.link.name, duplicates.splice(0));
  }
}
