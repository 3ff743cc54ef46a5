import { QueryLimitError } from '../errors.js';

/** How large a query may be. Past any of these, the answer is a `QueryLimitError`. */
export const QUERY_LIMITS = Object.freeze({
  /** Characters in a query string. */
  length: 1_000_000,
  /** Characters in a serialised query. */
  serialisedLength: 64_000_000,
  /** Levels of operators or brackets. A run of one operator is one level, however it was built. */
  depth: 256,
  /** Operators and operands. A subquery counts each time that it is used, a hundred ids count as one, and a scale is free. */
  clauses: 100_000,
  /** Words that one wildcard or edit-distance query may stand for. */
  expansion: 100_000,
});

export function checkLength(length: number, limit: number = QUERY_LIMITS.length): void {
  if (length <= limit) return;
  throw new QueryLimitError(`The query is ${length} characters long, and the limit is ${limit}. Shorten it.`);
}

export function checkDepth(depth: number): void {
  if (depth <= QUERY_LIMITS.depth) return;
  throw new QueryLimitError(
    `The query is nested more than ${QUERY_LIMITS.depth} levels deep. Give each operator all its operands at once.`,
  );
}

export function checkClauses(clauses: number): void {
  if (clauses <= QUERY_LIMITS.clauses) return;
  throw new QueryLimitError(`The query has more than ${QUERY_LIMITS.clauses} clauses. Split it into several searches.`);
}
