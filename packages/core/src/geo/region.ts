import type { Bounds } from './origin.js';

/** How much of a rectangle lies in a region. `'some'` is always a safe answer. */
export type Overlap = 'none' | 'some' | 'all';

/** An area, made ready for testing places against it. Its edge is part of it. */
export interface Region {
  contains(lat: number, lon: number): boolean;
  overlap(bounds: Bounds): Overlap;
}
