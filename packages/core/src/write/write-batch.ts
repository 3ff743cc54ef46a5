import { amountOr } from '../argument.js';
import { Database } from '../database/database.js';
import type { IndexLink } from '../database/index-link.js';
import { Snapshot } from '../database/snapshot.js';
import { Document } from '../document/document.js';
import { checkId, type DocumentId } from '../document/value.js';
import { ClosedError, DocumentNotFoundError, DuplicateIdError, InvalidArgumentError } from '../errors.js';
import { Enquire } from '../matcher/enquire.js';
import { isPartKind } from '../parts/index.js';
import type { Query } from '../query/query.js';
import { keyOf } from '../segment/key.js';
import { Pace } from '../store/pace.js';
import type { Store } from '../store/store.js';
import { BatchState } from './batch-state.js';
import { commitBatch, discardQuietly, settleDoubt, type CommitSettings } from './commit.js';
import { dueMerge } from './merge-policy.js';
import type { DocumentChange, Found } from './shard-batch.js';
import { Turns } from './turns.js';

/** @internal */
export interface BatchSettings extends CommitSettings {
  readonly memoryBudget: number;
}

/** A batch that has sealed more segments than this, as each `view` may, merges them before it makes another. */
const MOST_SEALED_FOR_VIEW = 8;
const MODIFY_GROUP = 256;

function checkDocument(document: Document): void {
  if (!(document instanceof Document) || typeof document.data !== 'string' || typeof document.annotation !== 'string') {
    throw new InvalidArgumentError('Only a Document can be written, and its data and annotation must be strings.');
  }
  if (document.parts.size === 0) return;
  for (const [name, { kind }] of document.parts) {
    if (!isPartKind(kind)) throw new InvalidArgumentError(`The part "${name}" is of the unknown kind "${kind}".`);
  }
}

function checkText(what: string, text: string): void {
  if (typeof text !== 'string' || text === '') {
    throw new InvalidArgumentError(`${what} is a string that is not empty, not ${JSON.stringify(text)}.`);
  }
}

/**
 * Changes that are committed together. Calls take effect in the order in which they were made, awaited or not, and one
 * that fails leaves the others in place. A batch holds no lock; past its memory budget it writes segments that no
 * reader sees until the commit.
 */
export class WriteBatch {
  /** @internal */
  protected readonly link: IndexLink;
  /** @internal */
  protected readonly settings: BatchSettings;
  /** @internal */
  protected readonly turns = new Turns();
  /** @internal */
  readonly life = { closed: false };
  readonly #stores: readonly Store[];
  readonly #pace = new Pace();
  #state: BatchState | undefined;

  /** @internal */
  constructor(link: IndexLink, stores: readonly Store[], settings: BatchSettings) {
    this.link = link;
    this.#stores = stores;
    this.settings = settings;
  }

