import { Document, type ElementScope, type ElementSlot, type Slot, type Value } from 'xapling/core';
import { addElementWords, elementLinks, elementScope, linkSlot } from 'xapling/core/internal';
import { fieldKey } from '../text/index.js';
import type { SchemaDefinition } from './definition.js';
import { SchemaError } from './errors.js';
import type { Field } from './field.js';
import type { LabelSink } from './field-kind.js';
import { isWithin } from './properties.js';

/** What was read of one entity's scoped properties. */
export interface ElementReading {
  /** How many elements each scope has, by its path. */
  readonly counts: Map<string, number>;
  /** At `field.index`, the field's encoded values in each element. */
  readonly values: (unknown[][] | undefined)[];
}

/** One of a field's slots, with the terms that stand for its values. */
function elementSlot(field: Field, slot: Slot): ElementSlot {
  if (slot === field.slot && field.hasTerms)
    return { slot, prefix: field.exactPrefix, isNumeric: field.type !== 'string' };
  return slot === field.facet?.slot && slot !== field.slot ? { slot, prefix: field.facet.prefix } : { slot };
}

/** A nested property whose objects, its elements, are kept apart, so that conditions can hold within one of them. */
export class ScopedProperty {
  readonly path: string;
  /** Holds each document's number of elements. */
  readonly countSlot: string;
  readonly fields: readonly Field[];
  /** What the engine needs to match within an element. */
  readonly elementScope: ElementScope;

  constructor(path: string, fields: readonly Field[]) {
    this.path = path;
    this.countSlot = `${fieldKey(path)}#n`;
    this.fields = fields.filter((field) => field.scope === path);
    this.elementScope = elementScope({
      countSlot: this.countSlot,
      slots: this.fields.flatMap((field) => field.slots.map((slot) => elementSlot(field, slot))),
      textPrefixes: this.fields.flatMap(({ text }) => (text ? [text.prefix, text.stemPrefix] : [])),
    });
  }

  /** Adds to a new document which element has which values and words. */
  write(document: Document, reading: ElementReading): void {
    this.label(document, this.fields, reading);
    for (const field of this.fields) {
      if (!field.text) continue;
      reading.values[field.index]?.forEach((values, element) => {
        const text = new Document();
        for (const kind of field.kinds) kind.analyse?.(text, field, values);
        addElementWords(document, element, text);
      });
    }
  }

  /** Writes which element has which values, for those of `fields` that lie in this scope. */
  label(sink: LabelSink, fields: readonly Field[], reading: ElementReading | undefined): void {
    const own = fields.filter((field) => field.scope === this.path);
    if (own.length === 0) return;
    const count = reading?.counts.get(this.path) ?? 0;
    sink.setValue(this.countSlot, count > 0 ? [count] : []);
    for (const field of own) {
      const bySlot = new Map<Slot, (readonly Value[])[]>(field.slots.map((slot) => [slot, []]));
      reading?.values[field.index]?.forEach((values, element) => {
        const setValue = (slot: Slot, written: readonly Value[]): unknown => (bySlot.get(slot)![element] = written);
        field.label({ addWords: () => undefined, setValue }, values);
      });
      for (const [slot, elements] of bySlot) sink.setValue(linkSlot(slot), elementLinks(slot, elements));
    }
  }
}

/** The scope that a field lies in, if any. */
export function scopeOf({ scoped }: SchemaDefinition, field: string): string | undefined {
  return scoped?.find((path) => field.startsWith(`${path}.`));
}

/** Checks a schema's `scoped`, and gives it in order without repeats. */
export function normaliseScopes({ name, id = 'id', fields, scoped = [] }: SchemaDefinition): string[] {
  const paths = [...new Set(scoped)].sort();
  for (const path of paths) {
    const refuse = (problem: string): never => {
      throw new SchemaError(`"${path}" of "${name}" cannot be scoped: ${problem}`);
    };
    if (!Object.keys(fields).some((field) => field.startsWith(`${path}.`))) {
      refuse(`no field lies within it. Declare its fields by their dotted paths, such as "${path}.colour".`);
    }
    if (isWithin(id, path)) refuse('it holds the id.');
    const outer = paths.find((other) => path.startsWith(`${other}.`));
    if (outer) refuse(`it lies within "${outer}", which is scoped too. Keep one of them.`);
  }
  return paths;
}
