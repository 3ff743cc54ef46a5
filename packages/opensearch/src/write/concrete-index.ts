// Makes and removes the indexes on the server. Each begins as a side index, which has no readers, and becomes live in
// one alias action. The aliases for our own use have a capital letter: the server takes no such name for an index, so a
// write that comes too late cannot make it create one.
import { InvalidArgumentError, XaplingError } from 'xapling/core';
import type { Cluster } from '../cluster/cluster.js';
import { ClusterError } from '../cluster/errors.js';
import { findState, orAbsent } from '../cluster/state.js';
import { Fields } from '../mapping/fields.js';
import { indexSettings, mappingOf } from '../mapping/mapping.js';
import { ask, patiently } from './patience.js';
import type { WriterState, WrittenIndex } from './writer-state.js';

/** How an index is spread over the nodes. */
export interface Spread {
  readonly shards?: number | undefined;
  readonly replicas?: number | undefined;
}

type Aliases = Record<string, { aliases: Record<string, unknown> }>;
type Settings = Record<string, { settings: Record<string, string | undefined> }>;

/** A small index of ours has up to three copies, as many as there are nodes for. */
const SMALL_INDEX = {
  settings: { number_of_shards: 1, auto_expand_replicas: '0-2' },
  mappings: { dynamic: false },
};

/** The alias that documents are written through. Closing it keeps out every writer that has not read the newest state. */
export function doorOf(concrete: string, door = 0): string {
  return `${concrete}.W${door}`;
}

/** The index, and its alias for writing, that holds the ids which were deleted while a side index was being filled. */
export function journalOf(side: string): { index: string; alias: string } {
  return { index: `${side}-deleted`, alias: `${side}.Deleted` };
}

/** Only a side index that still has this alias can become live. */
function ticketOf(side: string): string {
  return `${side}.Next`;
}

/** Throws unless the numbers are ones that an index can have. */
export function checkSpread({ shards, replicas }: Spread): void {
  for (const [name, value, least] of [['shards', shards, 1] as const, ['replicas', replicas, 0] as const]) {
    if (value == null || (Number.isInteger(value) && value >= least && value <= 1024)) continue;
    throw new InvalidArgumentError(`${name} is a whole number from ${least} to 1024, not ${JSON.stringify(value)}.`);
  }
}

async function createIndex(cluster: Cluster, index: string, body: object): Promise<void> {
  await ask(cluster, { method: 'PUT', path: `/${index}`, body }).catch((error: unknown) => {
    if (!(error instanceof ClusterError && error.types.includes('resource_already_exists_exception'))) throw error;
  });
}

async function aliasesOf(cluster: Cluster, indexes: string): Promise<Aliases> {
  return (await ask<Aliases>(cluster, { method: 'GET', path: `/${indexes}/_alias` }).catch(orAbsent)) ?? {};
}

function changeAliases(cluster: Cluster, ...actions: object[]): Promise<unknown> {
  return ask(cluster, { method: 'POST', path: '/_aliases', body: { actions } });
}

async function spreadOf(cluster: Cluster, concrete: string): Promise<Spread> {
  const request = { method: 'GET', path: `/${concrete}/_settings`, query: { flat_settings: true } } as const;
  const settings = (await ask<Settings>(cluster, request).catch(orAbsent))?.[concrete].settings;
  if (!settings) return {};
  return { shards: Number(settings['index.number_of_shards']), replicas: Number(settings['index.number_of_replicas']) };
}

/** Makes an empty side index. What `spread` leaves open is as in the `live` index, if there is one. */
export async function createSide(
  cluster: Cluster,
  name: string,
  spread: Spread,
  live?: WrittenIndex,
): Promise<WrittenIndex> {
  const { names } = cluster;
  const concrete = names.newConcrete(name);
  const old = live ? await spreadOf(cluster, live.concrete) : {};
  const settings = {
    ...indexSettings(),
    number_of_shards: spread.shards ?? old.shards,
    number_of_replicas: spread.replicas ?? old.replicas,
    // A flush makes documents searchable, and no timer does.
    refresh_interval: -1,
    'translog.durability': 'request',
  };
  const aliases = { [doorOf(concrete)]: {}, [ticketOf(concrete)]: {} };
  // The fields of its schema come with the first commit.
  const mappings = mappingOf(new Fields({ terms: [], slots: [], scopes: [] }));
  await createIndex(cluster, names.states, SMALL_INDEX);
  await createIndex(cluster, concrete, { settings, aliases, mappings });
  const { revision = 0, lastId = 0 } = live?.stored ?? {};
  const body: WriterState = { revision, lastId, metadata: [], synonyms: [] };
  await ask(cluster, { method: 'PUT', path: `/${names.states}/_doc/${concrete}`, body });
  return (await patiently(() => findState(cluster, concrete))) ?? Promise.reject(sideLost(name));
}

/** The error of a writer whose side index has been removed. */
export function sideLost(name: string): XaplingError {
  const cause = 'a later overwrite or rebuild has taken its place, or it stalled while other writers waited';
  return new XaplingError(
    'REBUILD_FAILED',
    `The new contents of index "${name}" are gone: ${cause}. Run one at a time.`,
  );
}

