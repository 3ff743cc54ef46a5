import { Edits, type Patch } from '../segment/edits.js';
import { SegmentView, type EditLayer } from '../segment/reading/segment-view.js';
import type { Cache } from '../store/cache.js';
import { unsavedFile } from '../store/file-writer.js';

/** A batch's deletions and patches in one segment. */
export class PendingEdits {
  readonly deleted = new Set<number>();
  readonly patches = new Map<number, Patch>();

  delete(doc: number): void {
    this.deleted.add(doc);
    this.patches.delete(doc);
  }

  /** The segment with these edits on top, as of a revision. What another writer has deleted meanwhile is left out. */
  over(view: SegmentView, revision: number): SegmentView {
    const deleted = [...this.deleted].filter((doc) => !view.isDeleted(doc));
    const patches = new Map<number, Patch>();
    for (const [doc, patch] of this.patches) if (!view.isDeleted(doc)) patches.set(doc, { ...patch, revision });
    return withEdits(view, new Edits(deleted, patches));
  }
}

export function withEdits(view: SegmentView, edits: Edits): SegmentView {
  return edits.size === 0 ? view : new SegmentView(view.segment, view.stamp, [...view.layers, { edits }]);
}

/**
 * Gives the layers of edits that have no file one for all. It takes in the layers before them that are not much larger, so a segment has
 * few layers, and a commit rarely rewrites more than its own edits.
 */
export function withEditsFiled(view: SegmentView, cache: Cache): SegmentView {
  const layers = [...view.layers];
  if (layers.length === 0 || layers[layers.length - 1].file) return view;
  let { edits } = layers.pop() as EditLayer;
  const isTakenIn = (layer: EditLayer): boolean => !layer.file || layer.edits.size <= Math.max(64, 2 * edits.size);
  while (layers.length > 0 && isTakenIn(layers[layers.length - 1])) {
    edits = (layers.pop() as EditLayer).edits.followedBy(edits);
  }
  const file = unsavedFile(edits.encode(), view.segment.file.shard, cache);
  return new SegmentView(view.segment, view.stamp, [...layers, { edits, file }]);
}
