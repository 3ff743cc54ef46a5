import { amountOr } from '../argument.js';
import { databases, type Database } from '../reader/database.js';
import { Snapshot } from '../database/snapshot.js';
import { Document } from '../document/document.js';
import type { StoredDocument } from '../document/patch.js';
import { checkId, type DocumentId } from '../document/value.js';
import { DocumentNotFoundError, DuplicateIdError, InvalidArgumentError } from '../errors.js';
import { Enquire } from '../reader/enquire.js';
import type { Query } from '../query/query.js';
import { keyOf } from '../segment/key.js';
import { Pace } from '../store/pace.js';
import type { Base, BatchSession } from './batch-session.js';
import type { BatchState } from './batch-state.js';
import { checkDocument } from './document-checks.js';
import { dueMerge } from './merge-policy.js';
import type { AttemptKind } from './overwrite-watch.js';
import type { DocumentChange, Found } from './shard-batch.js';

/** A batch that has sealed more segments than this, as each `view` may, merges them before it makes another. */
const MOST_SEALED_FOR_VIEW = 8;
const MODIFY_GROUP = 256;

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
  readonly #session: BatchSession;
  readonly #pace = new Pace();

  /** @internal */
  constructor(session: BatchSession) {
    this.#session = session;
  }

  /** Adds a document under a new id, by default the next unused number. An id that is taken is a `DuplicateIdError`. */
  addDocument(document: Document, id?: DocumentId): Promise<DocumentId> {
    return this.#writing((state) => {
      checkDocument(document, id, this.#session.settings.maxDocumentSize);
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
      checkDocument(document, id, this.#session.settings.maxDocumentSize);
      return this.#withOld(state, id, (key, old) => this.#put(state, id, key, document, old, { replaces: true }));
    }, 'any');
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
      if (!(await this.#modify(state, [id], change))) throw new DocumentNotFoundError(state.link.name, id);
    });
  }

  /** `modifyDocument` for each document that a query matches now, or for none if `change` throws. Resolves to how many. */
  modifyMatching(query: Query, change: DocumentChange): Promise<number> {
    return this.#inTurn(async (state) => this.#modify(state, await this.#matching(state, query), change));
  }

  /** A document's stored text and parts, with this batch's changes. Unlike `view`, it leaves the batch in memory. */
  getStored(id: DocumentId): Promise<StoredDocument | undefined> {
    return this.#inTurn((state) =>
      state.read((loader) => {
        const key = keyOf(checkId(id));
        const found = state.shardFor(key).find(key, loader);
        return found && state.shardFor(key).stored(key, found, loader);
      }),
    );
  }

  /** Stores a string with the index. An empty one removes the key. */
  setMetadata(key: string, value: string): Promise<void> {
    return this.#changeMaps(({ metadata }) => {
      checkText('A metadata key', key);
      if (value !== '') checkText('Metadata', value);
      metadata.push([key, (): string | undefined => (value === '' ? undefined : value)]);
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
      state.noteChange();
    });
  }

  /** The newest revision with this batch's changes so far. Use it before the batch goes on; it needs no `close`. */
  view(): Promise<Database> {
    return this.#inTurn((state) => this.#view(state));
  }

  /**
   * Runs your own share of one write, or of a whole load, such as reading its source. If that fails while an overwrite
   * is uncommitted, closing the writer leaves the old index. A failed write counts only if no other follows it.
   *
   * @example
   * await db.attempt('load', async () => {
   *   for await (const line of lines) await db.addDocument(new Document().addTerm(line));
   * });
   */
  attempt<T>(kind: AttemptKind, work: () => Promise<T>): Promise<T> {
    const { overwrite } = this.#session;
    return overwrite ? overwrite.watch(kind, work) : work();
  }

  #inTurn<T>(work: (state: BatchState) => T | Promise<T>): Promise<T> {
    return this.#session.inTurn(work);
  }

  /** Makes room and lets the event loop run before a document comes in, so that a failure to spill loses nothing. */
  #writing<T>(work: (state: BatchState) => T | Promise<T>, base?: Base): Promise<T> {
    const withRoom = (state: BatchState): T | Promise<T> => {
      if (state.isFull(this.#session.settings.memoryBudget)) return state.seal().then(() => work(state));
      return this.#pace.due ? this.#pace.rest().then(() => work(state)) : work(state);
    };
    return this.attempt('write', () => this.#session.inTurn(withRoom, base));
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
      if (old) throw new DuplicateIdError(state.link.name, [id]);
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
    state.noteChange();
  }

  #delete(state: BatchState, id: DocumentId): void | Promise<void> {
    return this.#withOld(state, id, (key, old) => {
      state.shardFor(key).remove(key, old);
      state.noteChange();
    });
  }

  async #unusedId(state: BatchState): Promise<number> {
    for (;;) {
      const id = await state.ids.next(state.stores[0]);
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
      for (const { key, shard, old, current } of group) {
        const next = await change(current);
        if (next instanceof Document) checkDocument(next, current.id, this.#session.settings.maxDocumentSize);
        applications.push(shard.prepare(key, old, change, next));
      }
      if (this.#pace.due) await this.#pace.rest();
    }
    if (state.shards.some(({ base }, shard) => base !== bases[shard])) return this.#modify(state, ids, change);
    for (const apply of applications) apply();
    if (applications.length > 0) state.noteChange();
    return applications.length;
  }

  async #view(state: BatchState): Promise<Database> {
    await state.catchUp();
    await state.seal();
    for (const [shard, { documents }] of state.shards.entries()) {
      if (documents.sealed.length > MOST_SEALED_FOR_VIEW) await documents.merge(dueMerge, state.stores, shard);
    }
    return databases.borrow(state.link, new Snapshot(state.outcome(), state.stores), this.#session.life);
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
      state.noteChange();
    });
  }

  #changeSynonyms(key: string, synonym: string, change: (old: readonly string[]) => readonly string[]): Promise<void> {
    return this.#changeMaps(({ synonyms }) => {
      checkText('A word with synonyms', key);
      checkText('A synonym', synonym);
      const changed = (old: readonly string[] = []): readonly string[] | undefined => {
        const words = Object.freeze(change(old));
        return words.length > 0 ? words : undefined;
      };
      synonyms.push([key, changed]);
    });
  }

  #changeSpelling(word: string, frequency: number, sign: 1 | -1): Promise<void> {
    return this.#changeMaps(({ spellings }) => {
      checkText('A spelling', word);
      const change = sign * Math.min(amountOr('A frequency', frequency, 1), Number.MAX_SAFE_INTEGER);
      spellings.push([word, (old = 0): number | undefined => (old + change > 0 ? old + change : undefined)]);
    });
  }
}
