// The script of the page uses this too, so this file imports nothing.

/** Every value at a dotted path, through any arrays on the way. */
export function valuesAt(record: unknown, path: string): unknown[] {
  const step = (value: unknown, key: string): unknown =>
    typeof value === 'object' && value !== null && Object.hasOwn(value, key) ? (value as never)[key] : undefined;
  const keys = step(record, path) === undefined ? path.split('.') : [path];
  return keys
    .reduce<unknown[]>((values, key) => values.flatMap((value) => step(value, key)), [record])
    .filter((value) => value != null && value !== '');
}

/** The address, if a value is one that the page may link to or load: only http and https are. */
export function webAddress(value: unknown): string | undefined {
  const text = typeof value === 'string' ? value.trim() : '';
  return /^https?:\/\/\S/i.test(text) && URL.canParse(text) ? new URL(text).href : undefined;
}