  /** Adds a document under a new id, by default the next unused number. An id that is taken is a `DuplicateIdError`. */
  addDocument(document: Document, id?: DocumentId): Promise<DocumentId> {
    return this.#writing((state) => {
      checkDocument(document);
      if (id === undefined) return this.#unusedId(state).then((next) => this.#add(state, next, document));
      checkId(id);
      return this.#add(state, id, document);
    });
  }

  /** A number that is no document's id, and that no other writer will be given. */
  nextId(): Promise<number> {
    return this.#inTurn((state) => this.#unusedId(state));
  }

  /** Adds a document, or replaces the one with its id. Either way, it comes last in document order. */
  replaceDocument(id: DocumentId, document: Document): Promise<void> {
    return this.#writing((state) => {
      checkId(id);
      checkDocument(document);
      return this.#withOld(state, id, (key, old) => this.#put(state, id, key, document, old, { replaces: true }));
    });
  }

  /** Deletes a document, if there is one. */
  deleteDocument(id: DocumentId): Promise<void> {
    return this.#inTurn((state) => {
      checkId(id);
      return this.#delete(state, id);
    });
  }

  /** Deletes what a query matches now, this batch's documents included. Resolves to how many. */
  deleteMatching(query: Query): Promise<number> {
    return this.#inTurn(async (state) => {
      const ids = await this.#matching(state, query);
      for (const id of ids) {
        await this.#delete(state, id);
        if (this.#pace.due) await this.#pace.rest();
      }
      return ids.length;
    });
  }

  /**
   * Reads a document and writes what `change` makes of it: a whole `Document`, or a `DocumentPatch`. If another writer
   * commits a change to it first, `change` runs again on that version, so no update is lost. It must not use the batch.
   */
  modifyDocument(id: DocumentId, change: DocumentChange): Promise<void> {
    return this.#writing(async (state) => {
      checkId(id);
      if (await this.#modify(state, [id], change)) return;
      await state.catchUp();
      if (!(await this.#modify(state, [id], change))) throw new DocumentNotFoundError(this.link.name, id);
    });
  }

  /** `modifyDocument` for each document that a query matches now, or for none if `change` throws. Resolves to how many. */
  modifyMatching(query: Query, change: DocumentChange): Promise<number> {
    return this.#inTurn(async (state) => this.#modify(state, await this.#matching(state, query), change));
  }

  /** Stores a string with the index. An empty one removes the key. */
  setMetadata(key: string, value: string): Promise<void> {
    return this.#changeMaps(({ metadata }) => {
      checkText('A metadata key', key);
      if (value !== '') checkText('Metadata', value);
      metadata.push((entries) => (value === '' ? entries.delete(key) : entries.set(key, value)));
    });
  }

  /** Adds a synonym of a word, or of several joined by spaces. */
  addSynonym(key: string, synonym: string): Promise<void> {
    return this.#changeSynonyms(key, synonym, (old) => [...new Set([...old, synonym])].sort());
  }

  /** Removes one synonym of a word, if it has it. */
  removeSynonym(key: string, synonym: string): Promise<void> {
    return this.#changeSynonyms(key, synonym, (old) => old.filter((word) => word !== synonym));
  }

  /** Removes every synonym of a word. */
  clearSynonyms(key: string): Promise<void> {
    return this.#changeSynonyms(key, key, () => []);
  }

  /** Adds a word to those that `getSpellingSuggestion` chooses from, or raises its frequency. */
  addSpelling(word: string, frequency = 1): Promise<void> {
    return this.#changeSpelling(word, frequency, 1);
  }

  /** Lowers a word's frequency, and removes it at 0. */
  removeSpelling(word: string, frequency = 1): Promise<void> {
    return this.#changeSpelling(word, frequency, -1);
  }

  /** Drops the record of deletions up to a revision, once every export has passed it. */
  forgetDeletions(upTo: number): Promise<void> {
    return this.#inTurn((state) => {
      state.forgetUpTo = Math.max(state.forgetUpTo, Math.floor(amountOr('A revision', upTo, 0)));
      state.changed = true;
    });
  }

  /** The newest revision with this batch's changes so far. Use it before the batch goes on; it needs no `close`. */
  view(): Promise<Database> {
    return this.#inTurn((state) => this.#view(state));
  }

  /** @internal Starts a batch that replaces all that is committed. Call it in turn. */
  protected async overwrite(): Promise<void> {
    this.#state = new BatchState(this.link, this.#stores, await this.link.newestOfAll(this.#stores), {
      overwrites: true,
    });
  }

  /** @internal Commits, and returns the batch as it then is; `undefined` if it had no changes. Call it in turn. */
  protected async commitNow(): Promise<BatchState | undefined> {
    const state = this.#state;
    if (state?.doubt && (await this.#settle())) return state;
    if (state?.changed) await commitBatch(state, this.settings);
    this.#state = undefined;
    return state?.changed ? state : undefined;
  }

  /** @internal Call it in turn. */
  protected async discardNow(): Promise<void> {
    const shards = this.#state?.shards ?? [];
    this.#state = undefined;
    for (const [shard, { documents }] of shards.entries())
      await discardQuietly(this.#stores[shard], documents.uploaded);
  }

  /** @internal Keeps what the batch has spilled from being taken for a crashed writer's. */
  async renew(): Promise<void> {
    for (const [shard, { documents }] of this.#state?.shards.entries() ?? []) {
      await this.#stores[shard].files.renew(documents.spilled);
    }
  }

  /** @internal */
  protected checkOpen(): void {
    if (!this.life.closed) return;
    throw new ClosedError(`This writer or batch of index "${this.link.name}" is closed. Open a new one.`);
  }

  /** @internal Runs `work` on a batch of its own, and commits it unless `work` throws. */
  static async alone<T>(
    batch: WriteBatch,
    work: (batch: WriteBatch) => T | Promise<T>,
  ): Promise<[T, BatchState | undefined]> {
    try {
      const result = await work(batch);
      return [result, await batch.turns.take(() => ((batch.life.closed = true), batch.commitNow()))];
    } finally {
      batch.life.closed = true;
      await batch.turns.take(() => batch.discardNow());
    }
  }

  #inTurn<T>(work: (state: BatchState) => T | Promise<T>): Promise<T> {
    return this.turns.take(() => {
      this.checkOpen();
      return this.#state && !this.#state.doubt ? work(this.#state) : this.#begin().then(work);
    });
  }

  async #begin(): Promise<BatchState> {
    await this.#settle();
    this.#state ??= new BatchState(this.link, this.#stores, await this.link.newestOfAll(this.#stores), {
      overwrites: false,
    });
    return this.#state;
  }

  /** Clears up a commit whose outcome was unknown. Returns whether that ended the batch, as the first shard's does. */
  async #settle(): Promise<boolean> {
    const state = this.#state;
    const doubt = state?.doubt;
    const ended =
      doubt !== undefined &&
      (await settleDoubt(state as BatchState, doubt, this.settings)) &&
      doubt.receipt.shard === 0;
    if (ended) this.#state = undefined;
    return ended;
  }

  /** Makes room and lets the event loop run before a document comes in, so that a failure to spill loses nothing. */
  #writing<T>(work: (state: BatchState) => T | Promise<T>): Promise<T> {
    return this.#inTurn((state) => {
      if (state.isFull(this.settings.memoryBudget)) return state.seal().then(() => work(state));
      return this.#pace.due ? this.#pace.rest().then(() => work(state)) : work(state);
    });
  }

  /** It awaits nothing when the lookup is warm, as it is for nearly every document of a bulk load. */
  #withOld<T>(
    state: BatchState,
    id: DocumentId,
    work: (key: string, old: Found | undefined) => T | Promise<T>,
  ): T | Promise<T> {
    const key = keyOf(id);
    const old = state.read((loader) => state.shardFor(key).find(key, loader));
    return old instanceof Promise ? old.then((found) => work(key, found)) : work(key, old);
  }

  #add(
    state: BatchState,
    id: DocumentId,
    document: Document,
    base: 'recent' | 'newest' = 'recent',
  ): DocumentId | Promise<DocumentId> {
    return this.#withOld(state, id, (key, old) => {
      if (old?.committed && base === 'recent')
        return state.catchUp().then(() => this.#add(state, id, document, 'newest'));
      if (old) throw new DuplicateIdError(this.link.name, [id]);
      this.#put(state, id, key, document, undefined, { replaces: false });
      return id;
    });
  }

  #put(
    state: BatchState,
    id: DocumentId,
    key: string,
    document: Document,
    old: Found | undefined,
    how: { replaces: boolean },
  ): void {
    state.shardFor(key).put(key, document, old, how);
    state.ids.note(id);
    state.changed = true;
  }

  #delete(state: BatchState, id: DocumentId): void | Promise<void> {
    return this.#withOld(state, id, (key, old) => {
      state.shardFor(key).remove(key, old);
      state.changed = true;
    });
  }

  async #unusedId(state: BatchState): Promise<number> {
    for (;;) {
      const id = await state.ids.next(this.#stores[0]);
      if (await this.#withOld(state, id, (_, old) => old === undefined)) return id;
    }
  }

  /** Every result is made before any is applied. A rebase between would move documents, and so starts it again. */
  async #modify(state: BatchState, ids: readonly DocumentId[], change: DocumentChange): Promise<number> {
    const bases = state.shards.map(({ base }) => base);
    const applications: (() => void)[] = [];
    for (let from = 0; from < ids.length; from += MODIFY_GROUP) {
      const group = await state.read((loader) =>
        ids.slice(from, from + MODIFY_GROUP).flatMap((id) => {
          const key = keyOf(id);
          const shard = state.shardFor(key);
          const old = shard.find(key, loader);
          return old ? [{ key, shard, old, current: shard.stored(key, old, loader) }] : [];
        }),
      );
      for (const { key, shard, old, current } of group)
        applications.push(shard.prepare(key, old, change, await change(current)));
      if (this.#pace.due) await this.#pace.rest();
    }
    if (state.shards.some(({ base }, shard) => base !== bases[shard])) return this.#modify(state, ids, change);
    for (const apply of applications) apply();
    state.changed ||= applications.length > 0;
    return applications.length;
  }

  async #view(state: BatchState): Promise<Database> {
    await state.catchUp();
    await state.seal();
    for (const [shard, { documents }] of state.shards.entries()) {
      if (documents.sealed.length > MOST_SEALED_FOR_VIEW) await documents.merge(dueMerge, this.#stores, shard);
    }
    return Database.borrow(this.link, new Snapshot(state.outcome(), this.#stores), this.life);
  }

  async #matching(state: BatchState, query: Query): Promise<DocumentId[]> {
    const ids: DocumentId[] = [];
    const enquire = new Enquire(await this.#view(state), query);
    for await (const { id } of enquire.matches()) ids.push(id);
    return ids;
  }

  #changeMaps(change: (maps: BatchState['maps']) => void): Promise<void> {
    return this.#inTurn((state) => {
      change(state.maps);
      state.changed = true;
    });
  }

  #changeSynonyms(key: string, synonym: string, change: (old: readonly string[]) => readonly string[]): Promise<void> {
    return this.#changeMaps(({ synonyms }) => {
      checkText('A word with synonyms', key);
      checkText('A synonym', synonym);
      synonyms.push((entries) => {
        const words = Object.freeze(change(entries.get(key) ?? []));
        if (words.length > 0) entries.set(key, words);
        else entries.delete(key);
      });
    });
  }

  #changeSpelling(word: string, frequency: number, sign: 1 | -1): Promise<void> {
    return this.#changeMaps(({ spellings }) => {
      checkText('A spelling', word);
      const change = sign * Math.min(amountOr('A frequency', frequency, 1), Number.MAX_SAFE_INTEGER);
      spellings.push((entries) => {
        const total = (entries.get(word) ?? 0) + change;
        if (total > 0) entries.set(word, total);
        else entries.delete(word);
      });
    });
  }
}
