// The kinds of optional segment part. Each is loaded when an index first needs it, so one that is unused costs nothing.
import type { DocumentPart } from '../document/part.js';
import type { StoredDocument } from '../document/patch.js';
import { VECTOR_KIND } from '../document/vector.js';
import { FormatVersionError } from '../errors.js';
import type { PartKind } from '../segment/reading/part-kind.js';
import type { SegmentView } from '../segment/reading/segment-view.js';
import type { Segment } from '../segment/reading/segment.js';
import type { Loader } from '../store/loader.js';

/** By the name under which documents and segments know the kind. */
const KINDS = new Map<string, () => Promise<PartKind>>([
  [VECTOR_KIND, async (): Promise<PartKind> => (await import('../vector/index.js')).VECTORS],
]);
const loaded = new Map<string, PartKind>();

/** Whether documents may hold parts of a kind. */
export function isPartKind(kind: string): boolean {
  return KINDS.has(kind);
}

/** Loads the code of a kind that a document or a segment names. */
export async function loadPartKind(kind: string): Promise<PartKind> {
  const code = loaded.get(kind) ?? (await KINDS.get(kind)?.());
  if (code) {
    loaded.set(kind, code);
    return code;
  }
  throw new FormatVersionError(
    `The index has data of the kind "${kind}", which this version of Xapling does not know. Upgrade Xapling.`,
  );
}

/** The code of a kind, which has been loaded if any segment that was opened or written holds it. */
export function loadedPartKind(kind: string): PartKind | undefined {
  return loaded.get(kind);
}

/** A document's stored text, with its parts if it has any. */
export function readStored(view: SegmentView, doc: number, loader: Loader): StoredDocument {
  const stored = view.stored(doc, loader);
  return view.segment.parts.size === 0 ? stored : { ...stored, parts: readParts(view.segment, doc, loader) };
}

/** One document's parts, by name. Their kinds were loaded when the segment was opened or written. */
export function readParts(segment: Segment, doc: number, loader: Loader): Map<string, DocumentPart> {
  const parts = new Map<string, DocumentPart>();
  for (const [name, { kind, layout }] of segment.parts) {
    const bytes = loaded.get(kind)?.read(segment, layout, doc, loader);
    if (bytes) parts.set(name, { kind, bytes });
  }
  return parts;
}
