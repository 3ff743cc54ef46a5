/** The character between the whole part of a number and its fraction. */
export type DecimalMark = 'point' | 'comma';

/** What a text is worth under each decimal mark. `1,234` has two values, `1,5` has one, and `12` has one twice. */
export type NumberReading = Readonly<Record<DecimalMark, number | undefined>> & {
  /** The currency or unit beside it, if any. */
  readonly unit: string | undefined;
};

const UNIT = String.raw`(?:US|[ACR]|NZ|HK)?\p{Sc}|%|USD|EUR|GBP|JPY|CHF|CAD|AUD|CNY|INR|SEK|NOK|DKK|PLN|CZK|kr\.?|zł|Kč`;
const MEASURE = String.raw`[mk]?g|[mck]m|m[lL]|lbs?|oz|°[CF]|(?<= )(?:m|l|L|s|h|min|ms|pcs|[kKMGT]B)`;
const WHOLE_UNIT = new RegExp(`^ (?:${UNIT}|${MEASURE})$`, 'u');
const PARTS = new RegExp(
  String.raw`^([+-]?) ?(${UNIT})? ?(\(|[+-]?)([.,]?\d(?:[\d.,' ]*\d)?)([eE][+-]?\d+)?(\)|-?) ?(${UNIT}|${MEASURE})?$`,
  'u',
);
const PLAIN = /^-?\d+$/;

/** Groups of three, or India's groups of two before the last three. */
const digitsPattern = (group: string, mark: string): RegExp =>
  new RegExp(
    String.raw`^(\d*|[1-9]\d{0,2}([${group}' ])(?:\d{3}\2)*\d{3}|[1-9]\d?(?:${group}\d\d)+${group}\d{3})(?:${mark}(\d+))?$`,
  );
const DIGITS = { point: digitsPattern(',', '\\.'), comma: digitsPattern('\\.', ',') };

/** Whether a text is a currency or a common unit. */
export function isUnit(text: string): boolean {
  return WHOLE_UNIT.test(` ${text}`);
}

/** Reads a number as spreadsheets show it: `1 234,5`, `$1,200.00`, `(5)`, `5-`, `12 kg`. `12%` is 12. */
export function readNumber(written: string): NumberReading | undefined {
  if (PLAIN.test(written)) return { point: +written, comma: +written, unit: undefined };
  if (written.length > 64) return undefined;
  const text = written
    .replace(/[\uff01-\uff5e\u00a0\u2009\u202f]/g, (character) => character.normalize('NFKC'))
    .replace(/[−–]/g, '-')
    .replaceAll('’', "'")
    .replace(/^\((.+)\)$/, '-$1');
  const parts = PARTS.exec(text) as (string | undefined)[] | null;
  if (!parts) return undefined;
  const [, outer, before, inner, digits, exponent = '', last, after] = parts;
  const signs = `${outer}${inner}${last}`;
  if (!['', '+', '-', '()'].includes(signs) || (before && after)) return undefined;
  const valueWith = (mark: DecimalMark): number | undefined => {
    const match = DIGITS[mark].exec(digits!);
    const value = match ? Number(`${match[1].replace(/\D/g, '')}.${match[3] ?? 0}${exponent}`) : NaN;
    return Number.isFinite(value) ? (signs === '' || signs === '+' ? value : 0 - value) : undefined;
  };
  const reading = { point: valueWith('point'), comma: valueWith('comma'), unit: before ?? after };
  return reading.point === undefined && reading.comma === undefined ? undefined : reading;
}

/** Whether digits would lose something as a number: a leading zero, a telephone number's plus, or their last places. */
export function isCode(text: string): boolean {
  return /^(?:0\d[\d ]*|\+[\d ]{8,}|-?\d{16,}|\d+[eE]\d+)$/.test(text);
}
