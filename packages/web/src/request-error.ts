import { XaplingError } from 'xapling';

const STATUSES = {
  BAD_REQUEST: 400,
  UNKNOWN_FIELD: 400,
  UNSUPPORTED_PARAMETER: 400,
  FILTER_SYNTAX: 400,
  BATCH_LIMIT: 400,
  PAGE_LIMIT: 400,
  QUERY_LIMIT: 400,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  UNKNOWN_INDEX: 404,
  METHOD_NOT_ALLOWED: 405,
  BODY_TIMEOUT: 408,
  BODY_LIMIT: 413,
  UNKNOWN_HOST: 421,
  // Not 408, which browsers send again by themselves.
  TIME_LIMIT: 422,
};

/** A request that is refused. Its message is safe to show to whoever sent it. */
export class RequestError extends XaplingError {
  /** The HTTP status, from 400 to 499. */
  readonly status: number;

  constructor(code: keyof typeof STATUSES, message: string) {
    super(code, message);
    this.status = STATUSES[code];
  }
}

/** A caller's value as a message shows it. */
export function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 80 ? `${value.slice(0, 80)}…` : value);
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? 'an array' : 'an object';
}
