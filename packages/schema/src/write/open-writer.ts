import type { WritableDatabase } from 'xapling/core';
import type { NewestRevision, IndexWriter, RemoteWriterOptions } from 'xapling/core/internal';
import type { CompiledSchema } from '../model/compiled-schema.js';
import { SCHEMA_KEY } from '../model/evolution.js';
import { storedSchemaOf } from '../opening/choose-index.js';
import type { EmbedOption } from '../vector/index.js';
import { SchemaKeeper } from './schema-keeper.js';
import { prepareValidators } from './validators.js';
import { writtenLayoutOf } from './written-layout.js';

/** The engine's writer, whose every commit is checked against the schema that the index stores. */
export interface SchemaWriter<Writer extends IndexWriter = WritableDatabase> {
  readonly database: Writer;
  readonly keeper: SchemaKeeper;
}

/** Gives the engine's writer for some options. */
export type Connect<Writer extends IndexWriter = WritableDatabase> = (options: RemoteWriterOptions) => Promise<Writer>;

interface WriterOptions extends Omit<RemoteWriterOptions, 'beforeCommit' | 'layout'>, EmbedOption {
  /** Runs in every commit, with the index locked, and throws to refuse it. */
  readonly guard?: (newest: NewestRevision) => void;
}

/** Closes a writer without its changes, after a failure. The first error is the one that explains what went wrong. */
export async function abandon(database: IndexWriter): Promise<void> {
  await database
    .cancel()
    .then(() => database.close())
    .catch(() => undefined);
}

/** Opens an index under a model, or under the schema that it stores. */
export async function openWriter<Writer extends IndexWriter>(
  connect: Connect<Writer>,
  model: CompiledSchema | undefined,
  { guard, embed, ...options }: WriterOptions,
): Promise<SchemaWriter<Writer>> {
  if (model) await prepareValidators(model);
  let keeper: SchemaKeeper | undefined;
  let isOpening = true;
  const database = await connect({
    ...options,
    mode: model ? options.mode : 'open',
    layout: () => writtenLayoutOf(keeper!.full),
    beforeCommit: (newest) => {
      guard?.(newest);
      const json = keeper?.reconcile(newest);
      return json && (isOpening || json !== newest.getMetadata(SCHEMA_KEY)) ? { [SCHEMA_KEY]: json } : undefined;
    },
  });
  try {
    const newest = await database.view();
    keeper = new SchemaKeeper(options.name, model ?? storedSchemaOf(newest), newest, database.maxDocumentSize, embed);
    const json = keeper.reconcile(newest);
    if (json !== newest.getMetadata(SCHEMA_KEY)) {
      await database.setMetadata(SCHEMA_KEY, json);
      // Readers keep the old documents until an overwriting indexer flushes.
      if (options.mode !== 'overwrite') await database.commit();
    }
    isOpening = false;
    return { database, keeper };
  } catch (error) {
    await abandon(database);
    throw error;
  }
}
