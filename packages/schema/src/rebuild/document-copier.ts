import { BoolWeight, Enquire, Query, type Database, type DocumentId, type StoredDocument } from 'xapling/core';
import type { DocumentBatch, UncountedView } from 'xapling/core/internal';
import type { CompiledSchema } from '../model/compiled-schema.js';
import { getProperty, setProperty } from '../model/properties.js';
import { readStored, UNSTORED } from '../model/stored-entity.js';
import { restoreGivenVectors } from '../model/stored-vectors.js';
import type { AnyEntity } from '../model/types.js';
import { storedSchemaOf } from '../opening/choose-index.js';
import { readId } from '../write/entity-reading.js';
import { Preparation } from '../write/prepare-document.js';
import type { SchemaKeeper } from '../write/schema-keeper.js';
import { checkRebuildSignal, RebuildError } from './errors.js';

const GROUP = 500;

export interface CopySettings {
  readonly index: string;
  readonly keeper: SchemaKeeper;
  readonly map: ((old: AnyEntity) => unknown) | undefined;
  /** Whether the new index was filled from a source, and so has values that the live one never had. */
  readonly hasSource: boolean;
  readonly signal: AbortSignal | undefined;
}

/** The stored documents changed after a revision, in the order of last write, a group at a time. */
export async function* changedDocuments(live: Database, since: number): AsyncGenerator<StoredDocument[]> {
  const enquire = new Enquire(live, Query.changedSince(since), { weight: new BoolWeight() });
  let group: StoredDocument[] = [];
  for await (const { stored } of enquire.matches({ prefetch: true })) {
    if (group.push(stored) < GROUP) continue;
    yield group;
    group = [];
  }
  if (group.length > 0) yield group;
}

/** The ids of the documents deleted after a revision. */
export async function* deletedIds(live: Database, since: number): AsyncGenerator<DocumentId> {
  for await (const { id } of live.deletedSince(since)) yield id;
}

/** The fields whose values a document has in the index but not in storage. One without data does not list them. */
function unstoredOf(schema: CompiledSchema, stored: StoredDocument): string[] {
  const unstored = schema.fieldList.filter((field) => !field.stored && field.name !== schema.definition.id);
  if (unstored.length === 0) return [];
  if (stored.data === '') return unstored.map(({ name }) => name);
  return (readStored(stored)[UNSTORED] as string[] | undefined) ?? [];
}

/** Indexes the live index's stored entities again under a new schema. */
export class DocumentCopier {
  /** Whether `map` has returned a promise, and so may be using a database. */
  mapWaits = false;
  readonly #settings: CopySettings;
  /** Deletions are on record by the old id, so the new one is kept where it differs. */
  readonly #newIds = new Map<DocumentId, DocumentId>();

  constructor(settings: CopySettings) {
    this.#settings = settings;
  }

  /** Applies the live index's deletions, and resolves to their number. */
  async copyDeletions(live: UncountedView, ids: AsyncIterable<DocumentId>, batch: DocumentBatch): Promise<number> {
    let count = 0;
    for await (const id of ids) {
      if (count === 0) this.#checkIdsKnown(live);
      await batch.deleteDocument(this.newIdOf(id));
      this.#newIds.delete(id);
      count++;
    }
    return count;
  }

  newIdOf(id: DocumentId): DocumentId {
    return this.#newIds.get(id) ?? id;
  }

  async copy(live: UncountedView, group: readonly StoredDocument[], batch: DocumentBatch): Promise<void> {
    const { index, keeper, map, hasSource, signal } = this.#settings;
    const old = storedSchemaOf(live);
    const sourced = hasSource && !map ? await (await batch.view('uncounted')).getStored(group.map(({ id }) => id)) : [];
    const writes: (() => Promise<unknown>)[] = [];
    const starts: (() => unknown)[] = [];
    for (const [i, stored] of group.entries()) {
      checkRebuildSignal(index, signal);
      let entity: unknown = old.entity(stored);
      restoreGivenVectors(old, entity as object, stored);
      if (map) {
        entity = map(entity as AnyEntity);
        this.mapWaits ||= entity instanceof Promise;
        entity = await entity;
      } else {
        this.#checkNothingLost(stored.id, unstoredOf(old, stored));
        this.#keepNewFields(entity as AnyEntity, old, sourced[i]);
      }
      const id = entity === null ? undefined : this.#idOf(entity, stored.id, old);
      const previous = this.newIdOf(stored.id);
      if (id !== previous && (id === undefined || this.#newIds.has(stored.id)))
        writes.push(() => batch.deleteDocument(previous));
      if (id === undefined) continue;
      const preparation = new Preparation(keeper, entity as object, id);
      starts.push(() => preparation.embed(async () => stored));
      if (id === stored.id) this.#newIds.delete(id);
      else this.#newIds.set(stored.id, id);
      // Two documents that come to share an id must be an error, or one would be lost without a word.
      writes.push(async () => {
        const { document } = await preparation.finish(() => id);
        return id === previous || hasSource ? batch.replaceDocument(id, document) : batch.addDocument(document, id);
      });
    }
    // Started together, so that they share calls of `embed`.
    for (const start of starts) start();
    for (const write of writes) await write();
  }

  /** Nothing says which of a source's entities a deleted document was, unless their ids are the same. */
  #checkIdsKnown(live: UncountedView): void {
    const { index, keeper, hasSource } = this.#settings;
    const [old, next] = [storedSchemaOf(live), keeper.schema];
    const [before, after] = [old, next].map(({ fields, definition }) => fields.get(definition.id)?.definition.type);
    if (!hasSource || (old.definition.id === next.definition.id && (!before || !after || before === after))) return;
    throw new RebuildError(index, 'documents were deleted meanwhile, and the source has other ids. Pause deletions.');
  }

  #idOf(entity: unknown, oldId: DocumentId, old: CompiledSchema): DocumentId {
    const { index, keeper } = this.#settings;
    const { id: property } = keeper.schema.definition;
    const id = readId(keeper.schema, entity) ?? (property === old.definition.id ? oldId : undefined);
    if (id !== undefined) return id;
    throw new RebuildError(
      index,
      `document ${JSON.stringify(oldId)} has no "${property}", which is the new id. Give it one with { map }.`,
    );
  }

  /** A writer with the old model cannot have changed what only the new one has, so the source's values stand. */
  #keepNewFields(entity: AnyEntity, old: CompiledSchema, sourced: StoredDocument | undefined): void {
    if (!sourced) return;
    const { schema } = this.#settings.keeper;
    const isNew = (name: string): boolean => !old.fields.has(name);
    this.#checkNothingLost(sourced.id, unstoredOf(schema, sourced).filter(isNew));
    const values = schema.entity(sourced);
    restoreGivenVectors(schema, values, sourced);
    for (const { key } of schema.shape.children) {
      if (!old.shape.children.some((node) => node.key === key)) setProperty(entity, key, getProperty(values, key));
    }
  }

  #checkNothingLost(id: DocumentId, unstored: readonly string[]): void {
    const { index, keeper, hasSource } = this.#settings;
    const lost = unstored.filter((name) => keeper.schema.fields.has(name));
    if (lost.length === 0) return;
    throw new RebuildError(
      index,
      `document ${JSON.stringify(id)} ${hasSource ? 'changed meanwhile, and ' : ''}has values that are not stored: ` +
        `${lost.join(', ')}. Supply them with { map }${hasSource ? '' : ', or give every entity with { from }'}.`,
    );
  }
}
