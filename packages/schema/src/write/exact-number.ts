/** A decimal number of a library such as decimal.js, which Prisma uses. It is known by its shape. */
interface DecimalLike {
  toFixed(): string;
}

const DECIMAL = /^[+-]?(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i;

/** The digits and the exponent of a decimal, written in one way only. */
function canonical(text: string): string | undefined {
  const parts = DECIMAL.exec(text);
  if (!parts) return undefined;
  const [, whole, fraction, exponent = '0'] = parts;
  const digits = (whole + fraction).replace(/^0+/, '');
  const significant = digits.slice(0, digits.search(/[1-9]0*$/) + 1);
  return significant && `${significant}e${Number(exponent) + digits.length - fraction.length}`;
}

/** The text of a `bigint` or a decimal object, or with `strings` of a decimal string. `undefined` for anything else. */
export function decimalText(value: unknown, strings: boolean): string | undefined {
  const isObject = typeof value === 'object' && typeof (value as Partial<DecimalLike> | null)?.toFixed === 'function';
  const isWanted = isObject || typeof value === 'bigint' || (strings && typeof value === 'string');
  return isWanted && DECIMAL.test(String(value)) ? String(value) : undefined;
}

/** The number that prints as the same decimal, or `undefined` if a digit would be lost. */
export function exactNumber(text: string): number | undefined {
  const number = Number(text);
  const isExact = Math.abs(number) <= Number.MAX_SAFE_INTEGER && canonical(String(number)) === canonical(text);
  return isExact ? number : undefined;
}
