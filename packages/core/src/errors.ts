/** Base of every error that Xapling throws. Branch on `code`, which is stable; messages are for people. */
export class XaplingError extends Error {
  readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = new.target.name;
    this.code = code;
  }
}

/** An argument or option that cannot be used. */
export class InvalidArgumentError extends XaplingError {
  constructor(message: string, options?: ErrorOptions) {
    super('INVALID_ARGUMENT', message, options);
  }
}

/** A query string or serialised query that cannot be read. */
export class QuerySyntaxError extends XaplingError {
  constructor(message: string, options?: ErrorOptions) {
    super('QUERY_SYNTAX', message, options);
  }
}

/** A query past one of the limits on length, nesting, clauses or expansion. */
export class QueryLimitError extends XaplingError {
  constructor(message: string) {
    super('QUERY_LIMIT', message);
  }
}

/** A posting source, weighting scheme, decider or spy that broke its contract. */
export class ContractError extends XaplingError {
  constructor(message: string, options?: ErrorOptions) {
    super('CONTRACT_BROKEN', message, options);
  }
}

/** A search stopped by its `signal`; `cause` is the signal's reason. */
export class AbortedError extends XaplingError {
  constructor(cause: unknown) {
    super('ABORTED', 'The search was aborted by its signal.', { cause });
  }
}

/** No index of that name in the target database. */
export class IndexNotFoundError extends XaplingError {
  constructor(message: string, options?: ErrorOptions) {
    super('INDEX_NOT_FOUND', message, options);
  }
}

/** An index that was to be created is already there. */
export class IndexExistsError extends XaplingError {
  constructor(message: string) {
    super('INDEX_EXISTS', message);
  }
}

/** No document has the id. */
export class DocumentNotFoundError extends XaplingError {
  readonly id: string | number;

  constructor(index: string, id: string | number) {
    super('DOCUMENT_NOT_FOUND', `Index "${index}" has no document with the id ${JSON.stringify(id)}.`);
    this.id = id;
  }
}

/** A document was added under an id that is taken. */
export class DuplicateIdError extends XaplingError {
  readonly ids: readonly (string | number)[];

  constructor(index: string, ids: readonly (string | number)[]) {
    const shown = ids.slice(0, 5).map((id) => JSON.stringify(id));
    const more = ids.length > shown.length ? ` and ${ids.length - shown.length} more` : '';
    super(
      'DUPLICATE_ID',
      `Index "${index}" already has a document with the id ${shown.join(', ')}${more}. Replace it instead of adding it.`,
    );
    this.ids = ids;
  }
}

/** A connection or batch used after its end. */
export class ClosedError extends XaplingError {
  constructor(message: string) {
    super('CLOSED', message);
  }
}

/** A pinned reader outlived the retention time, and its revision is gone. */
export class RevisionExpiredError extends XaplingError {
  constructor(message: string) {
    super('REVISION_EXPIRED', message);
  }
}

/** Stored bytes that fail their checksum or an invariant. */
export class CorruptIndexError extends XaplingError {
  constructor(message: string, options?: ErrorOptions) {
    super('CORRUPT_INDEX', message, options);
  }
}

/** An index written in a newer format than this version reads. */
export class FormatVersionError extends XaplingError {
  constructor(message: string) {
    super('FORMAT_VERSION', message);
  }
}

/** The SQL database failed or could not be reached; `cause` is the driver's error. */
export class StorageError extends XaplingError {
  constructor(message: string, options?: ErrorOptions) {
    super('STORAGE', message, options);
  }
}

/** A cursor that is damaged, or that comes from another search or another index. */
export class CursorError extends XaplingError {
  constructor(cause: string, options?: ErrorOptions) {
    super('INVALID_CURSOR', `${cause} Start again from the first page.`, options);
  }
}