/** Makes the index that `journalOf` names. */
export function createJournal(cluster: Cluster, side: string): Promise<void> {
  const { index, alias } = journalOf(side);
  return createIndex(cluster, index, { ...SMALL_INDEX, aliases: { [alias]: {} } });
}

async function isLive(cluster: Cluster, name: string, concrete: string): Promise<boolean> {
  const found = Object.values(await aliasesOf(cluster, concrete));
  return found.some(({ aliases }) => cluster.names.aliasOf(name) in aliases);
}

/**
 * Makes a side index the live one and removes the `old`, in one step. Resolves to false if the side index has been
 * dropped, or if `old` is not the live index.
 */
export async function publish(cluster: Cluster, name: string, side: string, old?: string): Promise<boolean> {
  try {
    await changeAliases(
      cluster,
      { remove: { index: side, alias: ticketOf(side), must_exist: true } },
      // The server refuses a second index with this flag, so of two that are created at once, only one becomes live.
      { add: { index: side, alias: cluster.names.aliasOf(name), is_write_index: true } },
      ...(old === undefined ? [] : [{ remove_index: { index: old } }]),
    );
  } catch (error) {
    // The answer to an attempt that succeeded may have been lost.
    if (!(await isLive(cluster, name, side))) {
      const isOutrun = error instanceof ClusterError && (error.status === 404 || /one write index/.test(error.message));
      if (isOutrun) return false;
      throw error;
    }
  }
  // What a failure leaves here is never read again.
  if (old !== undefined) await Promise.allSettled([removeState(cluster, old), remove(cluster, journalOf(side).index)]);
  return true;
}

async function remove(cluster: Cluster, path: string): Promise<void> {
  await ask(cluster, { method: 'DELETE', path: `/${path}` }).catch(orAbsent);
}

function removeState(cluster: Cluster, concrete: string): Promise<void> {
  return remove(cluster, `${cluster.names.states}/_doc/${concrete}`);
}

/** Removes a concrete index with its state. */
async function dropConcrete(cluster: Cluster, concrete: string): Promise<void> {
  await remove(cluster, concrete);
  await removeState(cluster, concrete);
}

/** Removes a side index, unless it has become live. Once its ticket is gone, it no longer can. */
export async function dropSide(cluster: Cluster, name: string, side: string): Promise<void> {
  await changeAliases(cluster, { remove: { index: side, alias: ticketOf(side) } }).catch(orAbsent);
  await remove(cluster, journalOf(side).index);
  if (!(await isLive(cluster, name, side))) await dropConcrete(cluster, side);
}

/** Removes what earlier overwrites and rebuilds of an index have left, or are still filling. */
export async function dropSides(cluster: Cluster, name: string): Promise<void> {
  const alias = cluster.names.aliasOf(name);
  for (const [index, { aliases }] of Object.entries(await aliasesOf(cluster, `${alias}.*`))) {
    const side = /^(.*\.[\da-f]{8})(?:-deleted)?$/.exec(index)?.[1];
    if (side !== undefined && !(alias in aliases)) await dropSide(cluster, name, side);
  }
}

/** Adds the alias that `doorOf` names. */
export async function openDoor(cluster: Cluster, concrete: string, door: number): Promise<void> {
  await changeAliases(cluster, { add: { index: concrete, alias: doorOf(concrete, door) } }).catch(orAbsent);
}

/** Removes the doors with lower numbers than this. */
export async function closeDoorsBefore(cluster: Cluster, concrete: string, door: number): Promise<void> {
  const all = Object.values(await aliasesOf(cluster, concrete)).flatMap(({ aliases }) => Object.keys(aliases));
  for (const alias of all.filter((alias) => Number(/\.W(\d+)$/.exec(alias)?.[1]) < door))
    await changeAliases(cluster, { remove: { index: concrete, alias } }).catch(orAbsent);
}

/** Makes an index refuse documents, and waits for those that it is writing. */
export async function blockWrites(cluster: Cluster, concrete: string): Promise<void> {
  await patiently(async () => {
    const path = `/${concrete}/_block/write`;
    const answer = await cluster.request<{ shards_acknowledged: boolean }>({ method: 'PUT', path, patience: 0 });
    if (!answer.shards_acknowledged) throw new ClusterError(`${cluster.label} could not pause all writes.`, 503);
  });
}

/** Undoes `blockWrites`. */
export async function allowWrites(cluster: Cluster, concrete: string): Promise<void> {
  const body = { 'index.blocks.write': null };
  await ask(cluster, { method: 'PUT', path: `/${concrete}/_settings`, body }).catch(orAbsent);
}

/** Removes an index, with any overwrite or rebuild of it. Resolves to whether it was there. */
export async function dropNamed(cluster: Cluster, name: string): Promise<boolean> {
  await dropSides(cluster, name);
  const live = Object.keys(await aliasesOf(cluster, cluster.names.aliasOf(name)));
  for (const concrete of live) await dropConcrete(cluster, concrete);
  return live.length > 0;
}
