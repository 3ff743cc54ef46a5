import type { DocumentId, StoredDocument } from 'xapling/core';
import type { ChangeFeed } from 'xapling/core/internal';
import { ClusterError } from '../cluster/errors.js';
import { idOf } from '../mapping/encoding.js';
import { ID, ORDER } from '../mapping/fields.js';
import { storedOf } from '../mapping/source.js';
import { sendBulk } from './bulk.js';
import { createJournal, journalOf, sideLost } from './concrete-index.js';
import { GROUP, WriterLink, type Held } from './index-link.js';
import { patiently } from './patience.js';

interface Statistics {
  readonly indices: Record<string, { shards: Record<string, { seq_no?: SequenceNumbers }[] | undefined> }>;
}

interface SequenceNumbers {
  /** Every write up to this one has been carried out. */
  readonly local_checkpoint: number;
  readonly max_seq_no: number;
}

const STORED = [ID, 'stored'];

/** The documents in one shard whose last write has a sequence number in a range, in groups. */
async function* between(link: WriterLink, shard: number, gt: number, lte?: number): AsyncGenerator<readonly Held[]> {
  const body = { sort: ['_seq_no'], size: GROUP, _source: STORED, seq_no_primary_term: true, track_total_hits: false };
  for (;;) {
    const { hits } = (await link.search({ ...body, query: { range: { _seq_no: { gt, lte } } } }, shard)).hits;
    if (hits.length > 0) yield hits;
    if (hits.length < GROUP) return;
    gt = hits.at(-1)!._seq_no;
  }
}

/** For each shard, a sequence number up to which every write is searchable in all its copies, and the highest in use. */
async function checkpointsOf(link: WriterLink): Promise<{ whole: number; last: number }[]> {
  const { concrete, shards } = link.state;
  const checkpoints = await patiently(async () => {
    const request = { method: 'GET', path: '_stats/docs', query: { level: 'shards' } } as const;
    const found = Object.values((await link.request<Statistics>(request)).indices).at(0)?.shards;
    return Array.from({ length: shards }, (_, shard) => {
      // Any copy may be searched, so the one that lags most decides.
      const known = (found?.[shard] ?? []).flatMap(({ seq_no }) => seq_no ?? []);
      const whole = Math.min(...known.map((copy) => copy.local_checkpoint));
      if (known.length > 0) return { whole, last: Math.max(...known.map((copy) => copy.max_seq_no)) };
      throw new ClusterError(`${link.cluster.label} did not hear from shard ${shard} of ${concrete}.`, 503);
    });
  });
  await link.refresh();
  return checkpoints;
}

/** Follows the live index for the rebuild that fills `side`. */
export async function followChanges(from: WriterLink, side: string): Promise<ChangeFeed> {
  const { cluster, name } = from;
  await createJournal(cluster, side);
  const state = await from.changeDoor((stored) => ({ ...stored, follower: side }));
  // As links to side indexes, these fail when their index goes, and do not follow the alias to another.
  const live = new WriterLink(cluster, name, state, { isSide: true });
  const journal = new WriterLink(
    cluster,
    name,
    { ...state, concrete: journalOf(side).index, shards: 1 },
    { isSide: true },
  );
  let checkpoints = await checkpointsOf(live);
  const stored = (group: readonly Held[]): StoredDocument[] => group.map(({ _source }) => storedOf(_source));
  return {
    async *all(): AsyncGenerator<StoredDocument[]> {
      // Without an end, it would never catch up with a writer that is quicker than its reader.
      const last = (await live.search({ size: 1, sort: [{ [ORDER]: 'desc' }], _source: false })).hits.hits.at(0);
      for await (const group of live.scan({ range: { [ORDER]: { lte: last?.sort[0] ?? 0 } } }, STORED))
        yield stored(group);
    },
    async *changed(): AsyncGenerator<StoredDocument[]> {
      if ((await live.read()).stored.follower !== side) throw sideLost(name);
      const next = await checkpointsOf(live);
      for (const [shard, { whole }] of checkpoints.entries())
        for await (const group of between(live, shard, whole, next[shard].last)) yield stored(group);
      checkpoints = next;
    },
    async *deleted(): AsyncGenerator<DocumentId> {
      await journal.refresh();
      for await (const group of between(journal, 0, -1)) {
        // An id goes on record before it is deleted, so its entry stays for as long as the document does.
        const found = await live.fetch(
          group.map(({ _id }) => _id),
          false,
        );
        const gone = group.filter((_, i) => !found[i]);
        for (const { _source } of gone) yield idOf(_source[ID]);
        const actions = gone.map(
          ({ _id, _seq_no, _primary_term }) =>
            `${JSON.stringify({ delete: { _id, if_seq_no: _seq_no, if_primary_term: _primary_term } })}\n`,
        );
        // An entry that stays is only looked at again.
        if (gone.length > 0) await patiently(() => sendBulk(cluster, journalOf(side).alias, actions));
      }
    },
  };
}
