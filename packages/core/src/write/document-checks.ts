import { getHeapStatistics } from 'node:v8';
import { Document } from '../document/document.js';
import type { DocumentId } from '../document/value.js';
import { InvalidArgumentError, XaplingError } from '../errors.js';
import { isPartKind } from '../parts/index.js';

/** Text whose words are all different takes nearly this much of the heap for each of its bytes while it is indexed. */
const HEAP_PER_BYTE = 80;

/** A document that is larger than the writer's `maxDocumentSize`. Nothing of it was written. */
export class DocumentTooLargeError extends XaplingError {
  constructor(document: string, size: number, limit: number) {
    super(
      'DOCUMENT_TOO_LARGE',
      `${document} has ${size} bytes, and the limit is ${limit}. Split it into several documents, or raise maxDocumentSize and give Node the memory for it.`,
    );
  }
}

/** The largest document that fits in this process's heap. */
export function defaultMaxDocumentSize(): number {
  return Math.floor(getHeapStatistics().heap_size_limit / HEAP_PER_BYTE);
}

/** Throws unless a batch can take the document. Its terms are in memory already, so only its stored text counts. */
export function checkDocument(document: Document, id: DocumentId | undefined, limit: number): void {
  if (!(document instanceof Document) || typeof document.data !== 'string' || typeof document.annotation !== 'string') {
    throw new InvalidArgumentError('Only a Document can be written, and its data and annotation must be strings.');
  }
  const size = document.data.length + document.annotation.length;
  if (size > limit) {
    throw new DocumentTooLargeError(id === undefined ? 'A document' : `Document ${JSON.stringify(id)}`, size, limit);
  }
  if (document.parts.size === 0) return;
  for (const [name, { kind }] of document.parts) {
    if (!isPartKind(kind)) throw new InvalidArgumentError(`The part "${name}" is of the unknown kind "${kind}".`);
  }
}
