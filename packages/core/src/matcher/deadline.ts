/** The clock is read once in this many steps. */
const STEPS_PER_LOOK = 16;

/** A match's time limit. */
export class Deadline {
  /** Whether anything was cut short by it. */
  passed = false;
  readonly #at: number;
  #steps = 0;

  constructor(milliseconds: number) {
    this.#at = performance.now() + milliseconds;
  }

  /** `reached`, between steps that are long enough to read the clock after each. */
  reachedNow(): boolean {
    return (this.passed ||= performance.now() >= this.#at);
  }

  /** Call it only where a true answer will cut the match short. */
  reached(): boolean {
    return (this.passed ||= this.#steps++ % STEPS_PER_LOOK === 0 && performance.now() >= this.#at);
  }
}
