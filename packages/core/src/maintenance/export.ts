import type { IndexLink } from '../database/index-link.js';
import { filesOf, parseManifest, type Manifest } from '../store/manifest.js';
import { Pace } from '../store/pace.js';
import { PAGE_SIZE } from '../store/paged-file.js';
import type { Store } from '../store/store.js';
import { FrameWriter, PAGES_PER_FRAME, type ExportHeader } from './frames.js';
import { linkTo, type IndexNameOptions, type IndexPlace } from './place.js';

/** Shards are at different revisions while a commit goes through them, and stay so if it failed halfway. */
const ATTEMPTS = 10;

async function readHeader(link: IndexLink): Promise<ExportHeader> {
  for (let attempt = 1; ; attempt++) {
    const states = await link.newestOfAll();
    if (attempt < ATTEMPTS && states.some(({ counters }) => counters.revision !== states[0].counters.revision))
      continue;
    const shards = link.stores.map(async (store) => ({
      manifest: parseManifest(states[store.shard].manifest, store.where),
      lastId: (await store.read()).lastId,
    }));
    return { name: link.name, shards: await Promise.all(shards) };
  }
}

async function* shardFrames(store: Store, manifest: Manifest, frames: FrameWriter): AsyncGenerator<Uint8Array> {
  const pace = new Pace();
  for (const { id, size } of filesOf(manifest)) {
    const count = Math.ceil(size / PAGE_SIZE);
    for (let first = 0; first < count; first += PAGES_PER_FRAME) {
      const wanted = Array.from(
        { length: Math.min(PAGES_PER_FRAME, count - first) },
        (_, i) => [id, first + i] as const,
      );
      const pages = await store.files.readPages(wanted);
      yield frames.frame(pages.sort((a, b) => a.page - b.page).map(({ bytes }) => bytes));
      if (pace.due) await pace.rest();
    }
  }
  for await (const row of store.deletions(manifest.historyFrom, manifest.revision)) yield frames.json(row);
  // A later commit may have dropped part of the record meanwhile.
  const newest = parseManifest((await store.read()).manifest, store.where);
  const whole = newest.lineage === manifest.lineage ? Math.max(newest.historyFrom, manifest.historyFrom) : Infinity;
  yield frames.json({ historyFrom: Math.min(whole, manifest.revision) });
}

/**
 * The newest revision of an index as a stream of checksummed bytes, which `importIndex` reads into either kind of
 * database. Writers may go on meanwhile, as long as the export ends within their retention time.
 *
 * @example
 * await pipeline(exportIndex('shop.db', { name: 'book' }), createWriteStream('book.xapling'));
 */
export async function* exportIndex(
  place: IndexPlace,
  { name, schema }: IndexNameOptions = {},
): AsyncIterableIterator<Uint8Array> {
  const link = await linkTo(place, { name, schema });
  try {
    const header = await readHeader(link);
    const frames = new FrameWriter();
    yield frames.start;
    yield frames.json(header);
    for (const store of link.stores) yield* shardFrames(store, header.shards[store.shard].manifest, frames);
  } finally {
    await link.connections.release();
  }
}
