import type { FileWriter } from '../../store/file-writer.js';
import type { Loader } from '../../store/loader.js';
import type { Span } from '../../store/paged-file.js';
import type { Segment } from './segment.js';

/** What the new documents of a segment hold under one part's name. */
export interface PartEntries {
  /** The documents that have the part, ascending. */
  readonly docs: readonly number[];
  /** In step with `docs`. Each starts at a multiple of 8 in its buffer, so any typed array can view it. */
  readonly bytes: readonly Uint8Array[];
}

/** Where a part is written. Nothing else writes to the file meanwhile. */
export interface PartTarget {
  readonly name: string;
  /** Long work rests when `file.due`, which also moves finished pages to the database. */
  readonly file: FileWriter;
  /** The number of documents in the new segment. */
  readonly size: number;
}

/** One segment's part, as a merge or a check reads it. */
export interface PartSource<Layout> {
  readonly segment: Segment;
  readonly layout: Layout;
  /** Each document's number in the merged segment, or -1 if it is deleted. */
  readonly renumbered: Int32Array;
  /** Reads ahead, and leaves the cache alone, so going front to back is quickest. The bytes may start at any address. */
  read(span: Span): Promise<Uint8Array>;
}

/**
 * Owns one kind of optional part: its bytes in a segment, its merge and its check. `Layout` is JSON that goes in the
 * segment's footer, and says where the bytes are. Searches find it in `Segment.parts`.
 *
 * `build` and `merge` must take whatever documents hold, since a failure there would block the whole index. So put in
 * the part's name whatever must agree between documents.
 */
export interface PartKind<Layout = unknown> {
  build(entries: PartEntries, target: PartTarget): Promise<Layout>;
  /** The sources are those that have the part, in order. Gives `undefined` if no live document has it. */
  merge(sources: readonly PartSource<Layout>[], target: PartTarget): Promise<Layout | undefined>;
  check(source: PartSource<Layout>, fault: (message: string) => void): Promise<void>;
  /** One document's bytes as it gave them, or `undefined` if it has none or the read missed. */
  read(segment: Segment, layout: Layout, doc: number, loader: Loader): Uint8Array | undefined;
}

/** Finds a kind of part by its name, and loads its code. */
export type PartKinds = (kind: string) => Promise<PartKind>;
