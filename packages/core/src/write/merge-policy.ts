import type { SegmentView } from '../segment/reading/segment-view.js';

/** No merge makes a larger segment, so the memory and time of a merge, and of loading one list, have a ceiling. */
export const MAX_SEGMENT_DOCUMENTS = 2 ** 20;
const MAX_SEGMENT_BYTES = 2 ** 30;
/**
 * A segment is merged with those after it once they hold as many documents and make a run this long. Sizes then count
 * in binary: there are about log4(n) segments, and each document is rewritten as often.
 */
const SHORTEST_RUN = 4;
const MAX_DELETED_SHARE = 0.3;
/** Patches are read whole when a reader opens. */
const MAX_PATCHES = 20_000;

/** The neighbouring segments `from` to `to - 1`. Only neighbours merge, which keeps document order. */
export interface Run {
  readonly from: number;
  readonly to: number;
}

/** The end of the longest run from a segment that would not be too large. */
function reach(views: readonly SegmentView[], from: number): number {
  let documents = 0;
  let bytes = 0;
  for (let to = from; to < views.length; to++) {
    documents += views[to].liveCount;
    bytes += views[to].segment.file.size;
    if (to > from && (documents > MAX_SEGMENT_DOCUMENTS || bytes > MAX_SEGMENT_BYTES)) return to;
  }
  return views.length;
}

/** The merge that keeps the number of segments logarithmic and their edits few, if one is due. */
export function dueMerge(views: readonly SegmentView[]): Run | undefined {
  for (let from = 0; from < views.length; from++) {
    const to = reach(views, from);
    const own = views[from].liveCount;
    const later = views.slice(from + 1, to).reduce((count, view) => count + view.liveCount, 0);
    // A run that the ceiling cuts short will never grow, so it need not wait.
    if (later >= own && to - from >= (to < views.length ? 1 : SHORTEST_RUN)) return { from, to };
  }
  const worn = views.findIndex(
    (view) => view.deletedCount > MAX_DELETED_SHARE * view.size || view.patchCount > MAX_PATCHES,
  );
  return worn < 0 ? undefined : { from: worn, to: worn + 1 };
}

/** The next merge on the way to as few segments as the ceiling allows, with no edits. */
export function compactingMerge(views: readonly SegmentView[]): Run | undefined {
  for (let from = 0; from < views.length; from++) {
    const to = reach(views, from);
    if (to > from + 1 || views[from].layers.length > 0) return { from, to };
  }
  return undefined;
}
