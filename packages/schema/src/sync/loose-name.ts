/** A name without its case and punctuation, in which `listPrice`, `list_price` and `List Price` are the same. */
export function looseName(name: string): string {
  return name.replace(/[^\p{L}\p{N}]/gu, '').toLowerCase() || name;
}

/** The name itself if it is among `names`, and otherwise the only one that differs in just its case and punctuation. */
export function matchName(name: string, names: readonly string[]): string | undefined {
  if (names.includes(name)) return name;
  const loose = looseName(name);
  const similar = names.filter((other) => looseName(other) === loose);
  return similar.length === 1 ? similar[0] : similar.find((other) => other.toLowerCase() === name.toLowerCase());
}
