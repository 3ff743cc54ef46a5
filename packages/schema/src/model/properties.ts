import { isRecord } from 'xapling/core/internal';

/** Reads a property, inherited getters included, but not what every object inherits, such as `constructor`. */
export function getProperty(object: object, key: string): unknown {
  return key in Object.prototype && !Object.hasOwn(object, key) ? undefined : (object as Record<string, unknown>)[key];
}

/** Gives an object a property of its own, even where assignment would call a setter, as for `__proto__`. */
export function setProperty(object: object, key: string, value: unknown): void {
  if (key in object)
    Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
  else (object as Record<string, unknown>)[key] = value;
}

/** What lies at a dotted path: under that very key if there is one, and otherwise in nested objects. */
export function getPath(entity: object, path: string): unknown {
  if (!path.includes('.') || Object.hasOwn(entity, path)) return getProperty(entity, path);
  return path
    .split('.')
    .reduce<unknown>((value, key) => (isRecord(value) ? getProperty(value, key) : undefined), entity);
}

/** Every value at a dotted path, through any arrays on the way, without `null`. */
export function valuesAt(entity: object, path: string): unknown[] {
  let values: unknown[] = [entity];
  for (const key of Object.hasOwn(entity, path) ? [path] : path.split('.')) {
    values = values.flatMap((value) => (isRecord(value) ? getProperty(value, key) : undefined) ?? []);
  }
  return values.filter((value) => value != null);
}

/** Whether `path` is `outer` or lies within it. */
export function isWithin(path: string, outer: string): boolean {
  return path === outer || path.startsWith(`${outer}.`);
}
