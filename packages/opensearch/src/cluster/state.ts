import { IndexNotFoundError } from 'xapling/core';
import type { Cluster } from './cluster.js';
import { ClusterError } from './errors.js';

/** What an index keeps besides its documents, as the document in `names.states` has it. */
export interface StoredState {
  /** How many flushes have changed the index. */
  readonly revision: number;
  readonly metadata: readonly (readonly [key: string, value: string])[];
  readonly synonyms: readonly (readonly [key: string, synonyms: readonly string[]])[];
}

/** The state of an index at one moment. */
export interface IndexState {
  /** The concrete index that its alias stood for. */
  readonly concrete: string;
  readonly shards: number;
  readonly stored: StoredState;
  /** What a change of the state has to be sent with, so that it fails if another came first. */
  readonly version: { readonly if_seq_no: number; readonly if_primary_term: number };
}

type Settings = Record<string, { settings: { 'index.number_of_shards': string } }>;
type Aliases = Record<string, { aliases: Record<string, unknown> }>;

/** Gives `undefined` for an answer that says that something is not there. */
export function orAbsent(error: unknown): undefined {
  if (error instanceof ClusterError && error.status === 404) return undefined;
  throw error;
}

/** The state behind an alias or of a concrete index, or `undefined` if there is no such index. */
export async function findState(cluster: Cluster, aliasOrConcrete: string): Promise<IndexState | undefined> {
  // A rebuild may remove the concrete index between the two reads.
  for (let previous: string | undefined; ;) {
    const path = `/${aliasOrConcrete}/_settings/index.number_of_shards`;
    const found = await cluster
      .request<Settings>({ method: 'GET', path, query: { flat_settings: true } })
      .catch(orAbsent);
    const concrete = Object.keys(found ?? {}).at(0);
    if (concrete === undefined || concrete === previous) return undefined;
    const document = await cluster
      .request<{ _source: StoredState; _seq_no: number; _primary_term: number }>({
        method: 'GET',
        path: `/${cluster.names.states}/_doc/${concrete}`,
      })
      .catch(orAbsent);
    previous = concrete;
    if (!document) continue;
    return {
      concrete,
      shards: Number(found![concrete].settings['index.number_of_shards']),
      stored: document._source,
      version: { if_seq_no: document._seq_no, if_primary_term: document._primary_term },
    };
  }
}

/** The state of an index. Throws `IndexNotFoundError`. */
export async function readState(cluster: Cluster, name: string): Promise<IndexState> {
  const state = await findState(cluster, cluster.names.aliasOf(name));
  if (state) return state;
  throw new IndexNotFoundError(`${cluster.label} has no index "${name}". Write to it first, or check the name.`);
}

/** The names of the indexes, in order. */
export async function listNames(cluster: Cluster): Promise<string[]> {
  const { names } = cluster;
  const found = await cluster.request<Aliases>({ method: 'GET', path: `/${names.start}*/_alias` });
  const aliases = Object.entries(found).flatMap(([concrete, { aliases: own }]) =>
    Object.keys(own).filter((alias) => alias === concrete.slice(0, concrete.lastIndexOf('.'))),
  );
  return aliases.map((alias) => names.nameOf(alias)).sort();
}
