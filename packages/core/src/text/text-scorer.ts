import { hasBit, type Bitset } from '../codec/bitset.js';
import type { BoundFields } from './bound-fields.js';
import { FormCursor, POSITION_BITS, type WeightedForm } from './form-cursor.js';
import { IN_LEADING, IN_SHORT, SHORTEST } from './form-list.js';
import { CLOSENESS, NEARNESS, START, WHOLE } from './tuning.js';

const FARTHEST = CLOSENESS.length - 1;

function hasPlace({ places: { array, length } }: FormCursor, place: number): boolean {
  for (let i = 0; i < length && array[i] <= place; i++) if (array[i] === place) return true;
  return false;
}

/** The fewest positions from an occurrence of one form to one of the next, counting the reverse order as one more. */
function distance(first: FormCursor, second: FormCursor): number {
  const { array: a, length: aLength } = first.places;
  const { array: b, length: bLength } = second.places;
  let least = FARTHEST + 1;
  for (let i = 0, j = 0; i < aLength && j < bLength;) {
    if (a[i] === b[j] && second.isShared) return 1;
    const isInOrder = a[i] < b[j];
    const gap = isInOrder ? b[j] - a[i] - first.width + 1 : a[i] - b[j] - second.width + 2;
    if (gap < least && gap >= (isInOrder ? 1 : 2)) least = gap;
    if (isInOrder) i++;
    else j++;
  }
  return least;
}

/** Weighs the documents of one segment for typed words, in ascending order. */
export class TextScorer {
  /** For each typed word, its forms, the best first. */
  readonly words: readonly (readonly FormCursor[])[];
  /** The parts of the last weight: one for each word, then nearness, and then the field that the words begin or fill. */
  readonly parts: Float64Array;
  /** Whether the last of those parts was for a whole field. */
  fillsField = false;
  /** No other document has a field that begins with one of the words. If it is absent, any may have. */
  readonly beginners: Bitset | undefined;
  readonly #cursors: readonly FormCursor[];
  readonly #fields: BoundFields;
  readonly #segment: number;
  readonly #totalScale: number;
  /** The most positions that all the words can take. */
  readonly #width: number;

  constructor(
    words: readonly (readonly WeightedForm[])[],
    fields: BoundFields,
    segment: number,
    totalScale: number,
    beginners: Bitset | undefined,
  ) {
    this.beginners = beginners;
    this.words = words.map((forms) => forms.map((form) => new FormCursor(form)));
    this.parts = new Float64Array(words.length + 2);
    this.#cursors = this.words.flat();
    this.#fields = fields;
    this.#segment = segment;
    this.#totalScale = totalScale;
    this.#width = this.words.reduce((sum, forms) => sum + Math.max(0, ...forms.map(({ width }) => width)), 0);
  }

