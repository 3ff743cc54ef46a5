import type { DocumentId } from '../document/value.js';
import { parseManifest } from '../store/manifest.js';
import type { Store } from '../store/store.js';

const LARGEST_BLOCK = 65536;
/** Above this, a given id does not raise the counter, which would soon run out of exact numbers. */
const LARGEST_COUNTED = 2 ** 52;

/** Numbers for a batch's new documents. They are reserved in the database, in growing blocks, so no two writers share one. */
export class IdSupply {
  #next = 1;
  #reserved = 0;
  /** The index's revision when the block was reserved. */
  #reservedAt = -1;
  #block = 16;
  #highest = 0;

  /** Notes an id that is in use, so that later numbers are above it. */
  note(id: DocumentId): void {
    if (typeof id === 'number' && id > this.#highest && id <= LARGEST_COUNTED) this.#highest = Math.floor(id);
  }

  async next(store: Store): Promise<number> {
    this.#next = Math.max(this.#next, this.#highest + 1);
    if (this.#next > this.#reserved) {
      const { manifest, lastId } = await store.reserveIds(this.#block, this.#highest);
      this.#reserved = lastId;
      this.#reservedAt = parseManifest(manifest, store.where).revision;
      this.#next = this.#reserved - this.#block + 1;
      this.#block = Math.min(4 * this.#block, LARGEST_BLOCK);
    }
    return (this.#highest = this.#next++);
  }

  /** The counter to store with the commit. If nobody has reserved or committed since, the unused numbers go back. */
  settle(lastId: number, revision: number): number {
    const alone = lastId === this.#reserved && revision === this.#reservedAt;
    return Math.max(this.#highest, alone ? this.#next - 1 : lastId);
  }
}
