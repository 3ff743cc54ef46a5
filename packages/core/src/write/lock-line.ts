/** One commit has the lock, and the next is ready at the server to take it. */
const AT_THE_SERVER = 2;
/** After this long without progress, the lock's holder may be waiting for someone in the line. */
const PATIENCE_MS = 100;

/**
 * Keeps most of the transactions that want an index's lock waiting in this process, because a server wakes all who wait
 * for a row each time it changes. The lock alone keeps commits apart, so the line may let anyone through. It lets everyone
 * through when it stops moving, and the server can then see any deadlock.
 */
export class LockLine {
  readonly #waiting: (() => void)[] = [];
  #running = 0;
  #timer: NodeJS.Timeout | undefined;
  /** The transaction that wrote last. If it writes again, it still has the lock. */
  #holder: WeakRef<object> | undefined;

  async run<T>(transaction: object, commit: () => Promise<T>): Promise<T> {
    if (this.#running < AT_THE_SERVER || this.#holder?.deref() === transaction) this.#running++;
    else await this.#wait();
    try {
      const result = await commit();
      this.#holder = new WeakRef(transaction);
      return result;
    } finally {
      this.#running--;
      this.#admit(AT_THE_SERVER - this.#running);
    }
  }

  #wait(): Promise<void> {
    this.#timer ??= setTimeout(() => this.#admit(Infinity), PATIENCE_MS);
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  #admit(count: number): void {
    for (const resume of this.#waiting.splice(0, count)) {
      this.#running++;
      resume();
    }
    if (this.#waiting.length > 0) return void this.#timer?.refresh();
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}
