/** What two spellings of one name have in common: `In Stock`, `in_stock` and `inStock` all give `instock`. */
function looseName(name: string): string {
  return (
    name
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[^\p{L}\p{M}\p{N}]/gu, '') || name
  );
}

/** The one of `names` that `given` means: itself, or else the only one that differs in case and punctuation alone. */
export function matchName(given: string, names: readonly string[]): string | undefined {
  if (names.includes(given)) return given;
  const loose = looseName(given);
  const matches = names.filter((name) => looseName(name) === loose);
  return matches.length === 1 ? matches[0] : undefined;
}

/** A heading in lower case with underscores. */
export function fieldName(heading: string): string {
  return heading
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}_.]+|(?<![\p{L}\p{N}])\.|\.(?![\p{L}\p{N}])/gu, ' ')
    .trim()
    .replace(/ +/g, '_');
}

/**
 * A name for each column, all different. It is the known field that the heading means, or else the heading in lower
 * case with underscores, which a query can use and which is the same however the heading was capitalised.
 */
export function columnNames(headings: readonly string[], fields: readonly string[]): string[] {
  const names = headings.map((text, i) => matchName(text, fields) ?? (fieldName(text) || `column_${i + 1}`));
  const taken = new Set<string>();
  return names.map((wanted) => {
    // A dot nests, but nothing can be nested in another column.
    const isInColumn = !fields.includes(wanted) && names.some((other) => wanted.startsWith(`${other}.`));
    const base = isInColumn ? wanted.replaceAll('.', '_') : wanted;
    let name = base;
    for (let n = 2; taken.has(name) || (name !== wanted && names.includes(name)); n++) name = `${base}_${n}`;
    taken.add(name);
    return name;
  });
}
