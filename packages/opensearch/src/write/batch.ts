import {
  BoolWeight,
  DocumentNotFoundError,
  DuplicateIdError,
  InvalidArgumentError,
  type Document,
  type DocumentChange,
  type DocumentId,
  type Query,
  type StoredDocument,
} from 'xapling/core';
import {
  checkId,
  UnsupportedError,
  type BatchView,
  type DocumentBatch,
  type UncountedView,
} from 'xapling/core/internal';
import { keyOf } from '../mapping/encoding.js';
import { countOf, viewOf } from './batch-view.js';
import type { Write } from './bulk.js';
import { GROUP } from './index-link.js';
import type { WriteSession } from './session.js';

/** How many characters of changed documents a change by query holds. It makes the others twice. */
const MOST_PREPARED = 16 * 1024 * 1024;

function checkText(what: string, text: string): void {
  if (typeof text === 'string' && text !== '') return;
  throw new InvalidArgumentError(`${what} is a string that is not empty, not ${JSON.stringify(text)}.`);
}

/** The changes to an index on OpenSearch. Each method does what its namesake on `WriteBatch` does. */
export abstract class OpenSearchBatch implements DocumentBatch {
  /** Runs calls one at a time, on the open session. */
  protected abstract inTurn<Result>(work: (session: WriteSession) => Result | Promise<Result>): Promise<Result>;

  abstract attempt<Result>(kind: 'write' | 'load', work: () => Promise<Result>): Promise<Result>;

  addDocument(document: Document, given?: DocumentId): Promise<DocumentId> {
    return this.#writing(async (session) => {
      const id = given === undefined ? await unusedId(session) : checkId(given);
      const [key, json] = [keyOf(id), session.writes.json(id, document)];
      if (await session.has(key)) throw new DuplicateIdError(session.link.name, [id]);
      // After a deletion that is still waiting, the server has the old document.
      session.put(key, { id, json, isNew: !session.outbox.waiting.has(key) });
      return id;
    });
  }

  lookAhead(ids: readonly DocumentId[]): Promise<void> {
    return this.inTurn(({ freeKeys, outbox }) =>
      freeKeys.lookAhead(ids.map(keyOf).filter((key) => !outbox.waiting.has(key) && !outbox.isLeaving(key))),
    );
  }

  nextId(): Promise<number> {
    return this.inTurn(unusedId);
  }

  replaceDocument(id: DocumentId, document: Document): Promise<void> {
    return this.#writing((session) => session.put(keyOf(checkId(id)), { id, json: session.writes.json(id, document) }));
  }

  deleteDocument(id: DocumentId): Promise<void> {
    return this.inTurn((session) => remove(session, checkId(id)));
  }

  deleteMatching(query: Query): Promise<number> {
    return this.inTurn(async (session) => {
      const ids = await matching(session, query);
      for (const id of ids) await remove(session, id);
      return ids.length;
    });
  }

  modifyDocument(id: DocumentId, change: DocumentChange): Promise<void> {
    return this.#writing(async (session) => {
      const write = (await changed(session, [checkId(id)], change)).at(0);
      if (!write) throw new DocumentNotFoundError(session.link.name, id);
      session.put(keyOf(id), write);
    });
  }

  modifyMatching(query: Query, change: DocumentChange): Promise<number> {
    return this.inTurn(async (session) => {
      const ids = await matching(session, query);
      const groups: { ids: DocumentId[]; writes: Write[] | undefined }[] = [];
      let [size, count] = [0, 0];
      // Every result is made before any is applied, so that a change that throws changes nothing.
      for (let from = 0; from < ids.length; from += GROUP) {
        const some = ids.slice(from, from + GROUP);
        const writes = await changed(session, some, change);
        for (const { json } of writes) size += json!.length;
        groups.push({ ids: some, writes: size <= MOST_PREPARED ? writes : undefined });
      }
      for (const group of groups) {
        for (const write of group.writes ?? (await changed(session, group.ids, change))) {
          if (session.outbox.isFull) await session.outbox.dispatch();
          session.put(keyOf(write.id), write);
          count++;
        }
      }
      return count;
    });
  }

  getStored(id: DocumentId): Promise<StoredDocument | undefined> {
    return this.inTurn(async (session) => {
      if (session.outbox.isLeaving(keyOf(checkId(id)))) await session.outbox.settle();
      return (await viewOf(session.viewParts()).getStored([id]))[0];
    });
  }

  setMetadata(key: string, value: string): Promise<void> {
    return this.inTurn(({ edits }) => {
      checkText('A metadata key', key);
      if (value !== '') checkText('Metadata', value);
      edits.setMetadata({ [key]: value });
    });
  }

  addSynonym(key: string, synonym: string): Promise<void> {
    return this.#changeSynonyms(key, synonym, (old) => [...new Set([...old, synonym])].sort());
  }

  removeSynonym(key: string, synonym: string): Promise<void> {
    return this.#changeSynonyms(key, synonym, (old) => old.filter((word) => word !== synonym));
  }

  clearSynonyms(key: string): Promise<void> {
    return this.#changeSynonyms(key, key, () => []);
  }

  forgetDeletions(): Promise<void> {
    return Promise.reject(new UnsupportedError('forgetDeletions', 'It keeps no record of deletions to forget.'));
  }

  view(): Promise<BatchView>;
  view(kind: 'uncounted'): Promise<UncountedView>;
  view(kind?: 'uncounted'): Promise<UncountedView | BatchView> {
    return this.inTurn(async (session) => {
      await session.outbox.settle();
      await session.link.read();
      const parts = session.viewParts();
      return kind ? viewOf(parts) : { ...viewOf(parts), documentCount: await countOf(parts) };
    });
  }

  /** Makes room before a document comes in, so that a failure to send loses nothing. */
  #writing<Result>(work: (session: WriteSession) => Result | Promise<Result>): Promise<Result> {
    const withRoom = (session: WriteSession): Result | Promise<Result> =>
      session.outbox.isFull ? session.outbox.dispatch().then(() => work(session)) : work(session);
    return this.attempt('write', () => this.inTurn(withRoom));
  }

  #changeSynonyms(key: string, synonym: string, change: (old: readonly string[]) => readonly string[]): Promise<void> {
    return this.inTurn(({ edits }) => {
      checkText('A word with synonyms', key);
      checkText('A synonym', synonym);
      edits.changeSynonyms(key, change);
    });
  }
}

