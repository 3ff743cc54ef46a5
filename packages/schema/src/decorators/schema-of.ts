import { CompiledSchema } from '../model/compiled-schema.js';
import { normaliseSchema } from '../model/normalise.js';
import type { Model, Schema } from '../model/types.js';
import { compileClass } from './class-schema.js';

const compiledClasses = new WeakMap<object, CompiledSchema>();

/** Compiles a decorated class or a definition. Definitions are plain data that may change, so only classes are kept. */
export function compileModel(model: Model<object>): CompiledSchema {
  if (typeof model !== 'function') return new CompiledSchema(normaliseSchema(model));
  let schema = compiledClasses.get(model);
  if (!schema) compiledClasses.set(model, (schema = compileClass(model)));
  return schema;
}

/** A model's schema as plain JSON, in the form that `defineSchema` and the command line read. */
export function schemaOf<T extends object>(model: Model<T>): Schema<T> {
  return structuredClone(compileModel(model).definition) as Schema<T>;
}
