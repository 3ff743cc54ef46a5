// The rounds of a table sync take turns by a claim in the index's state. A worker that stalls loses its turn, and its
// writes may still arrive. Two things make them harmless. Each write has a version that rises from round to round, and
// the server passes over a lower one. As the server forgets the version of a deletion after a minute, a takeover also
// closes the alias that the stalled worker writes through.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { DocumentId } from 'xapling/core';
import type { WriteRound } from 'xapling/core/internal';
import { idOf, keyOf } from '../mapping/encoding.js';
import { ID, ORDER } from '../mapping/fields.js';
import { viewOf } from './batch-view.js';
import { deliver, type Sender, type Write } from './bulk.js';
import { nextOrder } from './document-writes.js';
import type { WriteSession } from './session.js';
import { MapEdits, type WrittenIndex } from './writer-state.js';

const [SHORTEST_LEASE, LONGEST_LEASE] = [2000, 120_000];

class TurnLost extends Error {}

/** Resolves to a state in which no round is under way. */
async function awaitTurn({ link }: WriteSession, worker: string): Promise<WrittenIndex> {
  let [seen, since] = ['', 0];
  for (;;) {
    const state = await link.readUnlocked();
    const { round } = state.stored;
    if (round?.holder === undefined) return state;
    if (round.token !== seen) [seen, since] = [round.token, performance.now()];
    // A round of this worker's own that is still open has failed.
    const isOwn = round.holder === worker;
    if (!isOwn && performance.now() - since < round.lease) {
      await sleep(10 + 40 * Math.random());
      continue;
    }
    // The lease grows, or workers whose rounds are slow would take each other's turns for ever.
    const lease = isOwn ? round.lease : Math.min(2 * round.lease, LONGEST_LEASE);
    const taken = { ...round, token: randomUUID(), holder: worker, lease };
    await link.changeDoor((stored) => (stored.round?.token === round.token ? { ...stored, round: taken } : undefined));
    await link.refresh();
    await link.change(({ stored }) =>
      stored.round?.token === taken.token ? { ...stored, round: { ...taken, holder: undefined } } : undefined,
    );
  }
}

async function commitRound(
  session: WriteSession,
  { worker, begun, mark }: { readonly worker: string; readonly begun: WrittenIndex; readonly mark: number },
  ...[changes, metadata]: Parameters<WriteRound['commit']>
): Promise<Map<DocumentId, unknown>> {
  const { link, gate, numbers } = session;
  const [token, ended, start] = [randomUUID(), randomUUID(), performance.now()];
  const check = (state: WrittenIndex, ...tokens: (string | undefined)[]): WrittenIndex => {
    if (state.concrete === begun.concrete && tokens.includes(state.stored.round?.token)) return state;
    throw new TurnLost();
  };
  const writes = new Map<string, Write>();
  const refusals = new Map<DocumentId, unknown>();
  const floor = mark + changes.length + 1;
  const refuse: Sender['refuse'] = (error, id) => {
    if (refusals.has(id)) throw error;
    refusals.set(id, error);
    writes.set(keyOf(id), { id, json: undefined, version: floor - 1 });
  };
  for (const [i, { id, document }] of changes.entries()) {
    try {
      writes.set(keyOf(id), { id, json: document && session.writes.json(id, document, mark + i), version: mark + i });
    } catch (error) {
      refuse(error, id);
    }
    numbers.note(id);
  }
  const { token: previous, lease = SHORTEST_LEASE } = begun.stored.round ?? {};
  await link.change((state) => ({
    ...check(state, previous, token).stored,
    round: { token, holder: worker, floor, lease },
  }));
  const admit: Sender['admit'] = async () => check(await gate.admit(), token);
  await deliver({ link, admit, redo: gate.redo, refuse }, writes);
  await link.refresh();
  const needed = Math.min(Math.max(3 * (performance.now() - start), SHORTEST_LEASE), LONGEST_LEASE);
  await link.change((state) => {
    const { stored } = check(state, token, ended);
    return {
      ...new MapEdits().setMetadata(metadata).applyTo(stored),
      revision: stored.revision + 1,
      lastId: numbers.settle(stored.lastId ?? 0, stored.revision),
      round: { token: ended, floor, lease: needed },
    };
  });
  return refusals;
}

/** `RemoteWriter.beginRound`. `worker` tells this writer from all others. */
export async function beginRound(session: WriteSession, worker: string): Promise<WriteRound> {
  const { link } = session;
  const begun = await awaitTurn(session, worker);
  const mark = Math.max(begun.stored.round?.floor ?? 0, nextOrder());
  return {
    view: { ...viewOf({ ...session.viewParts(), state: begun.stored }), documentCount: await link.count() },
    mark,
    async writtenBefore(moment, most): Promise<DocumentId[]> {
      const ids: DocumentId[] = [];
      for await (const group of link.scan({ range: { [ORDER]: { lt: moment } } }, [ID]))
        for (const { _source } of group) if (ids.push(idOf(_source[ID])) === most) return ids;
      return ids;
    },
    async commit(changes, metadata): ReturnType<WriteRound['commit']> {
      try {
        return await commitRound(session, { worker, begun, mark }, changes, metadata);
      } catch (error) {
        if (error instanceof TurnLost) return undefined;
        throw error;
      }
    },
  };
}
