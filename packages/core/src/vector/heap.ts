/** Whole numbers, each with a key, of which the one with the lowest key is at hand. */
export class Heap {
  size = 0;
  readonly keys: Float64Array;
  readonly items: Int32Array;

  constructor(capacity: number) {
    this.keys = new Float64Array(capacity);
    this.items = new Int32Array(capacity);
  }

  /** What a key must exceed for `offer` to keep it. */
  get threshold(): number {
    return this.size < this.keys.length ? -Infinity : this.keys[0];
  }

  /** Adds an item. A full heap keeps those with the highest keys. */
  offer(key: number, item: number): void {
    const { keys, items } = this;
    if (this.size === keys.length) {
      if (key > keys[0]) this.#sink(key, item);
      return;
    }
    let at = this.size++;
    for (let parent; at > 0 && keys[(parent = (at - 1) >>> 1)] > key; at = parent) {
      keys[at] = keys[parent];
      items[at] = items[parent];
    }
    keys[at] = key;
    items[at] = item;
  }

  /** Removes the item with the lowest key. */
  take(): number {
    const item = this.items[0];
    this.size--;
    this.#sink(this.keys[this.size], this.items[this.size]);
    return item;
  }

  #sink(key: number, item: number): void {
    const { keys, items, size } = this;
    let at = 0;
    for (let child = 1; child < size; at = child, child = 2 * at + 1) {
      if (child + 1 < size && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= key) break;
      keys[at] = keys[child];
      items[at] = items[child];
    }
    keys[at] = key;
    items[at] = item;
  }
}
