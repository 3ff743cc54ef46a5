import type { ShardState } from '../database/shard-state.js';
import { Document } from '../document/document.js';
import type { DocumentPatch, StoredDocument } from '../document/patch.js';
import type { DocumentId } from '../document/value.js';
import { InvalidArgumentError, RevisionExpiredError } from '../errors.js';
import { readParts } from '../parts/index.js';
import { composePatch } from '../segment/edits.js';
import { idOf } from '../segment/key.js';
import { HashedKey } from '../segment/format/key-filter.js';
import { SegmentView, type SegmentStamp } from '../segment/reading/segment-view.js';
import type { Cache } from '../store/cache.js';
import type { Loader } from '../store/loader.js';
import { Pace } from '../store/pace.js';
import { NewDocuments } from './new-documents.js';
import { PendingEdits } from './pending-edits.js';

/** Makes a document's next version from its current one. It may be called again, so it should have no side effects. */
export type DocumentChange = (current: StoredDocument) => Document | DocumentPatch | Promise<Document | DocumentPatch>;

/** Where a key's live document is, as the batch sees it. */
export interface Found {
  /** None for a document in the buffer. */
  readonly view: SegmentView | undefined;
  readonly edits: PendingEdits;
  readonly doc: number;
  readonly committed: boolean;
}

/** A committed document that the batch has changed, and which version of it that was. */
interface Modified {
  readonly segment: number;
  readonly doc: number;
  readonly patchRevision: number | undefined;
  readonly changes: readonly DocumentChange[];
}

/** Runs a read in the load step. */
export type Read = <T>(compute: (loader: Loader) => T) => T | Promise<T>;

const KEYS_PER_READ = 1024;

/** Whether a segment has live documents that it had not `before`. Deleted ones come back if a failover loses commits. */
function mayHaveGained(view: SegmentView, before: SegmentView | undefined): boolean {
  if (!before) return true;
  const lost = before.layers.filter((layer) => !view.layers.includes(layer));
  return lost.some(({ edits }) => edits.deleted.some((doc) => !view.isDeleted(doc)));
}

/**
 * A batch's changes to one shard. They are resolved at once against `base`, a recent state; `rebase` resolves them
 * against what other writers have committed since.
 */
export class ShardBatch {
  readonly documents: NewDocuments;
  /** Ids that the batch added and that another writer has since taken. Their documents have left the batch. */
  conflicts: DocumentId[] = [];
  /** Why a change could not be made again to another writer's version of a document. It has left the batch. */
  refusals: unknown[] = [];
  #base: ShardState;
  /** Whether the batch replaces all that was committed before it. */
  readonly #overwrites: boolean;
  readonly #nextSequence: () => number | undefined;
  /** By the id of a committed segment's file. */
  readonly #edits = new Map<number, PendingEdits>();
  /** The keys that it deleted, and whether each had a document. */
  readonly #removed = new Map<string, boolean>();
  readonly #modified = new Map<string, Modified>();
  /** Modified keys whose changes must be made again. */
  readonly #stale = new Set<string>();

  constructor(
    base: ShardState,
    cache: Cache,
    options: { overwrites: boolean; nextSequence: () => number | undefined },
  ) {
    this.#base = base;
    this.documents = new NewDocuments(cache);
    this.#overwrites = options.overwrites;
    this.#nextSequence = options.nextSequence;
  }

  get base(): ShardState {
    return this.#base;
  }

