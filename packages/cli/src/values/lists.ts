/** What may stand between the items of a list in a cell, the surest sign of a list first. */
export const LIST_SEPARATORS = ['|', ';', ','] as const;

const PYTHON_LIST = /^\[\s*(?:(?:'[^'\\]*'|"[^"\\]*")\s*,?\s*)+\]$/;

/** The items of a cell that holds a JSON array, or a list of strings as Python prints it. */
export function bracketedList(cell: string): unknown[] | undefined {
  if (cell[0] !== '[' || !cell.endsWith(']')) return undefined;
  try {
    return JSON.parse(cell) as unknown[];
  } catch {
    if (cell.length > 10_000 || !PYTHON_LIST.test(cell.replace(/\s+/g, ''))) return undefined;
    return cell.match(/'[^']*'|"[^"]*"/g)!.map((item) => item.slice(1, -1));
  }
}

/** The items between separators, without padding or empty ones. */
export function splitList(cell: string, separator: string): string[] {
  return cell
    .split(separator)
    .map((item) => item.trim())
    .filter(Boolean);
}

const NAME_SUFFIX = /^(?:jr|sr|ii|iii|iv|ph\.?d|m\.?d|esq|inc|ltd|llc|plc|co|corp|gmbh|s\.?a)\.?$/i;

/**
 * The names between commas. `Jr.` and `Inc.` stay with their name, and `Lee, Ann` is one name with its surname first,
 * unless one of its parts `standsAlone` elsewhere.
 */
export function splitNames(cell: string, standsAlone: (name: string) => boolean): string[] {
  const names: string[] = [];
  for (const part of splitList(cell, ',')) {
    names.push(names.length > 0 && NAME_SUFFIX.test(part) ? `${names.pop()}, ${part}` : part);
  }
  return names.length === 2 && !names[0].includes(' ') && !names.some(standsAlone) ? [cell] : names;
}
