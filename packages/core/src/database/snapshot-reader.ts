import type { DocumentId } from '../document/value.js';
import type { LengthPart } from '../query/node.js';
import type { Loader } from '../store/loader.js';
import type { IndexReader, TermWdf } from './index-reader.js';
import { averageLength, lengthsKey, WHOLE_LENGTH } from './lengths.js';
import type { Snapshot } from './snapshot.js';

/** A snapshot, read through one loader. */
export class SnapshotReader implements IndexReader {
  readonly #snapshot: Snapshot;
  readonly #loader: Loader;

  constructor(snapshot: Snapshot, loader: Loader) {
    this.#snapshot = snapshot;
    this.#loader = loader;
  }

  get documentCount(): number {
    return this.#snapshot.documentCount;
  }

  get incomplete(): boolean {
    return this.#loader.incomplete;
  }

  averageLength(lengths: readonly LengthPart[] = WHOLE_LENGTH): number {
    return averageLength(this.#snapshot, lengths, lengthsKey(lengths), this.#loader);
  }

  termList(id: DocumentId): TermWdf[] | undefined {
    const address = this.#snapshot.locate(id, this.#loader);
    return address && this.#snapshot.views[address.segment].termList(address.doc, this.#loader);
  }

  termFrequency(term: string): number {
    return this.#sum(term, 'termFrequency');
  }

  collectionFrequency(term: string): number {
    return this.#sum(term, 'collectionFrequency');
  }

  #sum(term: string, kind: 'termFrequency' | 'collectionFrequency'): number {
    let sum = 0;
    for (const view of this.#snapshot.views) sum += view.frequency(term, kind, this.#loader);
    return sum;
  }
}
