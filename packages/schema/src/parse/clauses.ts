import { Query, type QueryNode } from 'xapling/core';
import { childrenOf } from 'xapling/core/internal';

/** Whether a query only selects. Such a query narrows the words beside it, whatever the default operator. */
function isWeightless(node: QueryNode): boolean {
  switch (node.kind) {
    case 'all':
    case 'nothing':
    case 'valueRange':
    case 'ids':
    case 'changedSince':
      return true;
    case 'scale':
      return node.factor === 0;
    case 'andNot':
    case 'filter':
      return isWeightless(node.children[0]);
    default:
      return childrenOf(node).length > 0 && childrenOf(node).every(isWeightless);
  }
}

export function join(operator: 'and' | 'or', queries: readonly Query[]): Query | undefined {
  return queries.length <= 1 ? queries[0] : operator === 'and' ? Query.and(queries) : Query.or(queries);
}

/** Gathers operands that stand side by side. An operand that is `undefined` held nothing to search for. */
export class Clauses {
  readonly #operator: 'and' | 'or';
  #unsigned: Query[] = [];
  #required: Query[] | undefined;
  #excluded: Query[] | undefined;
  #filters: Map<string | Query, Query[]> | undefined;

  constructor(operator: 'and' | 'or') {
    this.#operator = operator;
  }

  /** Whether any operand so far is searched for, and is not only a filter or an exclusion. */
  get hasText(): boolean {
    return this.#unsigned.length > 0 || this.#required !== undefined;
  }

  /** Where the default operator is OR, filters with the same `name` are alternatives. */
  add(query: Query | undefined, name?: string): void {
    if (!query) return;
    if (isWeightless(query.node)) this.#filter(query, this.#operator === 'or' ? name : undefined);
    else this.#unsigned.push(query);
  }

  addWords(queries: Query[]): void {
    this.#unsigned = this.#unsigned.length === 0 ? queries : queries.concat(this.#unsigned);
  }

  require(query: Query | undefined): void {
    if (!query) return;
    if (isWeightless(query.node)) this.#filter(query, undefined);
    else (this.#operator === 'and' ? this.#unsigned : (this.#required ??= [])).push(query);
  }

  exclude(query: Query | undefined): void {
    if (query) (this.#excluded ??= []).push(query);
  }

  toQuery(): Query | undefined {
    let query = join(this.#operator, this.#unsigned);
    if (this.#required) query = query ? Query.andMaybe(Query.and(this.#required), query) : Query.and(this.#required);
    if (this.#filters) {
      const filter = Query.and(Array.from(this.#filters.values(), (alternatives) => Query.or(alternatives)));
      query = query ? Query.filter(query, filter) : filter;
    }
    return this.#excluded ? Query.andNot(query ?? Query.matchAll(), Query.or(this.#excluded)) : query;
  }

  #filter(query: Query, name: string | undefined): void {
    const filters = (this.#filters ??= new Map<string | Query, Query[]>());
    if (filters.get(name ?? query)?.push(query) === undefined) filters.set(name ?? query, [query]);
  }
}
