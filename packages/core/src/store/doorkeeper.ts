/** So many refused keys are remembered. */
const REMEMBERED = 512;
/** One in so many is let in at first sight, so that what the cache holds follows a slow change of habits too. */
const LET_IN_EVERY = 8;
/** A longer key would take too much room here. */
const LONGEST_KEY = 4096;

/**
 * Chooses which large entries a full cache takes: mostly those that it was offered a moment ago too. What is used once
 * then pushes nothing out, and dies young, which the garbage collector notices far sooner than a death in the cache.
 */
export class Doorkeeper {
  /** By the map that they were meant for. */
  readonly #refused = new WeakMap<object, Set<unknown>>();
  /** A ring, whose oldest is at `#count % REMEMBERED`. */
  readonly #order: (readonly [keys: Set<unknown>, key: unknown] | undefined)[] = [];
  #count = 0;

  letsIn(owner: object, key: unknown): boolean {
    if (typeof key === 'string' && key.length > LONGEST_KEY) return true;
    let keys = this.#refused.get(owner);
    if (!keys) this.#refused.set(owner, (keys = new Set()));
    if (keys.has(key)) return true;
    const at = this.#count++ % REMEMBERED;
    const oldest = this.#order[at];
    oldest?.[0].delete(oldest[1]);
    this.#order[at] = [keys.add(key), key];
    return at % LET_IN_EVERY === 0;
  }
}
