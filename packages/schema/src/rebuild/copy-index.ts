import {
  AbortedError,
  Database,
  IndexExistsError,
  InvalidArgumentError,
  RevisionExpiredError,
  type CopiedIndex,
  type DocumentId,
  type Target,
} from 'xapling/core';
import {
  callable,
  isOpenSearchTarget,
  optionReader,
  UnsupportedError,
  type OpenSearchTarget,
  type RemoteWriter,
} from 'xapling/core/internal';
import { listIndexes, onlyIndexName, storedSchemaOf } from '../opening/choose-index.js';
import { connectRemote } from '../write/connect-remote.js';
import type { IndexerOptions } from '../write/indexer-options.js';
import { abandon, openWriter } from '../write/open-writer.js';
import { carryMaps } from './carry-settings.js';
import { changedDocuments, deletedIds } from './document-copier.js';
import { RebuildError } from './errors.js';
import { FEW_CHANGES, MOST_PASSES, type Progress } from './rebuild-options.js';

/** The options of `copyIndex`. `name` and `schema` say which index to copy, and its copy has the same. */
export interface CopyOptions extends Pick<IndexerOptions, 'name' | 'schema' | 'shards' | 'replicas'> {
  /** The copy's `schema`, which starts its name on the server, if that is to be another. */
  readonly targetSchema?: string;
  /** Replaces an index of that name on OpenSearch, instead of failing. */
  readonly overwrite?: boolean;
  /** Called every few hundred documents. It is awaited. */
  readonly onProgress?: (progress: Progress) => unknown;
  /** Stops the copy, which then leaves nothing behind. */
  readonly signal?: AbortSignal;
}

const readOptions = optionReader<CopyOptions>('copyIndex', {
  name: 0,
  schema: 0,
  shards: 0,
  replicas: 0,
  targetSchema: 0,
  overwrite: 0,
  onProgress: 0,
  signal: 0,
});

/** Copies documents with their terms, so it needs no model, and loses no value that is not stored. */
async function copyDocuments(
  source: Database,
  writer: RemoteWriter,
  { onProgress, signal }: CopyOptions,
): Promise<void> {
  const total = source.documentCount;
  let done = 0;

  /** Copies what has changed in `live` after a revision, or with `lacking`, only what the copy does not have at all. */
  async function copy(live: Database, since: number, lacking = false): Promise<number> {
    let count = 0;
    for await (const group of changedDocuments(live, since)) {
      if (signal?.aborted) throw new AbortedError(signal.reason);
      let ids: DocumentId[] = group.map(({ id }) => id);
      const copies = lacking ? await (await writer.view('uncounted')).getStored(ids) : [];
      ids = ids.filter((_, i) => !copies[i]);
      for (const id of ids) await writer.replaceDocument(id, await live.getDocument(id));
      count += ids.length;
      await onProgress?.({ done: Math.min((done += ids.length), total), total });
    }
    return count;
  }

  /** A long copy can outlive its revision, and then goes on in a newer one. */
  async function onNewest<Result>(work: (live: Database, isResumed: boolean) => Promise<Result>): Promise<Result> {
    for (let isResumed = false; ; isResumed = true) {
      try {
        return await work(source.snapshot(), isResumed);
      } catch (error) {
        if (!(error instanceof RevisionExpiredError) || !(await source.reopen())) throw error;
      }
    }
  }

  let copied = source.revision;
  await onNewest((live, isResumed) => copy(live, 0, isResumed));
  for (let pass = 0, count = Infinity; pass < MOST_PASSES && count > FEW_CHANGES; pass++) {
    await source.reopen();
    count = await onNewest(async (live) => {
      if (live.deletionsKnownFrom > copied)
        throw new RebuildError(source.name, 'its source was replaced during the copy. Run the copy again.');
      for await (const id of deletedIds(live, copied)) await writer.deleteDocument(id);
      const changes = await copy(live, copied);
      await carryMaps(live, writer);
      copied = live.revision;
      return changes;
    });
  }
}

/**
 * Copies an index from SQL to OpenSearch, with its schema, synonyms, rules and metadata. The copy appears whole or not
 * at all. It catches up on what is written meanwhile, up to a moment shortly before its end.
 *
 * @example
 * await copyIndex('shop.db', 'opensearch+http://127.0.0.1:9200', { shards: 3, replicas: 1 });
 */
export async function copyIndex(source: Target, target: OpenSearchTarget, given?: CopyOptions): Promise<CopiedIndex> {
  const options = readOptions(given);
  const { schema, targetSchema = schema, shards, replicas, overwrite, onProgress, signal } = options;
  if (onProgress != null) callable('onProgress', onProgress);
  if (isOpenSearchTarget(source))
    throw new UnsupportedError('being the source of a copy', 'Export its documents, or index your data again.');
  if (!isOpenSearchTarget(target))
    throw new InvalidArgumentError('copyIndex copies to OpenSearch. For a copy in SQL, use backupIndex.');
  const name = options.name ?? (await onlyIndexName(source, { schema }));
  await using database = await Database.open(source, { name, schema });
  if (!overwrite && (await listIndexes(target, { schema: targetSchema })).includes(name))
    throw new IndexExistsError(
      `OpenSearch already has an index "${name}". To replace it, copy with { overwrite: true }.`,
    );
  const settings = { name, mode: 'overwrite', shards, replicas, maxDocumentSize: Infinity } as const;
  const { database: writer } = await openWriter(
    connectRemote(target, targetSchema),
    storedSchemaOf(database),
    settings,
  );
  try {
    await copyDocuments(database, writer, options);
    const { documentCount } = await writer.view();
    if (signal?.aborted) throw new AbortedError(signal.reason);
    return { name, revision: await writer.commit(), documentCount };
  } finally {
    await abandon(writer);
  }
}
