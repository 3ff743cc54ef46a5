import type { Field } from './field.js';
import type { EntityClass } from './types.js';

/** One property of an entity, or the entity itself: a tree of the paths that a schema declares. */
export interface ShapeNode {
  readonly key: string;
  readonly path: string;
  readonly children: ShapeNode[];
  field: Field | undefined;
  isId: boolean;
  /** Whether it, or anything in it, is stored. The id is not, since the engine has it. */
  stored: boolean;
  /** What an object here is made an instance of. */
  readonly prototype: object | undefined;
  /** The getter, if its class works the property out from others. */
  readonly getter: (() => unknown) | undefined;
}

function getterOf(prototype: object | null | undefined, key: string): (() => unknown) | undefined {
  if (!prototype) return undefined;
  const descriptor = Object.getOwnPropertyDescriptor(prototype, key);
  if (!descriptor) return getterOf(Object.getPrototypeOf(prototype) as object | null, key);
  return descriptor.set ? undefined : descriptor.get;
}

/** Arranges fields by their dotted paths. */
export function buildShape(id: string, fields: Iterable<Field>, classes?: ReadonlyMap<string, EntityClass>): ShapeNode {
  const create = (key: string, path: string, parent?: ShapeNode): ShapeNode => {
    const prototype = classes?.get(path)?.prototype as object | undefined;
    return {
      key,
      path,
      children: [],
      field: undefined,
      isId: false,
      stored: false,
      prototype,
      getter: getterOf(parent?.prototype, key),
    };
  };
  const root = create('', '');
  const place = (keys: string[], field: Field | undefined): void => {
    const isId = keys.join('.') === id;
    const stored = !isId && field?.stored === true;
    let node = root;
    for (const [depth, key] of keys.entries()) {
      node.stored ||= stored;
      let child = node.children.find((other) => other.key === key);
      if (!child) node.children.push((child = create(key, keys.slice(0, depth + 1).join('.'), node)));
      node = child;
    }
    node.stored ||= stored;
    node.field = field;
    node.isId = isId;
  };
  const keysOf = (path: string): string[] => (path.split('.').includes('') ? [path] : path.split('.'));
  place(keysOf(id), undefined);
  for (const field of fields) {
    place(keysOf(field.name), field);
    // Rows from a spreadsheet or a SQL join have the dot in the key itself.
    if (field.name.includes('.') && field.name !== id) place([field.name], field);
  }
  return root;
}
