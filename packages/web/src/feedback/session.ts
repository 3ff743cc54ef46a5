import type { DocumentId } from 'xapling';

/** A result that a search showed. */
export interface ShownResult {
  readonly id: DocumentId;
  /** Its place among all the results, from 0. */
  readonly rank: number;
  /** How often it was clicked. */
  readonly clicks: number;
}

/** One search, with all its pages and clicks. */
export interface Session {
  readonly queryId: string;
  readonly text: string;
  /** When its first page was shown. */
  readonly time: Date;
  /** A hash of the server-side filter that it ran under, or `''` if there was none. */
  readonly scope: string;
  /** By rank. A page that was skipped leaves a gap. */
  readonly results: readonly ShownResult[];
}

/** Lays pages end to end. A document that came twice, as it can when the index changes, keeps its first place. */
export function mergePages(
  pages: readonly { readonly offset: number; readonly ids: readonly DocumentId[] }[],
  clicks: ReadonlyMap<string, number> | undefined,
): ShownResult[] {
  const results = new Map<string, ShownResult>();
  let next = 0;
  for (const { offset, ids } of pages.toSorted((a, b) => a.offset - b.offset)) {
    ids.forEach((id, i) => {
      const key = String(id);
      if (offset + i >= next && !results.has(key))
        results.set(key, { id, rank: offset + i, clicks: clicks?.get(key) ?? 0 });
    });
    next = Math.max(next, offset + ids.length);
  }
  return [...results.values()];
}
