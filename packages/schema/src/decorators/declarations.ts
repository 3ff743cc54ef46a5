import 'reflect-metadata';
import type { FieldDefinition } from '../model/definition.js';
import { SchemaError } from '../model/errors.js';
import type { EntityClass } from '../model/types.js';

/** What one decorator says about one property. */
export interface Declaration {
  readonly definition: FieldDefinition;
  readonly isId?: boolean;
  readonly nested?: () => EntityClass;
  readonly isScoped?: boolean;
}

/** What the decorators of one class say, without those of its ancestors. */
export interface ClassDeclarations {
  name?: string;
  fields?: Readonly<Record<string, FieldDefinition>>;
  scoped?: readonly string[];
  readonly properties: Map<string, Declaration[]>;
}

// Compilers give standard decorators a place for metadata only if this symbol exists, and Node 20 lacks it.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

/** By class for legacy decorators. Standard field decorators cannot see their class, only its metadata object. */
const declarations = new WeakMap<object, ClassDeclarations>();

/** The declarations kept under a class or a metadata object, to be added to. */
export function declarationsOf(owner: object): ClassDeclarations {
  let own = declarations.get(owner);
  if (!own) declarations.set(owner, (own = { properties: new Map() }));
  return own;
}

/** Records a declaration from the arguments of a property decorator of either style. */
export function declare(target: unknown, keyOrContext: unknown, declaration: Declaration): void {
  const context = typeof keyOrContext === 'object' ? (keyOrContext as ClassFieldDecoratorContext) : undefined;
  const key = context ? context.name : keyOrContext;
  if (typeof key !== 'string' || (context ? context.static || context.private : typeof target === 'function')) {
    throw new SchemaError(`${String(key)} cannot be a field: it is static, #private or named by a symbol.`);
  }
  const owner = context ? context.metadata : (target as object).constructor;
  if (!owner) throw new SchemaError(`The compiler gave ${key} no decorator metadata. Use TypeScript 5.2 or later.`);
  const { properties } = declarationsOf(owner);
  properties.set(key, [...(properties.get(key) ?? []), declaration]);
}

/** The declarations of a class and its ancestors, the oldest ancestor's first. */
export function inheritedDeclarations(entityClass: EntityClass): ClassDeclarations[] {
  const found: ClassDeclarations[] = [];
  for (let at: unknown = entityClass; typeof at === 'function'; at = Object.getPrototypeOf(at)) {
    const metadata = Object.getOwnPropertyDescriptor(at, METADATA)?.value as object | undefined;
    for (const own of [declarations.get(at), metadata && declarations.get(metadata)]) if (own) found.unshift(own);
  }
  return found;
}
