/** Messages or threads, each as the files that it is made of, since two programs need not give a message one id. */
export type Partition = readonly (readonly string[])[];

/** The groups of `ours` that are not, file for file, a group of `theirs`. */
export function unmatched(ours: Partition, theirs: Partition): Partition {
  const key = (files: readonly string[]): string => files.toSorted().join('\n');
  const known = new Set(theirs.map(key));
  return ours.filter((files) => !known.has(key(files)));
}
