import type { Snapshot } from '../database/snapshot.js';
import type { SearchedField } from '../query/text-node.js';
import type { Loader } from '../store/loader.js';
import { FieldLengths } from './field-lengths.js';
import { LATER_FIELD, SHORT_FIELD_WORDS } from './tuning.js';

/** A searched field at one revision. */
export interface BoundField extends SearchedField {
  readonly index: number;
  readonly lengths: FieldLengths;
  /** Whether it is like a title or a name, so that to match all of it, or its start, means something. */
  readonly isShort: boolean;
  /** What such a match is worth here: 1 in the leading field, less in other short ones, and 0 in the rest. */
  readonly prominence: number;
}

/** The fields of a text query at one revision. The leading one is the heaviest, and among equals the first short one. */
export class BoundFields {
  readonly all: readonly BoundField[];
  /** The highest prominence after the leading field's. */
  readonly secondProminence: number;
  /** Names all that a form's list depends on, apart from the form. */
  readonly key: string;

  constructor(fields: readonly SearchedField[], snapshot: Snapshot, loader: Loader) {
    const lengths = fields.map(({ lengthSlot }) => new FieldLengths(snapshot, lengthSlot, loader));
    const isShort = lengths.map(({ average }) => average > 0 && average <= SHORT_FIELD_WORDS);
    const isUsed = (i: number): number => Number(lengths[i].average > 0);
    const [leading] = [...fields.keys()].sort(
      (a, b) => isUsed(b) - isUsed(a) || fields[b].weight - fields[a].weight || Number(isShort[b]) - Number(isShort[a]),
    );
    this.all = fields.map((field, index) => {
      const prominence =
        index === leading ? 1 : isShort[index] ? (LATER_FIELD * field.weight) / fields[leading].weight : 0;
      return { ...field, index, lengths: lengths[index], isShort: prominence > 0, prominence };
    });
    this.secondProminence = Math.max(
      0,
      ...this.all.map(({ index, prominence }) => (index === leading ? 0 : prominence)),
    );
    this.key = JSON.stringify([fields, lengths.map(({ average }) => average)]);
  }
}