  /** No document of the segment weighs more; or, without `mayBegin`, none that is not among the `beginners`. */
  boundOfAll(mayBegin = true): number {
    for (const cursor of this.#cursors) cursor.showAll();
    return this.#bound(mayBegin);
  }

  /** No document weighs more that has a word in no short field. */
  boundOfLong(word: number): number {
    for (const cursor of this.#cursors) cursor.showAll();
    for (const cursor of this.words[word]) cursor.showLong();
    return this.#bound(true);
  }

  /** None of some documents of a block of 32 weighs more. They are the bits of `members`. */
  boundOfBlock(block: number, members: number): number {
    const cursors = this.#cursors;
    for (let i = 0; i < cursors.length; i++) cursors[i].showBlock(block);
    return this.#bound(this.beginners === undefined || (this.beginners[block] & members) !== 0);
  }

  /** Moves to a document, and gives a bound on its weight that reads no positions. */
  boundOf(doc: number): number {
    const cursors = this.#cursors;
    for (let i = 0; i < cursors.length; i++) cursors[i].showDocument(doc);
    return this.#bound(this.#mayBegin(doc));
  }

  /** The weight of the document that `boundOf` moved to. */
  weigh(doc: number): number {
    const { words, parts } = this;
    let weight = 0;
    let nearness = 0;
    for (let i = 0, previous = -1; i < words.length; i++) {
      const forms = words[i];
      let best = 0;
      let isThere = false;
      for (let j = 0; j < forms.length; j++) {
        const form = forms[j];
        if (form.at < 0) continue;
        isThere = true;
        best = Math.max(best, form.weight);
        form.loadPlaces();
      }
      weight += parts[i] = best;
      if (!isThere) continue;
      if (previous >= 0) nearness += this.#nearness(words[previous], forms);
      previous = i;
    }
    weight += parts[words.length] = NEARNESS * nearness;
    return weight + (parts[words.length + 1] = this.#mayBegin(doc) ? this.#placement(doc) : 0);
  }

  #mayBegin(doc: number): boolean {
    return this.beginners === undefined || hasBit(this.beginners, doc);
  }

  /** What `weigh` would give if every word stood as well as its marks allow. */
  #bound(mayBegin: boolean): number {
    const { words } = this;
    let weight = 0;
    let nearness = 0;
    let previous = 0;
    // The scales of the words that could begin the leading field or another short one, and that could fill them.
    let beginsLeading = 0;
    let beginsShort = 0;
    let fillsLeading = 0;
    let fillsShort = 0;
    let begun = IN_LEADING | IN_SHORT;
    let shortest = SHORTEST;
    for (let i = 0; i < words.length; i++) {
      const forms = words[i];
      let best = 0;
      let scale = 0;
      let placed = 0;
      let marks = 0;
      let filling = 0;
      for (let j = 0; j < forms.length; j++) {
        const form = forms[j];
        if (form.at < 0) continue;
        const own = form.weight;
        if (own > best) best = own;
        if (form.scale > scale) scale = form.scale;
        if (form.isPlaced && form.scale > placed) placed = form.scale;
        marks |= form.marks;
        if ((form.isWhole || form.isShared) && (form.marks & SHORTEST) <= this.#width) filling |= form.marks;
        if (i === 0 && (form.marks & SHORTEST) < shortest) shortest = form.marks & SHORTEST;
      }
      weight += best;
      if (placed > 0) {
        if (previous > 0) nearness += (previous + placed) / 2;
        previous = placed;
      }
      begun &= marks;
      if (begun & IN_LEADING) beginsLeading += scale;
      if (begun & IN_SHORT) beginsShort += scale;
      if (filling & IN_LEADING) fillsLeading += scale;
      if (filling & IN_SHORT) fillsShort += scale;
    }
    weight += NEARNESS * nearness;
    if (!mayBegin || (beginsShort === 0 && fillsShort === 0)) return weight;
    const second = this.#fields.secondProminence;
    const start = Math.max(beginsLeading * beginsLeading, second * beginsShort * beginsShort);
    const whole = Math.max(fillsLeading * fillsLeading, second * fillsShort * fillsShort);
    const begins = (START * (1 + (this.#width < shortest ? this.#width / shortest : 1))) / 2;
    return weight + Math.max(begins * start, WHOLE * whole) / this.#totalScale;
  }

  #nearness(first: readonly FormCursor[], second: readonly FormCursor[]): number {
    let best = 0;
    for (let i = 0; i < first.length; i++) {
      if (first[i].at < 0) continue;
      for (let j = 0; j < second.length; j++) {
        const scale = (first[i].scale + second[j].scale) / 2;
        if (second[j].at < 0 || scale <= best) continue;
        const gap = distance(first[i], second[j]);
        if (gap <= FARTHEST) best = Math.max(best, scale * CLOSENESS[gap]);
      }
    }
    return best;
  }

  /**
   * The best bonus of any short field: for starting with the first typed words, or for being some of the typed words in
   * their order and nothing else. It grows with the square of those words' share of the query.
   */
  #placement(doc: number): number {
    const { words } = this;
    const fields = this.#fields.all;
    let best = 0;
    for (let f = 0; f < fields.length; f++) {
      const { prominence, lengths } = fields[f];
      if (prominence === 0) continue;
      const length = lengths.columns[this.#segment]?.number(doc) ?? 0;
      const start = (f << POSITION_BITS) + 1;
      for (let first = 0; first < (length <= this.#width ? words.length : 1); first++) {
        let scale = 0;
        let isWhole = true;
        let next = start;
        let shared = -1;
        for (let i = first; i < words.length; i++) {
          const forms = words[i];
          let found: FormCursor | undefined;
          for (let j = 0; j < forms.length && !found; j++) {
            const form = forms[j];
            if (form.at < 0) continue;
            if (form.isShared && shared >= 0 && hasPlace(form, shared)) {
              found = form;
            } else if (hasPlace(form, next)) {
              found = form;
              shared = next;
              isWhole &&= form.isWhole;
              next += form.width;
            }
          }
          if (!found) break;
          scale += found.scale;
        }
        const covered = Math.min(1, (next - start) / length);
        const fills = isWhole && covered === 1;
        if (scale === 0 || (first > 0 && !fills)) continue;
        const bonus = (prominence * (fills ? WHOLE : (START * (1 + covered)) / 2) * scale * scale) / this.#totalScale;
        if (bonus <= best) continue;
        best = bonus;
        this.fillsField = fills;
      }
    }
    return best;
  }
}
