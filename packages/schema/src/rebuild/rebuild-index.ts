import {
  RevisionConflictError,
  RevisionExpiredError,
  WritableDatabase,
  type Database,
  type StoredDocument,
  type Target,
  type WritableDatabaseOptions,
  type WriteBatch,
} from 'xapling/core';
import { lendsOnlyConnection, Turns } from 'xapling/core/internal';
import { compileModel } from '../decorators/schema-of.js';
import type { CompiledSchema } from '../model/compiled-schema.js';
import type { AnyEntity, Model } from '../model/types.js';
import { sqlTarget, type IndexTarget } from '../opening/targets.js';
import { connectRemote } from '../write/connect-remote.js';
import { PlainBatch } from '../write/index-batch.js';
import { abandon, openWriter, type SchemaWriter } from '../write/open-writer.js';
import { carrySettings } from './carry-settings.js';
import { changedDocuments, deletedIds, DocumentCopier } from './document-copier.js';
import { checkRebuildSignal, RebuildError } from './errors.js';
import {
  FEW_CHANGES,
  fillFromSource,
  MOST_PASSES,
  readRebuildOptions,
  type RebuildOptions,
  type RebuildResult,
} from './rebuild-options.js';
import { rebuildRemote } from './rebuild-remote.js';
import { withSideIndex } from './side-index.js';

const MOST_SWAP_ATTEMPTS = 200;
/** A copy that calls `embed` holds up other writers only if they have not paused for so many attempts. */
const UNLOCKED_SWAP_ATTEMPTS = 20;

class Rebuild {
  readonly #live: WritableDatabase;
  readonly #reader: Database;
  readonly #side: SchemaWriter;
  readonly #options: RebuildOptions;
  readonly #copier: DocumentCopier;
  /** The live revision whose every change the side index has. */
  #caughtUp: number;
  #documentCount = 0;

  constructor(live: WritableDatabase, reader: Database, side: SchemaWriter, options: RebuildOptions) {
    const { from, map, signal } = options;
    this.#live = live;
    this.#reader = reader;
    this.#side = side;
    this.#options = options;
    this.#caughtUp = reader.revision;
    this.#copier = new DocumentCopier({ index: live.name, keeper: side.keeper, map, hasSource: !!from, signal });
  }

