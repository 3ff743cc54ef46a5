import { IntList } from '../codec/int-list.js';
import type { TextForm } from '../query/text-node.js';
import { SHORTEST, strengthOf, type FormList } from './form-list.js';
import type { FormPlaces } from './form-places.js';

/** A place is a field's index above this many bits of position, so no place is near one of another field. */
export const POSITION_BITS = 17;

/** A form in one segment, with what it is worth. */
export interface WeightedForm {
  readonly form: TextForm;
  readonly list: FormList;
  /** By field. */
  readonly places: readonly FormPlaces[];
  /** Its word's scale times its quality. */
  readonly scale: number;
  /** What any document with it earns, whatever its strength. */
  readonly offset: number;
}

/** Moves forward through a form's list, and shows either one posting or the best of several. */
export class FormCursor {
  readonly list: FormList;
  readonly scale: number;
  readonly offset: number;
  readonly width: number;
  readonly isShared: boolean;
  /** Whether it matches whole words, and so can make up a whole field. */
  readonly isWhole: boolean;
  /** Whether it has any places, and so can be near another form. */
  readonly isPlaced: boolean;
  /** The index of the posting that is shown, or -1 if there is none. Of several, it only tells whether there are any. */
  at = -1;
  /** The posting's entries in the list's `values` and `marks`. */
  value = 0;
  marks = 0;
  /** After `loadPlaces`, the places of the posting, ascending. */
  readonly places = new IntList();
  readonly #stored: readonly FormPlaces[];
  #passed = 0;

  constructor({ form, list, places, scale, offset }: WeightedForm) {
    this.list = list;
    this.#stored = places;
    this.scale = scale;
    this.offset = offset;
    this.width = form.inner ? 1 : (form.width ?? 1 + (form.before?.length ?? 0));
    this.isPlaced = places.some(({ counts }) => counts.length > 0);
    this.isShared = form.shared === true;
    this.isWhole = form.match === 'word' && !form.inner;
  }

  /** What the form earns in what is shown. */
  get weight(): number {
    return this.scale * strengthOf(this.value) + this.offset;
  }

  showDocument(doc: number): void {
    const { list } = this;
    let at: number;
    if (list.bits !== undefined) at = list.indexOf(doc);
    else if (list.docs[(at = this.#passed = list.seek(this.#passed, doc))] !== doc) at = -1;
    this.at = at;
    if (at < 0) return;
    this.value = list.values[at];
    this.marks = list.marks[at];
  }

  /** Shows the best of 32 documents. */
  showBlock(block: number): void {
    const { list } = this;
    const { dense } = list;
    if (dense !== undefined) {
      this.at = dense.bits[block] === 0 ? -1 : 0;
      this.value = dense.values[block];
      this.marks = dense.marks[block];
      return;
    }
    if (list.bits !== undefined) {
      this.showAll();
      if (list.bits[block] === 0) this.at = -1;
      return;
    }
    const { docs, values, marks } = list;
    let at = (this.#passed = list.seek(this.#passed, block << 5));
    this.at = docs[at] >>> 5 === block ? 0 : -1;
    if (this.at < 0) return;
    this.value = values[at];
    this.marks = marks[at];
    if (docs[++at] >>> 5 === block) this.showAll();
  }

  /** Shows the best of the whole list. */
  showAll(): void {
    this.at = 0;
    this.value = this.list.bestValue;
    this.marks = this.list.bestMarks;
  }

  /** Shows the best of the postings that are in no short field. */
  showLong(): void {
    this.at = 0;
    this.value = this.list.bestLongValue;
    this.marks = SHORTEST;
  }

  loadPlaces(): void {
    const { at, places } = this;
    const stored = this.#stored;
    places.length = 0;
    for (let field = 0; field < stored.length; field++) {
      const { counts, positions } = stored[field];
      if (counts.length === 0 || counts[at] === 0) continue;
      const start = stored[field].startOf(at);
      for (let i = 0; i < counts[at]; i++) places.push((field << POSITION_BITS) | positions[start + i]);
    }
  }
}
