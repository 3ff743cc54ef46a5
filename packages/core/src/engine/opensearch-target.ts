/** A `Client` of `@opensearch-project/opensearch`, as far as it is needed to tell one. */
export interface OpenSearchClient {
  readonly transport: { request(...parameters: never[]): unknown };
  readonly msearch: unknown;
}

/** An `opensearch+http://` or `opensearch+https://` URL, one for each of several nodes, or a client. */
export type OpenSearchTarget = string | readonly string[] | OpenSearchClient;

/** Whether a target names a cluster of OpenSearch, and not a SQL database. */
export function isOpenSearchTarget(target: unknown): boolean {
  if (typeof target === 'string') return /^opensearch(\+\w+)?:\/\//i.test(target);
  if (Array.isArray(target)) return target.some(isOpenSearchTarget);
  return typeof target === 'object' && target !== null && 'msearch' in target && 'transport' in target;
}