  async run(target: Target): Promise<RebuildResult> {
    const { database, keeper } = this.#side;
    const filling = PlainBatch.over({ batch: database, keeper, turns: new Turns() });
    await (this.#options.from ? fillFromSource(this.#live.name, filling, this.#options) : this.#fillFromStored());
    for (let pass = 0; pass < MOST_PASSES && (await this.#catchUp()) > FEW_CHANGES; pass++);
    // The lock may take up the application's only connection, for which `map` might then wait for ever.
    const sharesConnection = lendsOnlyConnection(target);
    const { name } = database;
    for (let attempt = 0; attempt < MOST_SWAP_ATTEMPTS; attempt++) {
      checkRebuildSignal(this.#live.name, this.#options.signal);
      const avoidsLock = keeper.embedder.hasCalled && attempt < UNLOCKED_SWAP_ATTEMPTS;
      const mayLock = !(sharesConnection && this.#copier.mapWaits) && !avoidsLock;
      const catchUp = mayLock ? (live: Database, batch: WriteBatch): unknown => this.#apply(live, batch) : undefined;
      try {
        const revision = await this.#live.replaceWith(name, { ifRevision: this.#caughtUp, catchUp });
        return { revision, documentCount: this.#documentCount };
      } catch (error) {
        if (!(error instanceof RevisionConflictError)) throw error;
      }
      await this.#catchUp();
    }
    throw new RebuildError(this.#live.name, 'writes never paused for the swap. Make `map` synchronous, or pause them.');
  }

  /** A long copy can outlive its revision. It then goes on in a newer one, past the documents that it has. */
  async #fillFromStored(): Promise<void> {
    const { database } = this.#side;
    const total = this.#reader.documentCount;
    let done = 0;
    for (let isResumed = false; ; isResumed = true) {
      const live = this.#reader.snapshot();
      try {
        for await (const all of changedDocuments(live, 0)) {
          const group = isResumed ? await this.#notCopied(all) : all;
          await this.#copier.copy(live, group, database);
          await this.#options.onProgress?.({ done: Math.min((done += group.length), total), total });
        }
        return;
      } catch (error) {
        if (!(error instanceof RevisionExpiredError) || !(await this.#reader.reopen())) throw error;
      }
      await database.commit();
    }
  }

  async #notCopied(group: readonly StoredDocument[]): Promise<StoredDocument[]> {
    const side = await this.#side.database.view();
    const copies = await side.getStored(group.map(({ id }) => this.#copier.newIdOf(id)));
    return group.filter((_, i) => !copies[i]);
  }

  /** Catches up without a lock, and resolves to the number of changes. */
  async #catchUp(): Promise<number> {
    await this.#side.database.commit();
    await this.#reader.reopen();
    for (;;) {
      const live = this.#reader.snapshot();
      try {
        const count = await this.#apply(live, this.#side.database);
        await this.#side.database.commit();
        this.#caughtUp = live.revision;
        return count;
      } catch (error) {
        if (!(error instanceof RevisionExpiredError) || !(await this.#reader.reopen())) throw error;
      }
    }
  }

  async #apply(live: Database, batch: WriteBatch): Promise<number> {
    if (live.deletionsKnownFrom > this.#caughtUp) {
      const cause = 'it was overwritten, or its deletions were forgotten, during the rebuild. Run it again.';
      throw new RebuildError(this.#live.name, cause);
    }
    let count = await this.#copier.copyDeletions(live, deletedIds(live, this.#caughtUp), batch);
    for await (const group of changedDocuments(live, this.#caughtUp)) {
      await this.#copier.copy(live, group, batch);
      count += group.length;
    }
    await carrySettings(live, batch);
    this.#documentCount = (await batch.view()).documentCount;
    return count;
  }
}

/** `rebuildIndex`, on the connections that `connect` gives. */
export async function rebuildThrough(
  connect: (options: WritableDatabaseOptions & { readonly name: string }) => Promise<WritableDatabase>,
  target: Target,
  schema: CompiledSchema,
  given: RebuildOptions,
): Promise<RebuildResult> {
  const options = readRebuildOptions(given);
  const { name = schema.name, memoryBudget, retention, cacheSize, maxDocumentSize } = options;
  const settings = { memoryBudget, retention, cacheSize, maxDocumentSize };
  await using live = await connect({ ...settings, name, mode: options.from ? 'createOrOpen' : 'open' });
  await using reader = await live.reader({ cacheSize });
  return await withSideIndex(live, target, async ({ name: sideName }) => {
    const side = await openWriter((all) => live.openSibling(all), schema, {
      ...settings,
      name: sideName,
      embed: options.embed,
    });
    try {
      return await new Rebuild(live, reader, side, options).run(target);
    } finally {
      await abandon(side.database);
    }
  });
}

/**
 * Indexes every entity again under a model, beside the live index, catches up on what any process writes meanwhile, and
 * swaps the two atomically. Synonyms and metadata are kept. If it fails or is killed, the live index is as it was.
 *
 * @example
 * await rebuildIndex('shop.db', Book); // from the stored entities
 * await rebuildIndex('shop.db', Book, { from: () => readBooks() });
 */
export async function rebuildIndex<T extends object, Old = AnyEntity>(
  given: IndexTarget,
  model: Model<T>,
  options: RebuildOptions<NoInfer<T>, Old> = {},
): Promise<RebuildResult> {
  const target = sqlTarget(given, options?.schema);
  if (target === undefined) {
    const settings = readRebuildOptions(options as RebuildOptions);
    return rebuildRemote(connectRemote(given, settings.schema), compileModel(model), settings);
  }
  return rebuildThrough(
    (all) => WritableDatabase.open(target, all),
    target,
    compileModel(model),
    options as RebuildOptions,
  );
}
