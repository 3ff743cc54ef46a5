import type { CompiledSchema } from './compiled-schema.js';

/** The type that a model gives its id, if it gives one. */
export function idTypeOf({ fields, definition, details }: CompiledSchema): 'number' | 'string' | undefined {
  const field = fields.get(definition.id);
  if (field && !field.holdsJson) return field.type === 'number' ? 'number' : 'string';
  if (!details) return undefined;
  if (details.hasNumericId) return 'number';
  const hint: unknown = Reflect.getMetadata('design:type', details.classes.get('')!.prototype as object, definition.id);
  return hint === String ? 'string' : undefined;
}
