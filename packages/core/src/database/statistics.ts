import { hasBit } from '../codec/bitset.js';
import { compareValues, type Value } from '../document/value.js';
import { LENGTH_COLUMN, type Column } from '../segment/column.js';
import type { SegmentView } from '../segment/reading/segment-view.js';
import type { Loader } from '../store/loader.js';
import { totalOf } from './lengths.js';
import type { Snapshot } from './snapshot.js';

/** Figures of a whole index. Lengths are those of live documents. */
export interface DatabaseStatistics {
  readonly documentCount: number;
  readonly totalLength: number;
  readonly averageLength: number;
  readonly lengthLowerBound: number;
  readonly lengthUpperBound: number;
  readonly segments: number;
  /** The size of this revision's files. */
  readonly bytes: number;
}

/** Figures of one slot, over live documents. */
export interface ValueStatistics {
  /** How many documents have a value. */
  readonly frequency: number;
  readonly lowerBound: Value | undefined;
  readonly upperBound: Value | undefined;
}

/** How many live documents have a value in a column, and the ordinals of the lowest and highest. */
function liveExtent(view: SegmentView, column: Column): { count: number; lowest: number; highest: number } {
  const { live } = view;
  const extent = { count: 0, lowest: column.values.length, highest: -1 };
  for (let doc = 0; doc < view.size; doc++) {
    const lowest = column.lowestOrdinal(doc);
    if (lowest < 0 || (live && !hasBit(live, doc))) continue;
    extent.count++;
    extent.lowest = Math.min(extent.lowest, lowest);
    extent.highest = Math.max(extent.highest, column.highestOrdinal(doc));
  }
  return extent;
}

export function valueStatistics(snapshot: Snapshot, name: string, loader: Loader): ValueStatistics {
  let frequency = 0;
  const ends: Value[] = [];
  for (const view of snapshot.views) {
    const column = view.column(name, loader);
    if (!column) continue;
    const { count, lowest, highest } = liveExtent(view, column);
    frequency += count;
    if (count > 0) ends.push(column.values[lowest], column.values[highest]);
  }
  ends.sort(compareValues);
  return { frequency, lowerBound: ends.at(0), upperBound: ends.at(-1) };
}

export function databaseStatistics(snapshot: Snapshot, loader: Loader): DatabaseStatistics {
  const { documentCount, views, shards } = snapshot;
  const totalLength = totalOf(snapshot, LENGTH_COLUMN, loader);
  const { lowerBound, upperBound } = valueStatistics(snapshot, LENGTH_COLUMN, loader);
  return {
    documentCount,
    totalLength,
    averageLength: documentCount > 0 ? totalLength / documentCount : 0,
    lengthLowerBound: Number(lowerBound ?? 0),
    lengthUpperBound: Number(upperBound ?? 0),
    segments: views.length,
    bytes: shards.reduce((total, { bytes }) => total + bytes, 0),
  };
}
