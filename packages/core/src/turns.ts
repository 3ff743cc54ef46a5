/** Runs calls one at a time, in the order in which they were made. One that finds no queue runs at once. */
export class Turns {
  #waiting = 0;
  #last: Promise<void> = Promise.resolve();
  readonly #settle = (): void => void this.#waiting--;

  /** Runs `work` once all earlier work has ended, and gives its outcome. */
  async take<T>(work: () => T | Promise<T>): Promise<T> {
    const result = this.#waiting === 0 ? work() : this.#last.then(work);
    if (result instanceof Promise) {
      this.#waiting++;
      this.#last = result.then(this.#settle, this.#settle);
    }
    return result;
  }
}
