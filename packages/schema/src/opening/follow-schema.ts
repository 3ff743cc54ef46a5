import { CompiledSchema } from '../model/compiled-schema.js';
import { SchemaMismatchError } from '../model/errors.js';
import { checkCompatible } from '../model/evolution.js';
import { normaliseSchema } from '../model/normalise.js';

/**
 * What a searcher that was opened with `declared` goes on with after a rebuild. Where a field is now indexed in another
 * way, it takes the stored definition. It throws `SchemaMismatchError` if its entities would not be what the model says.
 */
export function followSchema(index: string, stored: CompiledSchema, declared: CompiledSchema): CompiledSchema {
  try {
    checkCompatible(index, stored, declared);
    return declared;
  } catch (error) {
    if (!(error instanceof SchemaMismatchError) || stored.definition.id !== declared.definition.id) throw error;
    const changed = error.fields.map((name) => {
      const [was, now] = [declared.field(name), stored.fields.get(name)];
      if (!now || now.type !== was.type || now.codec?.holds !== was.codec?.holds || (was.stored && !now.stored))
        throw error;
      return [name, now.definition] as const;
    });
    const fields = { ...declared.definition.fields, ...Object.fromEntries(changed) };
    const scoped = Object.keys(fields).flatMap((name) => (stored.fields.get(name) ?? declared.field(name)).scope ?? []);
    return new CompiledSchema(normaliseSchema({ ...declared.definition, fields, scoped }), declared.details);
  }
}
