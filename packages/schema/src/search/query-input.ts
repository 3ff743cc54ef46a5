import { InvalidArgumentError, Query, type QueryJSON, type Registry } from 'xapling/core';
import { describeValue } from 'xapling/core/internal';

/** A query, or the JSON that its `toJSON` gave. */
export type QueryInput = Query | QueryJSON;

/** Checks what a caller gave as a query. */
export function toQuery(input: unknown, registry?: Registry): Query {
  if (input instanceof Query) return input;
  if (typeof input === 'object' && input !== null && !(input instanceof Promise))
    return Query.fromJSON(input, registry);
  const mend = typeof input === 'string' ? 'Turn text into one with queryParse.' : 'Build one with a query method.';
  throw new InvalidArgumentError(`A query is needed, not ${describeValue(input)}. ${mend}`);
}
