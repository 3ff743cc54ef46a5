const MAX_DISTINCT = 5000;
const MAX_KEPT_LENGTH = 120;

/** How long and how varied some texts are, in bounded memory. */
export class ValueTally {
  /** The first distinct values, with the line of each. Long ones are cut. */
  readonly lines = new Map<string, number>();
  count = 0;
  #characters = 0;
  /** The values that came before `lines` was full. */
  #sampled = 0;

  add(text: string, line: number): void {
    this.count++;
    this.#characters += text.length;
    if (this.isFull) return;
    this.#sampled++;
    // A copy, since a slice would keep the whole of a long text alive.
    const key =
      text.length > MAX_KEPT_LENGTH ? Buffer.from(text.slice(0, MAX_KEPT_LENGTH)).toString() : text.normalize();
    if (!this.lines.has(key)) this.lines.set(key, line);
  }

  get isFull(): boolean {
    return this.lines.size === MAX_DISTINCT;
  }

  get meanLength(): number {
    return this.#characters / (this.count || 1);
  }

  /** Distinct values for each value, from near 0 to 1 where none repeats. */
  get variety(): number {
    return this.lines.size / (this.#sampled || 1);
  }

  /** The share of the distinct values that match. */
  share(pattern: RegExp): number {
    return [...this.lines.keys()].filter((value) => pattern.test(value)).length / (this.lines.size || 1);
  }
}
