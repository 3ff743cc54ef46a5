// Gets writes to the server, whatever becomes of single requests and of their items.
import { DuplicateIdError, type DocumentChange, type DocumentId } from 'xapling/core';
import { backOff, mayPass, type Cluster } from '../cluster/cluster.js';
import { ClusterError, describeFault, type ServerFault } from '../cluster/errors.js';
import { idText } from '../mapping/encoding.js';
import { ID } from '../mapping/fields.js';
import { doorOf, journalOf } from './concrete-index.js';
import type { Held, WriterLink } from './index-link.js';
import { isConflict, isGone, patiently, WRITER_PATIENCE, WRITER_TIMEOUT } from './patience.js';
import type { WrittenIndex } from './writer-state.js';

/** The version of a document that some changes were made from. */
export interface Basis {
  readonly concrete: string;
  readonly seqNo: number;
  readonly primaryTerm: number;
  readonly changes: readonly DocumentChange[];
}

/** What is to become of one document. */
export interface Write {
  readonly id: DocumentId;
  /** Its source as JSON, or `undefined` to delete it. */
  readonly json: string | undefined;
  /** Whether its id has to be free. */
  readonly isNew?: boolean | undefined;
  /** If the document is no longer at this version, the changes are made again. */
  readonly basis?: Basis | undefined;
  /** It is passed over if the document, or its deletion, has a higher version. */
  readonly version?: number;
}

/** What a delivery needs of its writer. */
export interface Sender {
  readonly link: WriterLink;
  /** Runs before each request, and gives the newest state or throws. */
  admit(): Promise<WrittenIndex>;
  /** Makes changes again, to the version of the document that is there now. */
  redo(held: Held, changes: readonly DocumentChange[]): Promise<Write>;
  /** Hears of a write that can never succeed, and has been dropped. */
  refuse(error: unknown, id: DocumentId): void;
}

interface Item {
  readonly status: number;
  readonly error?: ServerFault;
}

/** The most characters in one request, unless one document has more. */
export const LARGEST_BULK = 2 * 1024 * 1024;

/** Sends one bulk request, and gives the error of each item that has one. */
export async function sendBulk(
  cluster: Cluster,
  alias: string,
  actions: readonly string[],
): Promise<(ClusterError | undefined)[]> {
  const answer = await cluster.request<{ items?: Record<string, Item>[] }>({
    method: 'POST',
    path: `/${alias}/_bulk`,
    query: { require_alias: true, timeout: '15s', filter_path: 'items.*.status,items.*.error' },
    lines: actions.join(''),
    patience: 0,
    timeout: WRITER_TIMEOUT,
  });
  if (answer.items?.length !== actions.length)
    throw new ClusterError(`${cluster.label} did not answer for each of ${actions.length} writes.`, 502);
  return answer.items.map((item) => {
    const [{ status, error }] = Object.values(item);
    // Deleting a document that is not there has the status 404, and is no error.
    if (!error && (status < 300 || status === 404)) return undefined;
    return new ClusterError(`${cluster.label} answered with status ${status}: ${describeFault(error)}.`, status, error);
  });
}

function actionOf(key: string, { json, isNew, basis, version }: Write): string {
  let options = `"_id":${JSON.stringify(key)}`;
  if (basis) options += `,"if_seq_no":${basis.seqNo},"if_primary_term":${basis.primaryTerm}`;
  if (version !== undefined) options += `,"version":${version},"version_type":"external_gte"`;
  return json === undefined ? `{"delete":{${options}}}\n` : `{"${isNew ? 'create' : 'index'}":{${options}}}\n${json}\n`;
}

/** A rebuild finds changed documents by their sequence numbers, but a deleted one leaves nothing to find. */
async function recordDeletions(cluster: Cluster, follower: string, writes: readonly [string, Write][]): Promise<void> {
  const actions = writes.flatMap(([key, { id, json }]) =>
    json === undefined ? actionOf(key, { id, json: JSON.stringify({ [ID]: idText(id) }) }) : [],
  );
  if (actions.length === 0) return;
  await patiently(async () => {
    const failure = (await sendBulk(cluster, journalOf(follower).alias, actions)).find(Boolean);
    if (failure && !isGone(failure)) throw failure;
  });
}

