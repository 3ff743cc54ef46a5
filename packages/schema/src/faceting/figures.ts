/**
 * Gives an object more properties, which are worked out when they are first read. They are not among its keys, so
 * a program that compares a facet with a literal, directly or as JSON, is not affected by figures that it never reads.
 */
export function withFigures<Base extends object, Figures extends object>(
  base: Base,
  keys: readonly (keyof Figures)[],
  make: () => Figures,
): Base & Figures {
  let figures: Figures | undefined;
  for (const key of keys)
    if (!(key in base)) Object.defineProperty(base, key, { get: () => (figures ??= make())[key] });
  return base as Base & Figures;
}
