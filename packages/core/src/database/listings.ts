import { hasBit } from '../codec/bitset.js';
import { Document } from '../document/document.js';
import type { DocumentId } from '../document/value.js';
import { RevisionExpiredError } from '../errors.js';
import { idOf } from '../segment/key.js';
import { readParts } from '../parts/index.js';
import type { SegmentView } from '../segment/reading/segment-view.js';
import type { Loader } from '../store/loader.js';
import { parseManifest, type Counters } from '../store/manifest.js';
import type { Store } from '../store/store.js';
import type { Snapshot } from './snapshot.js';
import { SnapshotReader } from './snapshot-reader.js';

/** How many items a listing reads at a time. */
const BATCH = 1024;

/** The ids of the live documents among `docAt(0)` to `docAt(count - 1)`, each with its index. */
async function* liveIds(
  snapshot: Snapshot,
  view: SegmentView,
  count: number,
  docAt: (index: number) => number,
): AsyncGenerator<[DocumentId, number][]> {
  const { live, segment } = view;
  for (let from = 0; from < count; from += BATCH) {
    yield await snapshot.read((loader) => {
      const ids: [DocumentId, number][] = [];
      for (let i = from; i < Math.min(count, from + BATCH); i++) {
        if (!live || hasBit(live, docAt(i))) ids.push([idOf(segment.key(docAt(i), loader) ?? 's'), i]);
      }
      return ids;
    });
  }
}

export async function* listIds(snapshot: Snapshot): AsyncGenerator<DocumentId> {
  for (const view of snapshot.views) {
    for await (const ids of liveIds(snapshot, view, view.size, (doc) => doc)) for (const [id] of ids) yield id;
  }
}

export async function* listPostings(snapshot: Snapshot, term: string): AsyncGenerator<{ id: DocumentId; wdf: number }> {
  for (const view of snapshot.views) {
    const { size, docs, wdfs } = await snapshot.read((loader) => view.postings(term, loader));
    for await (const ids of liveIds(snapshot, view, size, (i) => docs[i]))
      for (const [id, i] of ids) yield { id, wdf: wdfs[i] };
  }
}

export async function* listTerms(
  snapshot: Snapshot,
  prefix: string,
): AsyncGenerator<{ term: string; termFrequency: number }> {
  for (let after = ''; ;) {
    const page = await snapshot.read((loader) => {
      // Each segment gives at least a batch, so the lowest batch of all has no gaps.
      const terms = new Set<string>();
      for (const { segment, patches } of snapshot.views) {
        segment.terms.scan(prefix, loader, ({ keys }, at) => terms.add(keys[at]), { after, limit: BATCH });
        for (const term of patches?.termsUnder(prefix) ?? []) if (term > after) terms.add(term);
      }
      const reader = new SnapshotReader(snapshot, loader);
      const lowest = [...terms].sort().slice(0, BATCH);
      return lowest.map((term) => ({ term, termFrequency: reader.termFrequency(term) }));
    });
    yield* page.filter(({ termFrequency }) => termFrequency > 0);
    if (page.length < BATCH) return;
    after = page[BATCH - 1].term;
  }
}

export async function* listDeletions(
  snapshot: Snapshot,
  since: number,
): AsyncGenerator<{ id: DocumentId; revision: number }> {
  for (const [shard, { counters }] of snapshot.shards.entries()) checkHistory(snapshot.stores[shard], counters, since);
  for (const [shard, { counters }] of snapshot.shards.entries()) {
    const store = snapshot.stores[shard];
    for await (const { revision, ids } of store.deletions(since, counters.revision)) {
      const gone = await snapshot.read((loader) => ids.filter((id) => !snapshot.locate(id, loader)));
      for (const id of gone) yield { id, revision };
    }
    // The record is not part of a revision: a later commit may have dropped some of it.
    if (since === 0 || since >= counters.revision) continue;
    const newest = parseManifest((await store.read()).manifest, store.where);
    const recreated = newest.lineage !== counters.lineage && newest.historyFrom <= since;
    checkHistory(store, recreated ? { historyFrom: counters.revision } : newest, since);
  }
}

/** Nothing was there at revision 0, so whoever starts from it can have missed no deletion. */
function checkHistory(store: Store, { historyFrom }: Pick<Counters, 'historyFrom'>, since: number): void {
  if (since === 0 || since >= historyFrom) return;
  throw new RevisionExpiredError(
    `${store.where} knows its deletions from revision ${historyFrom} on, not from ${since}. Empty the copy, and start again from revision 0.`,
  );
}

export function readPositionList(view: SegmentView, doc: number, term: string, loader: Loader): number[] {
  const { starts, positions } = view.positions(term, loader);
  const at = view.postings(term, loader).indexOf(doc);
  return at < 0 ? [] : Array.from(positions.subarray(starts[at], starts[at + 1]));
}

/** Puts a document together again from every part of its segment. */
export function readDocument(view: SegmentView, doc: number, loader: Loader): Document {
  const document = new Document();
  ({ data: document.data, annotation: document.annotation } = view.stored(doc, loader));
  for (const { term, wdf } of view.termList(doc, loader)) {
    document.restoreTerm({ term, wdf, positions: readPositionList(view, doc, term, loader) });
  }
  for (const slot of new Set([...view.segment.columnSpans.keys(), ...(view.patches?.slots ?? [])])) {
    if (!slot.startsWith('\0')) document.setValue(slot, view.column(slot, loader)?.valuesOf(doc) ?? []);
  }
  for (const [name, part] of readParts(view.segment, doc, loader)) document.setPart(name, part);
  return document;
}
