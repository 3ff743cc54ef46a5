import { yieldEventLoop } from '../event-loop.js';

/** Long work that can be paused: it yields wherever a pause would do no harm, about once a millisecond. */
export type Steps<T = void> = Generator<void, T, void>;

/** Runs steps to the end without a pause. */
export function finish<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Runs steps with pauses, and calls `resumed` after each. It gives a promise only if there was time for a pause. */
export function paced<T>(steps: Steps<T>, resumed?: () => void): T | Promise<T> {
  let step = steps.next();
  if (step.done) return step.value;
  const pace = new Pace();
  while (!pace.due) if ((step = steps.next()).done) return step.value;
  const goOn = (): T | Promise<T> => {
    resumed?.();
    return paced(steps, resumed);
  };
  return pace.rest().then(goOn);
}

const SLICE_MS = 15;

/** Keeps long work from holding the event loop: `if (pace.due) await pace.rest()`. */
export class Pace {
  #since = performance.now();

  get due(): boolean {
    return performance.now() - this.#since > SLICE_MS;
  }

  async rest(): Promise<void> {
    await yieldEventLoop();
    this.#since = performance.now();
  }

  async run<T>(steps: Steps<T>): Promise<T> {
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
      if (this.due) await this.rest();
    }
  }
}
