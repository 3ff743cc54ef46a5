/** Whether a value is a JSON object. */
export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

/** What an entity has at a dotted path. Through an array, that is a list of what its items have. */
export function valueAt(owner: unknown, path: string): unknown {
  if (Array.isArray(owner)) return owner.flatMap((item) => valueAt(item, path) ?? []);
  if (!isObject(owner)) return undefined;
  if (Object.hasOwn(owner, path)) return owner[path] ?? undefined;
  const dot = path.indexOf('.');
  return dot < 0 ? undefined : valueAt(valueAt(owner, path.slice(0, dot)), path.slice(dot + 1));
}