async function unusedId(session: WriteSession): Promise<number> {
  for (;;) {
    const id = await session.numbers.next();
    if (!(await session.has(keyOf(id)))) return id;
  }
}

async function remove(session: WriteSession, id: DocumentId): Promise<void> {
  if (session.outbox.isFull) await session.outbox.dispatch();
  session.put(keyOf(id), { id, json: undefined });
}

/** Only the server can match, so the batch's writes have to go first. */
async function matching(session: WriteSession, query: Query): Promise<DocumentId[]> {
  await session.outbox.drain();
  await session.refresh();
  const index = await session.link.reader(session.writes.layout);
  const ids: DocumentId[] = [];
  for await (const { id } of index.enquire(query, { weight: new BoolWeight() }).matches()) ids.push(id);
  return ids;
}

/** The writes that make a change to those of some documents that exist. */
async function changed(session: WriteSession, ids: readonly DocumentId[], change: DocumentChange): Promise<Write[]> {
  const { link, outbox, writes } = session;
  const keys = ids.map(keyOf);
  if (keys.some((key) => outbox.isLeaving(key))) await outbox.settle();
  const results: Write[] = [];
  for (const key of keys) {
    const waiting = outbox.waiting.get(key);
    if (waiting?.json !== undefined) results.push(await writes.ofWaiting(waiting, change));
  }
  // If the index moves during the read, the older name makes the delivery read again.
  const { concrete } = link.state;
  for (const held of await link.fetch(keys.filter((key) => !outbox.waiting.has(key))))
    if (held) results.push(await writes.ofHeld(concrete, held, [change]));
  return results;
}
