import { slotName } from '../document/value.js';
import type { LengthPart } from '../query/node.js';
import { LENGTH_COLUMN, type Column } from '../segment/column.js';
import { ColumnBuilder } from '../segment/column-builder.js';
import type { SegmentView } from '../segment/reading/segment-view.js';
import type { Loader } from '../store/loader.js';
import { finish } from '../store/pace.js';
import type { Snapshot } from './snapshot.js';

export const WHOLE_LENGTH: readonly LengthPart[] = [];

/** Names a measure of length. It is a column's own name where that column is the measure. */
export function lengthsKey(parts: readonly LengthPart[]): string {
  if (parts.length === 0) return LENGTH_COLUMN;
  if (parts.length === 1 && parts[0].factor === 1) return slotName(parts[0].slot);
  let key = '\0sum';
  for (const { slot, factor } of parts) key += `\0${factor}\0${slot}`;
  return key;
}

/** Each document's length, as a column of one number or none. */
export function lengthColumn(
  view: SegmentView,
  parts: readonly LengthPart[],
  key: string,
  loader: Loader,
): Column | undefined {
  if (parts.length === 0 || (parts.length === 1 && parts[0].factor === 1)) {
    const column = view.column(key, loader);
    if (!column?.starts) return column;
  }
  const { patches } = view;
  const { columns: memo } = parts.some(({ slot }) => patches?.slots.has(slotName(slot)))
    ? view.derived
    : view.segment.derived;
  const cached = memo.get(`+${key}`);
  if (cached) return cached;
  const columns = parts.map(({ slot }) => view.column(slotName(slot), loader));
  if (!columns.every((column) => column !== undefined)) return undefined;
  const builder = new ColumnBuilder();
  for (let doc = 0; doc < view.size; doc++) {
    let length = 0;
    for (let i = 0; i < parts.length; i++) length += parts[i].factor * columns[i].number(doc);
    builder.add(doc, length);
  }
  const column = finish(builder.build(view.size));
  return memo.set(`+${key}`, column, column.bytes);
}

const columnTotals = new WeakMap<Column, number>();

/** A new process's first search waits for this, so the loop over documents calls nothing. */
function sumOf({ ordinals, values }: Column): number {
  const numbers = Float64Array.from([0, ...values], (value) => (typeof value === 'number' ? value : 0));
  let total = 0;
  for (let doc = 0; doc < ordinals.length; doc++) total += numbers[ordinals[doc] + 1];
  return total;
}

/** The sum of a column over live documents. A commit costs only a pass over the deleted ones. */
function liveTotal(view: SegmentView, column: Column): number {
  let total = columnTotals.get(column);
  if (total === undefined) {
    columnTotals.set(column, (total = sumOf(column.single('lowest'))));
  }
  for (const { edits } of view.layers) for (const doc of edits.deleted) total -= column.number(doc);
  return total;
}

export function totalOf(snapshot: Snapshot, name: string, loader: Loader): number {
  return snapshot.views.reduce((total, view) => {
    const column = view.column(name, loader);
    return column ? total + liveTotal(view, column) : total;
  }, 0);
}

/** Each slot is summed before it is weighted: sums of whole numbers are exact, so the cut into segments cannot show. */
export function averageLength(snapshot: Snapshot, parts: readonly LengthPart[], key: string, loader: Loader): number {
  const known = snapshot.averageLengths.get(key);
  if (known !== undefined) return known;
  const total = loader.whole(() =>
    parts.length === 0
      ? totalOf(snapshot, LENGTH_COLUMN, loader)
      : parts.reduce((sum, { slot, factor }) => sum + factor * totalOf(snapshot, slotName(slot), loader), 0),
  );
  if (total === undefined) return 0;
  const average = snapshot.documentCount > 0 ? total / snapshot.documentCount : 0;
  snapshot.averageLengths.set(key, average);
  return average;
}
