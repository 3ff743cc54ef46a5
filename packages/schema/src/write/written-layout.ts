import type { IndexLayout } from 'xapling/core/internal';
import type { CompiledSchema } from '../model/compiled-schema.js';
import { layoutOf } from '../opening/layout.js';

/** Holds a table sync's digest of the values that are not in a document's data. No field's slot starts with `~`. */
export const DIGEST_SLOT = '~row';

const layouts = new WeakMap<CompiledSchema, IndexLayout>();

/** `layoutOf`, with what only writers need. */
export function writtenLayoutOf(schema: CompiledSchema): IndexLayout {
  let layout = layouts.get(schema);
  if (!layout) {
    const read = layoutOf(schema);
    layout = { ...read, slots: [...read.slots, { slot: DIGEST_SLOT, holds: 'numbers', collapses: false }] };
    layouts.set(schema, layout);
  }
  return layout;
}
