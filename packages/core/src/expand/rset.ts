import { iterable } from '../argument.js';
import { checkId, type DocumentId } from '../document/value.js';

/** The relevance set: documents known to be good answers. It reweights a query's terms, and suggests more of them. */
export class RSet implements Iterable<DocumentId> {
  readonly #ids = new Set<DocumentId>();

  constructor(ids: Iterable<DocumentId> = []) {
    for (const id of iterable('The ids of an RSet', ids)) this.addDocument(id);
  }

  /** How many documents are marked. Those that are not in the index are ignored when the set is used. */
  get size(): number {
    return this.#ids.size;
  }

  /** Marks a document as relevant. */
  addDocument(id: DocumentId): this {
    this.#ids.add(checkId(id));
    return this;
  }

  /** Unmarks a document, if it is marked. */
  removeDocument(id: DocumentId): this {
    this.#ids.delete(id);
    return this;
  }

  /** Whether a document is marked. */
  contains(id: DocumentId): boolean {
    return this.#ids.has(id);
  }

  [Symbol.iterator](): Iterator<DocumentId> {
    return this.#ids[Symbol.iterator]();
  }
}
