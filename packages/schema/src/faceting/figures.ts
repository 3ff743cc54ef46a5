/**
 * Gives an object more properties, which are worked out when they are first read. JSON has them, and a comparison of
 * keys does not, so that programs which compare a facet with a literal are not affected by figures they never read.
 */
export function withFigures<Base extends object, Figures extends object>(
  base: Base,
  keys: readonly (keyof Figures)[],
  make: () => Figures,
): Base & Figures {
  let figures: Figures | undefined;
  for (const key of keys)
    if (!(key in base)) Object.defineProperty(base, key, { get: () => (figures ??= make())[key] });
  return Object.defineProperty(base, 'toJSON', { value: () => ({ ...base, ...(figures ??= make()) }) }) as Base &
    Figures;
}
