import { randomUUID } from 'node:crypto';
import { IndexLink } from '../database/index-link.js';
import { CorruptIndexError, IndexExistsError, IndexNotFoundError, InvalidArgumentError } from '../errors.js';
import {
  checkFormat,
  checkShard,
  filesOf,
  newLineage,
  parseManifest,
  withFileIds,
  type Manifest,
} from '../store/manifest.js';
import { Pace } from '../store/pace.js';
import { cutPages, newFileId, PAGE_SIZE } from '../store/paged-file.js';
import type { Deletions, Store } from '../store/store.js';
import type { SchemaOption } from '../store/connections.js';
import { createTables } from '../store/tables.js';
import { discardQuietly } from '../write/publish.js';
import { exists } from '../write/open-index.js';
import { DEFAULT_RETENTION, hasLineage, swapIn } from '../write/swap.js';
import { exportIndex } from './export.js';
import { FrameReader, PAGES_PER_FRAME, type ExportHeader, type HistoryFrame } from './frames.js';
import { nameAt, withLink, type IndexNameOptions, type IndexPlace } from './place.js';

const RENEW_EVERY_MS = 60_000;

/** Options of `importIndex`. */
export interface ImportOptions extends SchemaOption {
  /** The default is the name of an open reader or writer, and otherwise the name that the index was exported under. */
  readonly name?: string | undefined;
  /** Replace an index of that name, as a swap does. Without it, one that exists is an `IndexExistsError`. */
  readonly overwrite?: boolean | undefined;
}

/** Options of `backupIndex`. `schema` is the source's; give the destination one with `inSchema`. */
export interface BackupOptions extends IndexNameOptions {
  /** Replace an earlier copy. It stays whole until the new one is. */
  readonly overwrite?: boolean | undefined;
}

/** The index that an import or a backup has made. */
export interface CopiedIndex {
  readonly name: string;
  readonly revision: number;
  readonly documentCount: number;
}

/** A shard whose files are in the database, pending. */
interface Uploaded {
  readonly manifest: Manifest;
  readonly lastId: number;
  readonly deletions: readonly Deletions[];
}

/**
 * Makes an index from what `exportIndex` wrote. Nothing is visible until all of it has been read and verified.
 *
 * @example
 * await importIndex('postgres://localhost/shop', createReadStream('book.xapling'));
 */
export async function importIndex(
  place: IndexPlace,
  bytes: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  options: ImportOptions = {},
): Promise<CopiedIndex> {
  const frames = new FrameReader(bytes);
  try {
    await frames.start();
    const header = await frames.json<ExportHeader>();
    for (const { manifest } of header.shards) checkFormat(manifest.format, `The export of index "${header.name}"`);
    const name = options.name ?? nameAt(place) ?? header.name;
    return await withLink(place, { name, schema: options.schema, create: true }, (link) =>
      importInto(link, header, frames, options),
    );
  } finally {
    await frames.close();
  }
}

/**
 * Copies the newest revision of an index to another database, where it opens like any other, while writers go on.
 *
 * @example
 * await backupIndex('postgres://localhost/shop', 'backup.db', { name: 'book' });
 */
export function backupIndex(
  place: IndexPlace,
  destination: IndexPlace,
  options: BackupOptions = {},
): Promise<CopiedIndex> {
  return importIndex(destination, exportIndex(place, options), { overwrite: options.overwrite });
}

function alreadyExists(store: Store): IndexExistsError {
  return new IndexExistsError(`${store.where} already exists. Choose another name, or overwrite it.`);
}

