import { CorruptIndexError, StorageError, XaplingError } from '../errors.js';
import type { FailureKind, SqlFault, SqlDialect } from './dialect.js';

const MENDS: Partial<Record<FailureKind, string>> = {
  busy: 'Another connection is holding the write lock; try again.',
  outdated: 'Another transaction got there first; run the whole transaction again.',
  corrupt: 'Restore the database from a backup.',
};
const MOST_WRAPPERS = 8;

/** The properties in which drivers and ORMs keep an error's code, its text, and the error that it wraps. */
interface Thrown {
  readonly code?: unknown;
  readonly message?: unknown;
  readonly errno?: unknown;
  readonly errcode?: unknown;
  readonly sqlState?: unknown;
  readonly sql?: unknown;
  readonly originalCode?: unknown;
  readonly originalMessage?: unknown;
  readonly errors?: readonly unknown[];
  readonly cause?: unknown;
  readonly driverError?: unknown;
  readonly driverAdapterError?: unknown;
  readonly meta?: unknown;
}

/** The innermost code and message. A host name with several addresses fails once for each, and the first serves. */
function faultOf(error: unknown): SqlFault {
  let [code, message, isOfStatement] = ['', String(error), false];
  for (let depth = 0, at = error; typeof at === 'object' && at !== null && depth < MOST_WRAPPERS; depth++) {
    const thrown: Thrown = at;
    const ownCode = thrown.originalCode ?? thrown.errcode ?? (thrown.sqlState ? thrown.errno : thrown.code);
    const ownMessage = thrown.originalMessage ?? thrown.message;
    if (ownCode != null) code = String(ownCode);
    isOfStatement ||= typeof thrown.sql === 'string';
    if (typeof ownMessage === 'string' && ownMessage !== '' && (depth === 0 || ownCode != null || code === '')) {
      message = ownMessage;
    }
    at = thrown.errors?.[0] ?? thrown.driverError ?? thrown.driverAdapterError ?? thrown.cause ?? thrown.meta;
  }
  return { code, message, isOfStatement };
}

/** What kind of failure a library's error is. */
export function failureKind(dialect: SqlDialect, cause: unknown): FailureKind {
  const fault = faultOf(cause);
  return fault.message === 'driver has already been destroyed' ? 'closed' : dialect.classify(fault);
}

/** A library's error as ours, naming the database and the mend. */
export function storageFailure(label: string, dialect: SqlDialect, cause: unknown): XaplingError {
  if (cause instanceof XaplingError) return cause;
  const fault = faultOf(cause);
  const kind = failureKind(dialect, cause);
  const mend = dialect.mend(fault) ?? MENDS[kind];
  const message = `${label}: ${fault.message}${mend === undefined ? '' : `. ${mend}`}`;
  return kind === 'corrupt' ? new CorruptIndexError(message, { cause }) : new StorageError(message, { cause });
}
