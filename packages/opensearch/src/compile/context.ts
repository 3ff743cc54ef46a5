import type { QueryNode } from 'xapling/core';
import type { Fields } from '../mapping/fields.js';
import type { Clause } from './clauses.js';
import type { Lookups } from './lookups.js';

/** What the compilation of one kind of node needs of the whole. */
export interface CompileContext {
  readonly fields: Fields;
  readonly lookups: Lookups;
  /** A clause with the node's matches, whose weight means nothing. */
  matches(node: QueryNode): Clause;
  /** A clause with the node's matches, and its weights times `factor`. */
  weighted(node: QueryNode, factor: number): Clause;
}
