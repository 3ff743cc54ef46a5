import { InvalidArgumentError } from 'xapling/core';

/** The error for a transaction that is used after its end. SQLite and MySQL would commit the statements by themselves. */
export function transactionEnded(orm: string): InvalidArgumentError {
  return new InvalidArgumentError(
    `${orm}'s transaction has ended. Await \`transaction(work, { within })\` before the transaction commits.`,
  );
}

/** The error for an ORM that is connected to a database that Xapling cannot use. */
export function unsupportedDatabase(orm: string, kind: unknown): InvalidArgumentError {
  return new InvalidArgumentError(
    `Xapling works with SQLite, PostgreSQL and MySQL, and ${orm} is set up for ${String(kind)}. Keep the index in another database, by its path or URL.`,
  );
}
