import { flag, list, record, text, word } from '../argument.js';
import { checkSlot, type Slot } from '../document/value.js';
import { checkArea, type Area } from '../geo/area.js';

/** Documents with a place, as `encodePlace` gives it, in an area. */
export interface WithinNode {
  readonly kind: 'within';
  readonly slot: Slot;
  readonly area: Area;
}

/** A slot whose values belong to elements. */
export interface ElementSlot {
  readonly slot: Slot;
  /** Starts the terms that stand for the same values, if there are any. */
  readonly prefix?: string;
  /** Whether those terms end with a number. */
  readonly isNumeric?: boolean;
}

/** What belongs to the elements of one nested property. All else belongs to the document, and so to each of them. */
export interface ElementScope {
  /** Holds each document's number of elements. */
  readonly countSlot: Slot;
  readonly slots: readonly ElementSlot[];
  /** The prefixes of the elements' words and stems. */
  readonly textPrefixes: readonly string[];
}

/** Checks and freezes a node. */
export function withinNode(slot: Slot, area: Area): WithinNode {
  return { kind: 'within', slot: checkSlot(slot), area: checkArea(area) };
}

/** Scopes that were checked and frozen here, and need not be copied again. */
const sound = new WeakSet<ElementScope>();

function elementSlot(given: ElementSlot): ElementSlot {
  const { slot, prefix, isNumeric } = record('A slot of elements', given);
  return Object.freeze({
    slot: checkSlot(slot),
    ...(prefix !== undefined && { prefix: word('prefix', prefix) }),
    ...(isNumeric !== undefined && { isNumeric: flag('isNumeric', isNumeric) }),
  });
}

/** A frozen copy of a scope. */
export function elementScope(given: ElementScope): ElementScope {
  if (sound.has(given)) return given;
  const scope = Object.freeze({
    countSlot: checkSlot(record('A scope', given).countSlot),
    slots: list('slots', given.slots, elementSlot),
    textPrefixes: list('textPrefixes', given.textPrefixes, (prefix) => text('A prefix', prefix)),
  });
  sound.add(scope);
  return scope;
}

/** An area in a query's description. */
export function describeArea(area: Area): string {
  if ('polygon' in area) return `POLYGON(${area.polygon.map(({ lat, lon }) => `${lat} ${lon}`).join(', ')})`;
  if ('box' in area) return `BOX(${area.box.south} ${area.box.west}, ${area.box.north} ${area.box.east})`;
  return `CIRCLE(${area.lat} ${area.lon}, ${area.minRadius === undefined ? '' : `${area.minRadius}..`}${area.radius ?? ''})`;
}
