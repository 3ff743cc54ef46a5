/** Longer keys are rare and would let a few entries hold a lot of memory. */
const MAX_KEY_LENGTH = 64;

/** V8 keeps a substring of this length or more as a view that holds its whole parent alive. */
const SLICED_LENGTH = 13;

/** The same text, safe to keep for long: it does not hold on to the document that it was cut from. */
export function detach(text: string): string {
  return text.length < SLICED_LENGTH ? text : (' ' + text).slice(1);
}

/** Remembers a function of a word. It keeps two generations, so words in use survive when the older one is dropped. */
export class BoundedCache<T> {
  readonly #compute: (key: string) => T;
  readonly #generationSize: number;
  #young = new Map<string, T>();
  #old = new Map<string, T>();

  constructor(generationSize: number, compute: (key: string) => T) {
    this.#generationSize = generationSize;
    this.#compute = compute;
  }

  get(key: string): T {
    return this.#young.get(key) ?? this.#miss(key);
  }

  #miss(key: string): T {
    if (key.length > MAX_KEY_LENGTH) return this.#compute(key);
    const kept = detach(key);
    const value = this.#old.get(kept) ?? this.#compute(kept);
    if (this.#young.size >= this.#generationSize) {
      this.#old = this.#young;
      this.#young = new Map();
    }
    this.#young.set(kept, value);
    return value;
  }
}
