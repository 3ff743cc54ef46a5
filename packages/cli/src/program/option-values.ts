import { InvalidArgumentError } from 'commander';

type Pair = [name: string, value: string];

const DELIMITER_NAMES = new Map(Object.entries({ tab: '\t', '\\t': '\t', comma: ',', semicolon: ';', pipe: '|' }));

/** Reads a whole number within bounds. */
export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && +text >= least && +text <= most) return +text;
    const bounds = most === Number.MAX_SAFE_INTEGER ? `${least} up` : `${least} to ${most}`;
    throw new InvalidArgumentError(`It is a whole number from ${bounds}.`);
  };
}

/** Gathers the values of a flag that may be repeated. */
export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, nonEmpty(text)];
}

/** Gathers names from a flag that may be repeated, or given a list with commas. */
export function names(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((name) => name.trim())];
}

/** Gathers `name=value` from a flag that may be repeated. */
export function pairs(text: string, earlier: Pair[] = []): Pair[] {
  const at = text.includes('=') ? text.indexOf('=') : text.indexOf(':');
  if (at < 1) throw new InvalidArgumentError('Write it as name=value.');
  return [...earlier, [text.slice(0, at), text.slice(at + 1)]];
}

/** Gathers `column=type`. */
export function columnTypes(text: string, earlier: Pair[] = []): Pair[] {
  const all = pairs(text, earlier);
  if (/^(?:string|number|date|boolean)(?:\[\])?$/.test(all.at(-1)![1])) return all;
  throw new InvalidArgumentError('The type is string, number, date or boolean, with [] for a list.');
}

/** Reads a separator, by itself or by its name. */
export function separator(text: string): string {
  if (/["\r\n]/.test(text)) throw new InvalidArgumentError('It cannot be a quotation mark or a line end.');
  return DELIMITER_NAMES.get(text) ?? nonEmpty(text);
}

/** An empty value is usually a shell variable that was not set. */
export function nonEmpty(text: string): string {
  if (text === '') throw new InvalidArgumentError('It cannot be empty.');
  return text;
}
