/**
 * What a document holds besides terms, values and text, such as a vector. The engine keeps the bytes with the document
 * through merges and exports, and only the code of the part's kind knows what they mean.
 */
export interface DocumentPart {
  readonly kind: string;
  readonly bytes: Uint8Array;
}
