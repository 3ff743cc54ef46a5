import { XaplingError } from 'xapling/core';

/** Arguments that cannot be used together, or that do not fit the index. The exit code is 2. */
export class UsageError extends XaplingError {
  constructor(message: string) {
    super('USAGE', message);
  }
}

/** A file that cannot be read as it is. */
export class InputError extends XaplingError {
  constructor(message: string, options?: ErrorOptions) {
    super('BAD_INPUT', message, options);
  }
}

/** A file that can be read in more than one way. The message names the flag that settles it. */
export class AmbiguousInputError extends XaplingError {
  constructor(message: string) {
    super('AMBIGUOUS_INPUT', message);
  }
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder, not a file',
  ENOTDIR: 'a part of the path is not a folder',
  ENOSPC: 'the disk is full',
};

/** Turns an error of the file system into one that names the file and the cause in plain words. */
export function fileError(action: 'read' | 'write', path: string, cause: unknown): XaplingError {
  if (cause instanceof XaplingError) return cause;
  const { code = '', message } = cause as NodeJS.ErrnoException;
  return new XaplingError('FILE', `Cannot ${action} ${path}: ${CAUSES[code] ?? message}.`, { cause });
}
