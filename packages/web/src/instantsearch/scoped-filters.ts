import { Query, type NestedNode } from 'xapling/core';
import { someNode } from 'xapling/core/internal';
import type { RequestContext } from './context.js';

/** One condition of a request, and the scope of each field that it names; `undefined` stands for the document's own. */
export interface ScopedCondition {
  readonly query: Query;
  readonly scopes: ReadonlySet<string | undefined>;
}

/** A request's conditions, joined so that all those on a scoped property hold in one of its elements. */
export class ScopedFilters {
  /** What a document has to match. */
  readonly required: Query[] = [];
  /** For each scope that is filtered, what an element has to match. */
  readonly elements = new Map<string, NestedNode>();

  constructor(conditions: readonly ScopedCondition[], { conn }: RequestContext) {
    const byScope = new Map<string, ScopedCondition[]>();
    for (const condition of conditions) {
      const paths = [...condition.scopes].filter((path) => path !== undefined);
      if (paths.length === 0 && condition.query.node.kind !== 'all') this.required.push(condition.query);
      for (const path of paths) byScope.set(path, [...(byScope.get(path) ?? []), condition]);
    }
    for (const [path, own] of byScope) {
      const all = Query.and(own.map(({ query }) => query));
      const nested = conn.queryNested(path, all);
      if (nested.node.kind === 'nested') this.elements.set(path, nested.node);
      // A document with no elements passes an exclusion, or an OR with one of its own fields.
      const needsNone = own.every(
        ({ query, scopes }) => scopes.size > 1 || someNode(query.node, ({ kind }) => kind === 'andNot'),
      );
      this.required.push(needsNone ? nested.or(all.andNot(conn.queryNested(path, Query.matchAll()))) : nested);
    }
  }
}
