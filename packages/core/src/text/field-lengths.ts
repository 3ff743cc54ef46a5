import type { Snapshot } from '../database/snapshot.js';
import { slotName, type Slot } from '../document/value.js';
import type { Column, Ordinals } from '../segment/column.js';
import type { Loader } from '../store/loader.js';

/**
 * An average is rounded to one of this many steps for each doubling. Lists that were weighted by it then stay valid
 * from commit to commit, and a weight still depends on the live documents alone.
 */
const STEPS = 8;

/**
 * A document without the field counts as a length of 0, as in BM25F, but such documents can at most halve the average.
 * Otherwise every value of a rare field would seem very long, and a match there would weigh next to nothing.
 */
const MOST_DILUTION = 2;

interface Totals {
  words: number;
  documents: number;
}

const totalsOf = new WeakMap<Column, Totals>();

function columnTotals(column: Column): Totals {
  let totals = totalsOf.get(column);
  if (totals) return totals;
  totalsOf.set(column, (totals = { words: 0, documents: 0 }));
  for (let doc = 0; doc < column.size; doc++) {
    const length = column.number(doc);
    totals.words += length;
    if (length > 0) totals.documents++;
  }
  return totals;
}

/** The lengths of one field, in all segments. */
export class FieldLengths {
  /** Each is missing only in a run that the loader throws away. */
  readonly columns: readonly (Column | undefined)[];
  /** Among the live documents, rounded. It is 0 if none has the field. */
  readonly average: number;
  /** Its key in `Snapshot.averageLengths`, which holds the average before it is rounded. */
  readonly measure: string;

  constructor(snapshot: Snapshot, slot: Slot, loader: Loader) {
    const name = slotName(slot);
    this.columns = snapshot.views.map((view) => view.column(name, loader));
    this.measure = `\0field${name}`;
    const exact = snapshot.averageLengths.get(this.measure) ?? this.#average(snapshot);
    if (!this.columns.includes(undefined)) snapshot.averageLengths.set(this.measure, exact);
    this.average = exact > 0 ? 2 ** (Math.round(STEPS * Math.log2(exact)) / STEPS) : 0;
  }

  /** Each document's ordinal among a segment's lengths, or -1, and the length for each ordinal plus 1. */
  table(segment: number): { readonly ordinals: Ordinals; readonly lengths: readonly number[] } {
    const column = this.columns[segment] as Column;
    const ordinals = column.starts
      ? Int32Array.from({ length: column.size }, (_, doc) => column.lowestOrdinal(doc))
      : column.ordinals;
    return { ordinals, lengths: [0, ...column.values.map((value) => (typeof value === 'number' ? value : 0))] };
  }

  #average({ views, documentCount }: Snapshot): number {
    let words = 0;
    let documents = 0;
    this.columns.forEach((column, segment) => {
      if (!column) return;
      const totals = columnTotals(column);
      words += totals.words;
      documents += totals.documents;
      for (const { edits } of views[segment].layers) {
        for (const doc of edits.deleted) {
          const length = column.number(doc);
          words -= length;
          if (length > 0) documents--;
        }
      }
    });
    return documents > 0 ? words / Math.min(documentCount, MOST_DILUTION * documents) : 0;
  }
}
