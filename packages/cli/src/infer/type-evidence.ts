/** A value, and the line that it is on. */
export interface Sighting {
  readonly line: number;
  readonly value: unknown;
}

/** How well a column's values fit a type that can be written in two ways, such as with either decimal mark. */
export class TypeEvidence<Way extends string> {
  fits = 0;
  misfits = 0;
  firstMisfit: Sighting | undefined;
  /** The first value that means one thing in one way and another in the other. */
  ambiguous: Sighting | undefined;
  /** For each way, the first value that can be read in that way alone. The earliest comes first. */
  readonly proofs = new Map<Way, Sighting>();
  readonly #ways: readonly [Way, Way];

  constructor(ways: readonly [Way, Way]) {
    this.#ways = ways;
  }

  /** Whether so many values do not fit that the rest need not be tried. */
  get isHopeless(): boolean {
    return this.misfits > 200 && this.misfits > this.fits;
  }

  add(reading: Readonly<Record<Way, unknown>> | undefined, value: unknown, line: number): void {
    if (!reading) {
      this.misfits++;
      this.firstMisfit ??= { line, value };
      return;
    }
    this.fits++;
    const [first, second] = this.#ways;
    if (reading[first] === reading[second]) return;
    const only = reading[first] === undefined ? second : reading[second] === undefined ? first : undefined;
    if (only === undefined) this.ambiguous ??= { line, value };
    else if (!this.proofs.has(only)) this.proofs.set(only, { line, value });
  }
}
