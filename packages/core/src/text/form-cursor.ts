import type { TextForm } from '../query/text-node.js';
import type { FormList } from './form-list.js';
import type { FormPlaces } from './form-places.js';

/** A form in one segment, with what it is worth. */
export interface WeightedForm {
  readonly form: TextForm;
  readonly list: FormList;
  /** Its places in the short fields, and then in the others. */
  readonly places: readonly [FormPlaces, FormPlaces];
  /** Its word's scale times its quality. */
  readonly scale: number;
  /** What any document with it earns, whatever its strength. */
  readonly offset: number;
}

/** Moves forward through a form's list, and shows either one posting or the best of those of 32 documents. */
export class FormCursor {
  readonly list: FormList;
  readonly places: readonly [FormPlaces, FormPlaces];
  readonly scale: number;
  readonly offset: number;
  readonly width: number;
  readonly isShared: boolean;
  /** Whether it matches whole words, and so can make up a whole field. */
  readonly isWhole: boolean;
  /** The index of the posting that is shown, or -1 if there is none. Of a block, it only tells whether it has any. */
  at = -1;
  strength = 0;
  marks = 0;
  #passed = 0;

  constructor({ form, list, places, scale, offset }: WeightedForm) {
    this.list = list;
    this.places = places;
    this.scale = scale;
    this.offset = offset;
    this.width = form.inner ? 1 : (form.width ?? 1 + (form.before?.length ?? 0));
    this.isShared = form.shared === true;
    this.isWhole = form.match === 'word' && !form.inner;
  }

  showDocument(doc: number): void {
    const { list } = this;
    let at: number;
    if (list.dense !== undefined) at = list.indexOf(doc);
    else if (list.docs[(at = this.#passed = list.seek(this.#passed, doc))] !== doc) at = -1;
    this.at = at;
    if (at < 0) return;
    this.strength = list.strengths[at];
    this.marks = list.marks[at];
  }

  showBlock(block: number): void {
    const { list } = this;
    const { dense } = list;
    if (dense === undefined) {
      this.showAll();
      if (list.docs[(this.#passed = list.seek(this.#passed, block << 5))] >>> 5 !== block) this.at = -1;
      return;
    }
    this.at = dense.bits[block] === 0 ? -1 : 0;
    this.strength = dense.strengths[block];
    this.marks = dense.marks[block];
  }

  /** Shows the best of the whole list. */
  showAll(): void {
    this.at = 0;
    this.strength = this.list.strongest;
    this.marks = this.list.bestMarks;
  }
}
