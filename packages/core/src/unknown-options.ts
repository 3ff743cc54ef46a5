const warned = new Set<string>();
/** Options may come from outside, so the memory of them has to be bounded. */
const MAX_WARNINGS = 256;

/**
 * Gives a process warning, once, for each option that `owner` does not have. It is for the classes that have always
 * ignored such options, where an error would stop programs that work.
 */
export function warnOfUnknownOptions<T extends object>(owner: string, options: T, known: Record<keyof T, 0>): void {
  for (const name in options) {
    if (Object.hasOwn(known, name) || options[name] === undefined || !Object.hasOwn(options, name)) continue;
    const problem = `${owner} has no option "${name}", and ignores it.`;
    if (warned.has(problem) || warned.size >= MAX_WARNINGS) continue;
    warned.add(problem);
    process.emitWarning(`${problem} Its options are: ${Object.keys(known).join(', ')}.`, {
      code: 'XAPLING_UNKNOWN_OPTION',
    });
  }
}
