import { XaplingError, type DocumentId } from 'xapling/core';

/** A row of a synced table that cannot be indexed. It has no document until it changes. `cause` says what is wrong. */
export class InvalidRowError extends XaplingError {
  readonly table: string;
  readonly id: DocumentId;

  constructor(table: string, id: DocumentId, cause: unknown) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    super(
      'INVALID_ROW',
      `Row ${JSON.stringify(id)} of "${table}" is left out of the index until it changes. ${reason}`,
      {
        cause,
      },
    );
    this.table = table;
    this.id = id;
  }
}
