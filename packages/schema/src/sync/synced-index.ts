// How a worker's rounds reach an index. In SQL a round is one commit. On a server it is a turn, whose writes carry
// versions. Either way, a round takes effect only if no other has since it began.
import { BoolWeight, Enquire, Query, type DocumentId, type WritableDatabase, type WriteBatch } from 'xapling/core';
import type { BatchView, IndexWriter, RemoteWriter, SqlDriver, UncountedView } from 'xapling/core/internal';
import type { SchemaWriter } from '../write/open-writer.js';
import type { ChangeQueue } from './change-queue.js';
import type { QueueEntry } from './dialects/sync-dialect.js';
import type { Wanted } from './row-documents.js';
import { Overtaken, STATE_KEY, type SyncState } from './sync-state.js';

/** One attempt to bring some documents up to date. */
export interface Round {
  readonly view: BatchView;
  /** A moment before this round's writes, for `writtenBefore`. */
  readonly mark: number;
  /** Up to `most` of the documents that were last written before a mark. */
  writtenBefore(mark: number, most: number): Promise<DocumentId[]>;
  /**
   * Writes the changes and the state, and removes the entries from the queue. Throws `Overtaken`. It resolves to the
   * documents that the engine would not take, which have been deleted instead.
   */
  commit(changes: readonly Wanted[], state: SyncState, entries: readonly QueueEntry[]): Promise<Refusals>;
}

type Refusals = ReadonlyMap<DocumentId, unknown>;

/** What a check for drift reads. */
export type DriftReader = Pick<UncountedView, 'getStored' | 'getValues' | 'ids'> & {
  reopen(): unknown;
  close(): unknown;
};

/** The index of a table sync. */
export interface SyncedIndex extends SchemaWriter<IndexWriter> {
  /** Whether an overtaken round may still write, so that even a document that looks right has to be written. */
  readonly hasLateWrites: boolean;
  begin(): Promise<Round>;
  openReader(): Promise<DriftReader>;
}

/** The state that the writer's next commit must find in the index. */
export interface Fence {
  expected?: { readonly json: string | undefined };
}

/** An index in SQL. `shared` is the application's database, if the index is in it and can share its transactions. */
export function syncedInSql(
  writer: SchemaWriter<WritableDatabase>,
  queue: ChangeQueue,
  fence: Fence,
  shared: SqlDriver | undefined,
): SyncedIndex {
  const { database } = writer;
  async function begin(): Promise<Round> {
    const view = await database.view();
    return {
      view,
      mark: view.revision,
      async writtenBefore(mark, most): Promise<DocumentId[]> {
        const ids: DocumentId[] = [];
        const older = Query.andNot(Query.changedSince(0), Query.changedSince(mark));
        for await (const { id } of new Enquire(view, older, { weight: new BoolWeight() }).matches())
          if (ids.push(id) === most) break;
        return ids;
      },
      async commit(changes, state, entries): Promise<Refusals> {
        const write = async (batch: WriteBatch): Promise<void> => {
          for (const { id, document } of changes)
            await (document ? batch.replaceDocument(id, document) : batch.deleteDocument(id));
          await batch.setMetadata(STATE_KEY, JSON.stringify(state));
        };
        fence.expected = { json: view.getMetadata(STATE_KEY) };
        if (shared && entries.length > 0) {
          await shared.transact(async (within) => {
            await database.transaction(write, { within });
            await queue.remove(entries, within);
          });
        } else {
          // A crash between the two leaves entries that are applied again, to the same effect.
          await database.transaction(write);
          await queue.remove(entries);
        }
        return new Map();
      },
    };
  }
  return { ...writer, hasLateWrites: false, begin, openReader: () => database.reader() };
}

/** An index on a server. Entries leave the queue only when the server has acknowledged their rows. */
export function syncedOnServer(writer: SchemaWriter<RemoteWriter>, queue: ChangeQueue): SyncedIndex {
  const { database } = writer;
  async function begin(): Promise<Round> {
    const round = await database.beginRound();
    return {
      ...round,
      async commit(changes, state, entries): Promise<Refusals> {
        const refusals = await round.commit(changes, { [STATE_KEY]: JSON.stringify(state) });
        if (!refusals) throw new Overtaken();
        await queue.remove(entries);
        return refusals;
      },
    };
  }
  // Its view always reads the newest documents, and holds nothing open.
  const openReader = async (): Promise<DriftReader> => ({
    ...(await database.view('uncounted')),
    reopen: () => undefined,
    close: () => undefined,
  });
  return { ...writer, hasLateWrites: true, begin, openReader };
}