/** Settles the writes that found a document other than they expected. */
async function resolveConflicts(sender: Sender, writes: Map<string, Write>, keys: readonly string[]): Promise<void> {
  const found = await sender.link.fetch(keys);
  for (const [i, key] of keys.entries()) {
    const [{ id, json, isNew, basis }, held] = [writes.get(key)!, found[i]];
    if (isNew && !held) continue;
    writes.delete(key);
    // After an answer that was lost, the document that is in the way is our own.
    if (!held || JSON.stringify(held._source) === json) continue;
    if (isNew) sender.refuse(new DuplicateIdError(sender.link.name, [id]), id);
    else if (basis) {
      await sender.redo(held, basis.changes).then(
        (write) => writes.set(key, write),
        (error: unknown) => sender.refuse(error, id),
      );
    }
  }
}

/** Sends the first writes, up to a size, and resolves to a failure that is worth another try, if there was one. */
async function sendSome(sender: Sender, writes: Map<string, Write>, size: number): Promise<ClusterError | undefined> {
  const { cluster } = sender.link;
  const { concrete, stored } = await sender.admit();
  const moved = [...writes].flatMap(([key, { basis }]) => (basis && basis.concrete !== concrete ? key : []));
  if (moved.length > 0) return resolveConflicts(sender, writes, moved).then(() => undefined);
  const some: [string, Write][] = [];
  for (const entry of writes) {
    some.push(entry);
    if ((size -= entry[0].length + (entry[1].json?.length ?? 0)) <= 0) break;
  }
  if (stored.follower !== undefined) await recordDeletions(cluster, stored.follower, some);
  const actions = some.map(([key, write]) => actionOf(key, write));
  const errors = await sendBulk(cluster, doorOf(concrete, stored.door), actions).catch((error: unknown) => {
    if (!(error instanceof ClusterError) || error.status === 400) throw error;
    return some.map(() => error);
  });
  const conflicts: string[] = [];
  let failure: ClusterError | undefined;
  for (const [i, [key, { id }]] of some.entries()) {
    const error = errors[i];
    if (!error) writes.delete(key);
    else if (isConflict(error)) conflicts.push(key);
    else if ((error.status === 400 && !isGone(error)) || (error.status === 413 && some.length === 1)) {
      writes.delete(key);
      sender.refuse(
        new ClusterError(`Document ${JSON.stringify(id)} was not written. ${error.message}`, error.status),
        id,
      );
    } else failure = error;
  }
  await resolveConflicts(sender, writes, conflicts);
  return failure;
}

/** Sends writes until each has been acknowledged or refused, and removes it then. After a failure, the rest remain. */
export async function deliver(sender: Sender, writes: Map<string, Write>): Promise<void> {
  let [size, largest] = [2 * LARGEST_BULK, 2 * LARGEST_BULK];
  for (let attempt = 0, end = Infinity; writes.size > 0;) {
    const before = writes.size;
    const failure = await sendSome(sender, writes, size);
    if (writes.size < before) [attempt, end] = [0, Infinity];
    if (failure?.status === 413) largest = Math.ceil(size / 2);
    size = Math.min(largest, failure?.status === 429 ? Math.ceil(size / 2) : 2 * size);
    if (!failure || failure.status === 413) continue;
    if (isGone(failure)) await sender.link.resolve();
    else if (!mayPass(failure) && !failure.types.includes('cluster_block_exception')) throw failure;
    // The wait for a swap has a limit of its own.
    if (Date.now() >= end && !(await sender.link.read()).stored.lock) throw failure;
    end = Math.min(end, Date.now() + WRITER_PATIENCE);
    await backOff(attempt++);
  }
}
