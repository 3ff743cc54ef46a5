import type { IndexLayout, SlotLayout, TermsLayout } from 'xapling/core/internal';
import type { CompiledSchema } from '../model/compiled-schema.js';
import type { Field } from '../model/field.js';

const layouts = new WeakMap<CompiledSchema, IndexLayout>();

function termsOf(field: Field): TermsLayout[] {
  const terms: TermsLayout[] = [];
  field.label({ addWords: ({ prefix }) => terms.push({ prefix, holds: 'labels' }), setValue: () => undefined }, []);
  const { text } = field;
  if (text) terms.push({ prefix: text.prefix, holds: 'words' });
  if (text?.stemmer) terms.push({ prefix: text.stemPrefix, holds: 'stems' });
  if (text?.partPrefix) terms.push({ prefix: text.partPrefix, holds: 'pieces' });
  return terms;
}

function slotsOf({ slots, slot: own, geo, type, collapse, text }: Field): SlotLayout[] {
  const holds = geo ? 'places' : type === 'string' ? 'strings' : 'numbers';
  return [
    ...slots.map((slot): SlotLayout => ({ slot: String(slot), holds, collapses: collapse && slot === own })),
    ...(text ? [counting(text.lengthSlot)] : []),
  ];
}

function counting(slot: string): SlotLayout {
  return { slot, holds: 'numbers', collapses: false };
}

/** The terms and slots that a schema's documents have. One schema always gives the same object. */
export function layoutOf(schema: CompiledSchema): IndexLayout {
  let layout = layouts.get(schema);
  if (layout) return layout;
  const scopes = [...schema.scopes.values()];
  layout = {
    terms: schema.fieldList.flatMap(termsOf),
    slots: [...schema.fieldList.flatMap(slotsOf), ...scopes.map(({ countSlot }) => counting(countSlot))],
    scopes: scopes.map(({ elementScope }) => elementScope),
  };
  layouts.set(schema, layout);
  return layout;
}
