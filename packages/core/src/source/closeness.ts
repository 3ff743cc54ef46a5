import { refuse } from '../argument.js';
import { checkSlot, type Slot } from '../document/value.js';
import { Origin } from '../geo/origin.js';
import { checkPlace, type Place } from '../geo/place.js';
import { PostingSource, type SourceSegment } from './posting-source.js';

/** How `ClosenessPostingSource` measures. */
export interface ClosenessOptions {
  /** A number, the two ends of a span of numbers, or a place if the slot holds encoded places. */
  readonly origin: number | readonly [least: number, most: number] | Place;
  /** The distance at which the weight has halved: in the slot's own unit, or in metres for places. */
  readonly scale: number;
}

function isSpan(origin: ClosenessOptions['origin']): origin is readonly [number, number] {
  return Array.isArray(origin);
}

function measureFrom(origin: ClosenessOptions['origin']): (value: number) => number {
  if (typeof origin === 'object' && !isSpan(origin)) {
    const centre = new Origin(checkPlace('Closeness: origin', origin));
    return (code) => centre.metresTo(code);
  }
  const [least, most] = isSpan(origin) ? origin : [origin, origin];
  if (!(Number.isFinite(least) && Number.isFinite(most) && least <= most)) {
    refuse('Closeness: origin', 'a finite number, an ascending pair of them, or a place', origin);
  }
  return (value) => Math.max(0, least - value, value - most);
}

/**
 * Favours values near an origin. A document with a number in the slot weighs `scale / (scale + distance)` for its
 * nearest one: 1 at the origin, and a half at `scale`.
 *
 * @example
 * query.adjust(Query.source(new ClosenessPostingSource('price', { origin: 20, scale: 5 })));
 */
export class ClosenessPostingSource extends PostingSource {
  override readonly slots: readonly Slot[];
  readonly options: ClosenessOptions;
  // Not #private, which the shallow `clone` could not copy.
  private readonly distanceTo: (value: number) => number;
  private segment: SourceSegment | undefined;
  private doc = -1;
  private current = 0;

  constructor(slot: Slot, { origin, scale }: ClosenessOptions) {
    super();
    if (!(typeof scale === 'number' && scale > 0 && scale < Infinity))
      refuse('scale', 'a finite number above 0', scale);
    this.slots = [checkSlot(slot)];
    this.distanceTo = measureFrom(origin);
    const own = typeof origin !== 'object' ? origin : isSpan(origin) ? ([...origin] as const) : checkPlace('', origin);
    this.options = { origin: own, scale };
  }

  init(segment: SourceSegment): void {
    this.segment = segment;
    this.doc = -1;
    this.maxWeight = 1;
  }

  next(minWeight: number): number | undefined {
    return this.skipTo(this.doc + 1, minWeight);
  }

  override skipTo(target: number, minWeight: number): number | undefined {
    for (let doc = target, { size } = this.segment!; doc < size; doc++) {
      if (this.check(doc) && this.current >= minWeight) return doc;
    }
    return undefined;
  }

  override check(doc: number): boolean {
    const { scale } = this.options;
    this.doc = doc;
    this.current = -1;
    for (const value of this.segment!.values(this.slots[0], doc)) {
      if (typeof value === 'number') this.current = Math.max(this.current, scale / (scale + this.distanceTo(value)));
    }
    return this.current >= 0;
  }

  override weight(): number {
    return this.current;
  }

  override serialise(): { readonly name: string; readonly parameters: unknown } {
    return { name: 'closeness', parameters: { slot: this.slots[0], ...this.options } };
  }

  override toString(): string {
    return `closeness(${this.slots[0]}, ${JSON.stringify(this.options.origin)}, ${this.options.scale})`;
  }
}
