import { CompiledSchema } from '../model/compiled-schema.js';
import type { FieldDefinition, FieldType } from '../model/definition.js';
import { SchemaError } from '../model/errors.js';
import { normaliseSchema } from '../model/normalise.js';
import type { EntityClass } from '../model/types.js';
import { inheritedDeclarations, type Declaration } from './declarations.js';

const DESIGN_TYPES = new Map<unknown, FieldType>([
  [Number, 'number'],
  [Date, 'date'],
  [Boolean, 'boolean'],
]);

/** Joins what the decorators of one property in one class say. */
function combine(place: string, declarations: readonly Declaration[]): FieldDefinition {
  const combined: Record<string, unknown> = {};
  for (const { definition } of declarations) {
    for (const [key, value] of Object.entries(definition)) {
      if (value === undefined) continue;
      const [before, after] = [combined[key] ?? value, value].map((setting) => JSON.stringify(setting));
      if (before.replace('[]', '') !== after.replace('[]', '')) {
        throw new SchemaError(`${place} states ${key} twice, as ${before} and as ${after}. Keep one.`);
      }
      combined[key] = value;
    }
  }
  return combined;
}

/** Collects the fields of a class and of those nested in it. */
class ClassReader {
  readonly fields = new Map<string, FieldDefinition>();
  readonly classes = new Map<string, EntityClass>();
  readonly scoped: string[] = [];
  id: string | undefined;
  hasNumericId = false;

  /** `outer` are the classes that this one is nested in. */
  read(entityClass: EntityClass, path: string, outer: readonly EntityClass[]): void {
    if (outer.includes(entityClass)) {
      throw new SchemaError(
        `${entityClass.name} is nested in itself at "${path}". List the paths in @Searchable's fields.`,
      );
    }
    this.classes.set(path, entityClass);
    const prefix = path && `${path}.`;
    const own = new Map<string, FieldDefinition>();
    const nested = new Map<string, () => EntityClass>();
    for (const { properties, fields = {}, scoped = [] } of inheritedDeclarations(entityClass)) {
      const ids = [...properties].filter(([, list]) => list.some(({ isId }) => isId)).map(([key]) => key);
      if (ids.length > 1) throw new SchemaError(`${entityClass.name} has @Id on ${ids.join(' and ')}. Keep one.`);
      if (path === '') this.id = ids[0] ?? this.id;
      for (const [key, declarations] of properties) {
        // A subclass adds to the actions that it inherits, and its options win.
        own.set(key, { ...own.get(key), ...combine(`${entityClass.name}.${key}`, declarations) });
        for (const declaration of declarations) if (declaration.nested) nested.set(key, declaration.nested);
        if (declarations.some(({ isScoped }) => isScoped)) this.scoped.push(prefix + key);
      }
      this.scoped.push(...scoped.map((key) => prefix + key));
      for (const [key, definition] of Object.entries(fields)) own.set(key, { ...own.get(key), ...definition });
    }
    for (const [key, definition] of own) {
      const hint = DESIGN_TYPES.get(Reflect.getMetadata('design:type', entityClass.prototype as object, key));
      const isId = path === '' && key === (this.id ?? 'id');
      if (isId) this.hasNumericId = hint === 'number';
      // A field that is only stored takes no hint, so that it is the same under every compiler.
      const isIndexed = Object.keys(definition).some((name) => name !== 'STORE_CONTENT' && name === name.toUpperCase());
      const inner = nested.get(key);
      if (Object.keys(definition).length > 0 || !(isId || inner)) {
        this.fields.set(prefix + key, isIndexed && hint ? { type: hint, ...definition } : definition);
      }
      if (inner) this.read(inner(), prefix + key, [...outer, entityClass]);
    }
  }
}

/** The schema that a class's decorators describe. */
export function compileClass(entityClass: EntityClass): CompiledSchema {
  const name = inheritedDeclarations(entityClass).findLast((own) => own.name !== undefined)?.name;
  if (name === undefined) {
    throw new SchemaError(`The class ${entityClass.name} is not a model. Decorate it with @Searchable('name').`);
  }
  const reader = new ClassReader();
  reader.read(entityClass, '', []);
  const definition = normaliseSchema({
    name,
    id: reader.id,
    fields: Object.fromEntries(reader.fields),
    scoped: reader.scoped,
  });
  return new CompiledSchema(definition, { classes: reader.classes, hasNumericId: reader.hasNumericId });
}