  /** The ids to put on record as deleted. */
  get deletedIds(): DocumentId[] {
    return [...this.#removed].filter(([, existed]) => existed).map(([key]) => idOf(key));
  }

  find(key: string, loader: Loader): Found | undefined {
    return this.#findOwn(key, loader) ?? this.#findCommitted(key, loader);
  }

  /** Writes a document over `old`. Unless it `replaces`, another writer's document under the key is a conflict. */
  put(key: string, document: Document, old: Found | undefined, { replaces }: { replaces: boolean }): void {
    old?.edits.delete(old.doc);
    if (this.#modified.size > 0) this.#modified.delete(key);
    const wasRemoved = this.#removed.size > 0 && this.#removed.delete(key);
    this.documents.add(key, document, { replaces: replaces || wasRemoved, sequence: this.#nextSequence() });
  }

  remove(key: string, old: Found | undefined): void {
    old?.edits.delete(old.doc);
    this.#modified.delete(key);
    this.#removed.set(key, old !== undefined || this.#removed.get(key) === true);
  }

  stored(key: string, { view, edits, doc }: Found, loader: Loader): StoredDocument {
    const { buffer } = this.documents;
    const { data, annotation } = view?.stored(doc, loader) ?? {
      data: buffer.text('data', doc),
      annotation: buffer.text('annotations', doc),
    };
    const stored = { id: idOf(key), data, annotation: edits.patches.get(doc)?.annotation ?? annotation };
    const parts = view ? readParts(view.segment, doc, loader) : buffer.parts(doc);
    return parts.size > 0 ? { ...stored, parts } : stored;
  }

  /** Checks what `change` made of the document at `old`. The result applies it, and remembers how to do so again. */
  prepare(key: string, old: Found, change: DocumentChange, result: Document | DocumentPatch): () => void {
    const { view, doc, edits } = old;
    if (typeof result !== 'object' || (result as unknown) === null) {
      throw new InvalidArgumentError(`A change gives a Document or a DocumentPatch, not ${JSON.stringify(result)}.`);
    }
    const next =
      result instanceof Document ? result : composePatch(edits.patches.get(doc) ?? view?.patchOf(doc), result);
    return () => {
      let modified = this.#modified.get(key);
      if (!modified && view && old.committed) {
        modified = { segment: view.segment.file.id, doc, patchRevision: view.patchOf(doc)?.revision, changes: [] };
      }
      const { sealed, bufferReplaces } = this.documents;
      const replaces = view ? sealed.find((own) => own.view === view)?.replaces : bufferReplaces;
      if (next instanceof Document) this.put(key, next, old, { replaces: replaces?.[doc] !== 0 });
      else edits.patches.set(doc, next);
      if (modified) this.#modified.set(key, { ...modified, changes: [...modified.changes, change] });
    };
  }

  /** The shard's segments with the batch applied, as of a stamp. The buffer must be sealed. */
  views(stamp: SegmentStamp): SegmentView[] {
    const old = this.#committed.map(
      (view) => this.#edits.get(view.segment.file.id)?.over(view, stamp.revision) ?? view,
    );
    const own = this.documents.sealed.map(({ view, edits }) =>
      edits.over(new SegmentView(view.segment, stamp, []), stamp.revision),
    );
    return [...old, ...own].filter((view) => view.liveCount > 0);
  }

  /**
   * Moves to a newer base. Edits in segments that are still there stay right, so only new segments are searched. If it
   * fails, it can be called again.
   */
  async rebase(newest: ShardState, read: Read): Promise<void> {
    if (newest !== this.#base && !this.#overwrites) {
      const known = new Map(this.#base.views.map((view) => [view.segment.file.id, view]));
      const fresh = newest.views.filter((view) => mayHaveGained(view, known.get(view.segment.file.id)));
      if (fresh.length > 0) await this.#resolveIn(fresh, read);
      const views = new Map(newest.views.map((view) => [view.segment.file.id, view]));
      for (const [key, { segment, doc, patchRevision }] of this.#modified) {
        const view = views.get(segment);
        const stands = view
          ? !view.isDeleted(doc) && view.patchOf(doc)?.revision === patchRevision
          : await this.#followMerge(key, known.get(segment), newest, read);
        if (!stands) this.#stale.add(key);
      }
    }
    this.#base = newest;
    for (const key of this.#stale) {
      await this.#redo(key, read);
      this.#stale.delete(key);
    }
  }

  get #committed(): readonly SegmentView[] {
    return this.#overwrites ? [] : this.#base.views;
  }

  #editsOf({ segment }: SegmentView): PendingEdits {
    const edits = this.#edits.get(segment.file.id) ?? new PendingEdits();
    this.#edits.set(segment.file.id, edits);
    return edits;
  }

  #findOwn(key: string, loader: Loader): Found | undefined {
    const { buffer, bufferEdits, sealed } = this.documents;
    const buffered = buffer.find(key);
    if (buffered >= 0 && !bufferEdits.deleted.has(buffered))
      return { view: undefined, edits: bufferEdits, doc: buffered, committed: false };
    if (sealed.length === 0) return undefined;
    const hashed = new HashedKey(key);
    for (const { view, edits } of sealed) {
      const doc = view.find(hashed, loader);
      if (doc >= 0 && !edits.deleted.has(doc)) return { view, edits, doc, committed: false };
    }
    return undefined;
  }

  #findCommitted(key: string, loader: Loader): Found | undefined {
    const found = this.#findIn(this.#committed, key, loader);
    return found?.edits.deleted.has(found.doc) ? undefined : found;
  }

