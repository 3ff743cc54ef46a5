// Elements are the parts of a document that a query can be held within, such as a product's variants. This folder
// says how they are stored, in ordinary slots and terms, and turns those into columns and sets of elements.
import type { Document } from '../document/document.js';
import { slotValues, type Slot, type Value } from '../document/value.js';

/** The most elements that one document may have in one scope. */
export const MAX_ELEMENTS = 10_000;

/** A link is an element's number times this, plus the index of one of its values among the document's. */
export const LINK_STRIDE = 2 ** 24;

/** An element's word has this times the element's number, plus its place in the element, as its position. */
export const POSITION_STRIDE = 2 ** 17;

/** Starts the terms that say in which elements a word is. */
export const ELEMENT_TERM = '=';

/** The slot that says which element has which of the values in `slot`. */
export function linkSlot(slot: Slot): string {
  return `${slot}#e`;
}

/** What `linkSlot(slot)` holds for a document whose elements have these values, and whose `slot` has them all. */
export function elementLinks(slot: Slot, elements: readonly (readonly Value[] | undefined)[]): number[] {
  const all = slotValues(
    slot,
    elements.flatMap((values) => values ?? []),
  );
  const indexes = new Map(all.map((value, index) => [value, index]));
  return elements.flatMap((values, element) => values?.map((one) => element * LINK_STRIDE + indexes.get(one)!) ?? []);
}

/** Records that an element has the words of `text`, which is a document of that element's text alone. */
export function addElementWords(document: Document, element: number, text: Document): void {
  const words: string[] = [];
  const positions: number[] = [];
  for (const { term, positions: own } of text.termList()) {
    for (const position of own.length > 0 ? own : [0]) {
      words.push(term);
      positions.push(element * POSITION_STRIDE + Math.min(position, POSITION_STRIDE - 1));
    }
  }
  document.addWords({ prefix: ELEMENT_TERM, words, positions, wdf: 0 });
}
