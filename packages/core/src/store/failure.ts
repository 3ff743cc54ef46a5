import { CorruptIndexError, StorageError, type XaplingError } from '../errors.js';
import type { FailureKind, SqlDialect } from './dialect.js';

const MENDS: Partial<Record<FailureKind, string>> = {
  busy: 'Another connection is holding the write lock; try again.',
  outdated: 'Another transaction got there first; run the whole transaction again.',
  corrupt: 'Restore the database from a backup.',
};

/** A host name with several addresses fails once for each. */
function reasonOf(cause: unknown): Error {
  const reason: unknown = cause instanceof AggregateError ? cause.errors[0] : cause;
  return reason instanceof Error ? reason : new Error(String(reason));
}

export function failureKind(dialect: SqlDialect, cause: unknown): FailureKind {
  const reason = reasonOf(cause);
  return reason.message === 'driver has already been destroyed' ? 'closed' : dialect.classify(reason);
}

/** A driver's error as ours, naming the database and the mend. */
export function storageFailure(label: string, dialect: SqlDialect, cause: unknown): XaplingError {
  const reason = reasonOf(cause);
  const kind = failureKind(dialect, cause);
  const mend = dialect.mend(reason) ?? MENDS[kind];
  const message = `${label}: ${reason.message}${mend === undefined ? '' : `. ${mend}`}`;
  return kind === 'corrupt' ? new CorruptIndexError(message, { cause }) : new StorageError(message, { cause });
}
