/** Keeps writes in call order when some must first wait for something, and costs nothing when none does. */
export class WriteQueue {
  #waiting = 0;
  #last: Promise<unknown> = Promise.resolve();

  /** Calls `write` after all that came before. Its work need not end before the next begins: the engine keeps order. */
  run<Result>(write: () => Promise<Result>): Promise<Result> {
    return this.#waiting === 0 ? write() : this.after(undefined, write);
  }

  /** Like `run`, but it and all that follow also wait for `ready`. If that fails, `write` is not called. */
  after<Ready, Result>(ready: Ready | Promise<Ready>, write: (ready: Ready) => Promise<Result>): Promise<Result> {
    this.#waiting++;
    return new Promise((resolve, reject) => {
      this.#last = Promise.allSettled([ready, this.#last]).then(([outcome]) => {
        this.#waiting--;
        try {
          if (outcome.status === 'fulfilled') resolve(write(outcome.value));
          else reject(outcome.reason);
        } catch (error) {
          reject(error);
        }
      });
    });
  }
}
