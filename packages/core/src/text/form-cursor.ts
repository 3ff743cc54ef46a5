import { IntList } from '../codec/int-list.js';
import type { TextForm } from '../query/text-node.js';
import { SHORTEST, strengthOf, type FormList } from './form-list.js';
import { LAST_POSITION, MOST_PLACES, type FieldPlaces } from './form-places.js';

/** A place is a field's index above this many bits of position, so no place is near one of another field. */
export const POSITION_BITS = 17;

/** A form in one segment, with what it is worth. */
export interface WeightedForm {
  readonly form: TextForm;
  readonly list: FormList;
  /** By field. */
  readonly places: readonly FieldPlaces[];
  /** Its word's scale times its quality. */
  readonly scale: number;
  /** What any document with it earns, whatever its strength. */
  readonly offset: number;
}

const unpacked = new IntList();

function addPacked(
  { postings, positions }: NonNullable<FieldPlaces['packed']>,
  doc: number,
  field: number,
  places: IntList,
): void {
  const posting = postings.indexOf(doc);
  if (posting < 0) return;
  const count = positions.count(posting);
  const own = unpacked.reserve(count);
  positions.read(posting, own);
  for (let i = 0; i < count && i < MOST_PLACES && own[i] <= LAST_POSITION; i++)
    places.push((field << POSITION_BITS) | own[i]);
}

/** Adds a place to those from `first` on, and keeps them ascending. */
function insert(places: IntList, first: number, place: number): void {
  places.push(place);
  const { array } = places;
  let at = places.length - 1;
  for (; at > first && array[at - 1] > place; at--) array[at] = array[at - 1];
  array[at] = place;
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
  readonly #stored: readonly FieldPlaces[];
  #doc = -1;
  #passed = 0;

  constructor({ form, list, places, scale, offset }: WeightedForm) {
    this.list = list;
    this.#stored = places;
    this.scale = scale;
    this.offset = offset;
    this.width = form.inner ? 1 : (form.width ?? 1 + (form.before?.length ?? 0));
    this.isPlaced = places.some(({ merged, packed }) => packed !== undefined || merged.counts.length > 0);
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
    this.#doc = doc;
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
    const at = (this.#passed = list.seek(this.#passed, block << 5));
    this.at = docs[at] >>> 5 === block ? 0 : -1;
    if (this.at < 0) return;
    this.value = values[at];
    this.marks = marks[at];
    if (docs[at + 1] >>> 5 === block) this.showAll();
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
      const { merged, packed } = stored[field];
      const first = places.length;
      if (packed !== undefined) addPacked(packed, this.#doc, field, places);
      const { counts, positions } = merged;
      if (counts.length === 0 || counts[at] === 0) continue;
      const start = merged.startOf(at);
      for (let i = 0; i < counts[at]; i++) insert(places, first, (field << POSITION_BITS) | positions[start + i]);
      if (places.length > first + MOST_PLACES) places.length = first + MOST_PLACES;
    }
  }
}
