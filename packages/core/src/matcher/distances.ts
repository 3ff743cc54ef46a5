import type { Address } from '../database/snapshot.js';
import { Origin } from '../geo/origin.js';
import type { Place } from '../geo/place.js';
import type { Column } from '../segment/column.js';

/** A sort key that is each document's distance in metres from a place to the nearest of its own. */
export class Distances {
  readonly origin: Origin;
  readonly #columns: readonly Column[];
  /** A sort asks about the same few documents many times. */
  readonly #known: Map<number, number>[] = [];

  constructor(near: Place, columns: readonly Column[]) {
    this.origin = new Origin(near);
    this.#columns = columns;
  }

  /** `Infinity` for a document with no place. */
  of({ segment, doc }: Address): number {
    let metres = this.#known[segment]?.get(doc);
    if (metres !== undefined) return metres;
    metres = Infinity;
    for (const code of this.#columns[segment].valuesOf(doc)) {
      if (typeof code === 'number') metres = Math.min(metres, this.origin.metresTo(code));
    }
    this.note(segment, doc, metres);
    return metres;
  }

  note(segment: number, doc: number, metres: number): void {
    (this.#known[segment] ??= new Map()).set(doc, metres);
  }

  /** Negative if `a` is the nearer. */
  compare(a: Address, b: Address): number {
    return this.of(a) - this.of(b) || 0;
  }
}
