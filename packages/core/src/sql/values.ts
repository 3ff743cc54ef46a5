const ROWS_PER_STATEMENT = 128;

/** Whole numbers come from PostgreSQL as strings, and from SQLite perhaps as bigints. */
export type SqlInteger = number | string | bigint;

/** On MySQL our text is stored as bytes, so that no character set or collation can change or confuse it. */
export type SqlText = string | Uint8Array;

/** The text of one of our columns, however the database gives it. */
export function textOf(value: SqlText): string {
  return typeof value === 'string' ? value : Buffer.from(value.buffer, value.byteOffset, value.length).toString();
}

/** JSON with every character outside ASCII escaped, which a database of any encoding can hold. */
export function asciiJson(value: unknown): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(/[\u0080-\uffff]/g, escaped);
}

/** Cuts a list into pieces that one statement can take. */
export function chunks<T>(items: readonly T[], size = ROWS_PER_STATEMENT): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size));
}
