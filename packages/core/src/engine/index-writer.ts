import type { Document } from '../document/document.js';
import type { StoredDocument } from '../document/patch.js';
import type { DocumentId } from '../document/value.js';
import type { Database } from '../reader/database.js';
import type { WritableDatabase, WritableDatabaseOptions } from '../write/writable-database.js';
import type { WriteBatch } from '../write/write-batch.js';
import type { IndexLayout } from './layout.js';

/** An index with a batch's changes. Each member is described on `Database`. */
export type BatchView = Pick<
  Database,
  | 'name'
  | 'revision'
  | 'documentCount'
  | 'getMetadata'
  | 'metadataKeys'
  | 'synonyms'
  | 'synonymKeys'
  | 'getStored'
  | 'getValues'
  | 'ids'
>;

/** A view whose documents have not been counted, which a server gives sooner. */
export type UncountedView = Omit<BatchView, 'documentCount'>;

/** What entities are written through, in any engine. The members without a comment are described on `WriteBatch`. */
export interface DocumentBatch extends Pick<
  WriteBatch,
  | 'addDocument'
  | 'nextId'
  | 'replaceDocument'
  | 'deleteDocument'
  | 'deleteMatching'
  | 'modifyDocument'
  | 'modifyMatching'
  | 'getStored'
  | 'setMetadata'
  | 'addSynonym'
  | 'removeSynonym'
  | 'clearSynonyms'
  | 'forgetDeletions'
  | 'attempt'
> {
  view(): Promise<BatchView>;
  view(kind: 'uncounted'): Promise<UncountedView>;
  /** Says which ids are about to be added, to an engine that needs a request to learn whether one is taken. */
  lookAhead?(ids: readonly DocumentId[]): Promise<void>;
}

/** The writer of an index, in any engine. Its own members are described on `WritableDatabase`. */
export interface IndexWriter
  extends
    DocumentBatch,
    Pick<
      WritableDatabase,
      'name' | 'maxDocumentSize' | 'commit' | 'cancel' | 'compact' | 'close' | typeof Symbol.asyncDispose
    > {}

/** How a `RemoteWriter` is opened. `beforeCommit` also runs before any documents are sent. */
export interface RemoteWriterOptions extends Omit<WritableDatabaseOptions, 'schema'> {
  readonly name: string;
  /** The layout of the documents that are being written. It is first called once the writer is open. */
  readonly layout: () => IndexLayout;
  /** For an index that is created. The default is the number that the index it replaces has, or else the server's. */
  readonly shards?: number | undefined;
  readonly replicas?: number | undefined;
}

/** A step of a table sync, on a server that has no transactions. */
export interface WriteRound {
  /** The index as the last round left it. */
  readonly view: BatchView;
  /** A moment after all earlier writes and before those of this round, for `writtenBefore`. */
  readonly mark: number;
  /** Up to `most` of the documents that were last written before a mark. */
  writtenBefore(mark: number, most: number): Promise<DocumentId[]>;
  /**
   * Writes or deletes documents, and then sets the metadata. It resolves to the errors of the documents that the server
   * cannot take, which it deletes instead, or to `undefined` if another round has begun since this one. Some documents
   * may have been written by then, but none takes the place of a later round's.
   */
  commit(
    changes: readonly { readonly id: DocumentId; readonly document?: Document }[],
    metadata: Readonly<Record<string, string>>,
  ): Promise<ReadonlyMap<DocumentId, unknown> | undefined>;
}

/** What any writer has done to an index. Each call goes on from where the last one ended. */
export interface ChangeFeed {
  /** The ids that were deleted, and are still not in use. Read them before `changed`. */
  deleted(): AsyncIterable<DocumentId>;
  /** The documents that were written, in groups. */
  changed(): AsyncIterable<StoredDocument[]>;
  /** Every document, in groups, in the order of last write. One that changes meanwhile is also in `changed`. */
  all(): AsyncIterable<StoredDocument[]>;
}

/** An index that nobody searches until it has taken the place of the live one. */
export interface Successor {
  /** Tells it from every other successor. */
  readonly tag: string;
  /** Opens its one writer. */
  readonly connect: (options: RemoteWriterOptions) => Promise<RemoteWriter>;
  /** Begins to follow the live index. */
  follow(): Promise<ChangeFeed>;
  /** Holds up the live index's writers, runs `catchUp`, commits, and swaps. It resolves to the new revision. */
  swapIn(catchUp: () => Promise<unknown>): Promise<number>;
  /** Closes the writer, and removes the index unless it has been swapped in. */
  end(): Promise<void>;
}

/** The writer of an index on a server. It sends changes as its buffer fills, so a commit is not atomic. */
export interface RemoteWriter extends IndexWriter {
  /** Waits until no round is under way, or takes over from one that does not end, and begins the next. */
  beginRound(): Promise<WriteRound>;
  /** Makes an empty successor, and removes any earlier one. */
  openSuccessor(spread: Pick<RemoteWriterOptions, 'shards' | 'replicas'>): Promise<Successor>;
}