  /** Pays no heed to the batch's own deletions. */
  #findIn(views: readonly SegmentView[], key: string, loader: Loader): Found | undefined {
    if (views.length === 0) return undefined;
    const hashed = new HashedKey(key);
    for (const view of views) {
      const doc = view.find(hashed, loader);
      if (doc >= 0) return { view, edits: this.#editsOf(view), doc, committed: true };
    }
    return undefined;
  }

  /** Deletes from some segments what the batch deletes or replaces, and notes the ids that it meant to add. */
  async #resolveIn(views: readonly SegmentView[], read: Read): Promise<void> {
    const pace = new Pace();
    const each = async (
      count: number,
      keyAt: (i: number, loader: Loader) => string | undefined,
      act: (i: number, key: string, found: Found) => void,
    ): Promise<void> => {
      for (let from = 0; from < count; from += KEYS_PER_READ) {
        const hits = await read((loader) =>
          Array.from({ length: Math.min(KEYS_PER_READ, count - from) }, (_, i) => {
            const key = keyAt(from + i, loader);
            const found = key === undefined ? undefined : this.#findIn(views, key, loader);
            return found && ([from + i, key as string, found] as const);
          }),
        );
        for (const hit of hits) if (hit) act(...hit);
        if (pace.due) await pace.rest();
      }
    };
    const written =
      (edits: PendingEdits, replaces: ArrayLike<number>) =>
      (doc: number, key: string, found: Found): void => {
        if (edits.deleted.has(doc) || this.#modified.has(key)) return;
        if (replaces[doc] === 1) return found.edits.delete(found.doc);
        edits.delete(doc);
        this.conflicts.push(idOf(key));
      };
    const { buffer, bufferEdits, bufferReplaces, sealed } = this.documents;
    await each(buffer.size, (doc) => buffer.key(doc), written(bufferEdits, bufferReplaces));
    for (const { view, edits, replaces } of sealed) {
      await each(view.size, (doc, loader) => view.segment.key(doc, loader), written(edits, replaces));
    }
    const removed = [...this.#removed.keys()];
    await each(
      removed.length,
      (i) => removed[i],
      (_, key, found) => this.remove(key, found),
    );
  }

  /**
   * Keeps the batch's new version of a document that a merge has only moved, and tells whether it could. Making the
   * change again would put the document last, so document order would depend on when merges happen.
   */
  async #followMerge(key: string, from: SegmentView | undefined, newest: ShardState, read: Read): Promise<boolean> {
    const modified = this.#modified.get(key) as Modified;
    if (!from || this.#stale.has(key) || newest.counters.lineage !== this.#base.counters.lineage) return false;
    let moved: Found | undefined;
    try {
      moved = await read((loader) => {
        const found = this.#findOwn(key, loader) && this.#findIn(newest.views, key, loader);
        return found && found.view?.revisionOf(found.doc, loader) === from.revisionOf(modified.doc, loader)
          ? found
          : undefined;
      });
    } catch (error) {
      if (!(error instanceof RevisionExpiredError)) throw error;
    }
    if (!moved?.view) return false;
    const { view, doc, edits } = moved;
    edits.delete(doc);
    const patchRevision = view.patchOf(doc)?.revision;
    this.#modified.set(key, { ...modified, segment: view.segment.file.id, doc, patchRevision });
    return true;
  }

  /** Takes back the batch's version of a document, and makes its changes again to the base's. */
  async #redo(key: string, read: Read): Promise<void> {
    const modified = this.#modified.get(key);
    if (!modified) return;
    const undo = async (): Promise<void> => {
      const [own, committed] = await read((loader) => [
        this.#findOwn(key, loader),
        this.#findIn(this.#committed, key, loader),
      ]);
      own?.edits.delete(own.doc);
      committed?.edits.deleted.delete(committed.doc);
      committed?.edits.patches.delete(committed.doc);
      this.#modified.delete(key);
    };
    try {
      await undo();
      for (const change of modified.changes) {
        const [old, current] = await read((loader) => {
          const found = this.find(key, loader);
          return [found, found && this.stored(key, found, loader)] as const;
        });
        // Another writer deleted it, which is as if that had come after this change.
        if (!old || !current) return;
        try {
          this.prepare(key, old, change, await change(current))();
        } catch (refusal) {
          this.refusals.push(refusal);
          return await undo();
        }
      }
    } catch (error) {
      this.#modified.set(key, modified);
      throw error;
    }
  }
}
