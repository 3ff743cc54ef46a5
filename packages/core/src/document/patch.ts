import type { DocumentPart } from './part.js';
import type { DocumentId, Slot, Value } from './value.js';

/**
 * A change to a document's labels and values that leaves its text alone, and so costs the same however long the text
 * is. The document keeps its length and its place in document order.
 */
export interface DocumentPatch {
  /** For each entry, every term with the prefix gives way to the boolean terms `prefix + word`. */
  readonly terms?: readonly { readonly prefix: string; readonly words: readonly string[] }[];
  /** New contents of slots. An empty array clears one. */
  readonly values?: readonly { readonly slot: Slot; readonly values: readonly Value[] }[];
  readonly annotation?: string;
}

/** What is stored for a document, apart from its terms and values. */
export interface StoredDocument {
  readonly id: DocumentId;
  readonly data: string;
  readonly annotation: string;
  /** Its optional parts, such as vectors. It may be absent if there are none. */
  readonly parts?: ReadonlyMap<string, DocumentPart>;
}