async function importInto(
  link: IndexLink,
  header: ExportHeader,
  frames: FrameReader,
  options: ImportOptions,
): Promise<CopiedIndex> {
  const { stores, name } = link;
  if (header.shards.length !== stores.length) {
    throw new InvalidArgumentError(
      `Index "${header.name}" has ${header.shards.length} shards, and the target has ${stores.length}. Give one database for each.`,
    );
  }
  for (const store of stores) {
    if (!options.overwrite && (await exists(store))) throw alreadyExists(store);
    await createTables(store.handle);
  }
  const lineage = newLineage();
  const manifests = header.shards.map(({ manifest }) => withFileIds({ ...manifest, lineage }, newFileId));
  const pending = manifests.map((manifest) => filesOf(manifest).map(({ id }) => id));
  const renew = (): void =>
    stores.forEach(({ files, shard }) => void files.renew(pending[shard]).catch(() => undefined));
  const renewal = setInterval(renew, RENEW_EVERY_MS).unref();
  try {
    const shards: Uploaded[] = [];
    let documentCount = 0;
    for (const store of stores) {
      const { shard } = store;
      shards.push({ ...(await upload(store, manifests[shard], frames)), lastId: header.shards[shard].lastId });
      documentCount += (await link.open(JSON.stringify(shards[shard].manifest), stores, shard)).documentCount;
    }
    await frames.end();
    const revision = await (options.overwrite ? overwrite(link, shards) : create(stores, shards));
    return { name, revision, documentCount };
  } catch (error) {
    for (const store of stores) await discardQuietly(store, pending[store.shard]);
    throw error;
  } finally {
    clearInterval(renewal);
  }
}

async function upload(store: Store, manifest: Manifest, frames: FrameReader): Promise<Omit<Uploaded, 'lastId'>> {
  const pace = new Pace();
  for (const { id, size } of filesOf(manifest)) {
    for (let offset = 0; offset < size; offset += PAGES_PER_FRAME * PAGE_SIZE) {
      const bytes = await frames.frame(Math.min(size - offset, PAGES_PER_FRAME * PAGE_SIZE));
      await store.files.writePending(id, cutPages(id, offset / PAGE_SIZE, bytes), offset === 0 ? 'first' : 'later');
      if (pace.due) await pace.rest();
    }
  }
  for (const deletions = []; ;) {
    const frame = await frames.json<HistoryFrame>();
    if ('historyFrom' in frame) return { manifest: { ...manifest, historyFrom: frame.historyFrom }, deletions };
    deletions.push(frame);
  }
}

/** Part of a transaction. */
async function insert(store: Store, { manifest, lastId, deletions }: Uploaded): Promise<void> {
  if (!(await store.create(JSON.stringify(manifest), lastId))) throw alreadyExists(store);
  await store.apply([
    ...store.files.claims(filesOf(manifest).map(({ id }) => id)),
    ...store.deletionRecords(deletions),
  ]);
}

/** The first shard commits last, and without it the index does not open. */
async function create(stores: readonly Store[], shards: readonly Uploaded[]): Promise<number> {
  const written: Store[] = [];
  const from = async (shard: number): Promise<void> => {
    if (shard === stores.length) return;
    await stores[shard].handle.atomically(
      (handle) => insert(stores[shard].on(handle), shards[shard]),
      () => from(shard + 1).then(() => written.push(stores[shard])),
    );
  };
  try {
    await from(0);
  } catch (error) {
    const { lineage } = shards[0].manifest;
    if (!written.includes(stores[0]) || !(await hasLineage(stores[0], lineage))) {
      await Promise.allSettled(written.map(async (store) => (await hasLineage(store, lineage)) && store.drop(0)));
      throw error;
    }
  }
  return Math.min(...shards.map(({ manifest }) => manifest.revision));
}

async function overwrite(link: IndexLink, shards: readonly Uploaded[]): Promise<number> {
  const { stores } = link;
  let whole = true;
  for (const store of stores) {
    try {
      checkShard(parseManifest((await store.read()).manifest, store.where), [store.shard, stores.length], store.where);
    } catch (error) {
      if (!(error instanceof IndexNotFoundError || error instanceof CorruptIndexError)) throw error;
      whole = false;
    }
  }
  if (!whole) {
    for (const store of stores) await store.drop(DEFAULT_RETENTION);
    return create(stores, shards);
  }
  const source = new IndexLink(link.connections, `${link.name} (import ${randomUUID()})`, 0);
  return swapIn(stores, source, DEFAULT_RETENTION, async (held) => {
    for (const { store } of held) await insert(store.sibling(source.name), { ...shards[store.shard], deletions: [] });
  });
}
