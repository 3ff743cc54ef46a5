import type { DocumentId } from 'xapling/core';
import type { WriterLink } from './index-link.js';

const FILTER_BITS = 2 ** 27;
const PROBES = 4;
/** So many adds after a commit ask the server in any case, so that a short batch is refused as early as can be. */
const ASKED_FIRST = 64;
const LARGEST_BLOCK = 65536;
/** Above this, a given id does not raise the counter, which would soon run out of exact numbers. */
const LARGEST_COUNTED = 2 ** 52;

/**
 * Knows of keys that are free without asking the server, which would cost a load a round trip for each document. It can
 * only be wrong about a key that another writer has just taken, and the server refuses that when it arrives.
 */
export class FreeKeys {
  /** A Bloom filter of every key in the index, for as long as this writer has been its only one since it was empty. */
  #filter: Uint8Array | undefined;
  /** The state that this writer's own commits have led to. */
  #own: string;
  #asked = 0;
  #ahead = new Set<string>();
  readonly #link: WriterLink;

  constructor(link: WriterLink, { isEmpty }: { readonly isEmpty: boolean }) {
    this.#link = link;
    this.#own = this.#stamp();
    if (isEmpty) this.#filter = new Uint8Array(FILTER_BITS / 8);
  }

  /** Whether a key is known to be free. */
  has(key: string): boolean {
    return this.#ahead.has(key) || (this.#asked++ >= ASKED_FIRST && this.#isNeverWritten(key));
  }

  /** Asks about many keys at once. */
  async lookAhead(all: readonly string[]): Promise<void> {
    const keys = all.filter((key) => this.#asked < ASKED_FIRST || !this.#isNeverWritten(key));
    const found = await this.#link.fetch(keys, false);
    this.#asked += all.length;
    this.#ahead = new Set(keys.filter((_, i) => !found[i]));
  }

  noteWrite(key: string): void {
    this.#ahead.delete(key);
    if (this.#filter) this.#probe(this.#filter, key, true);
  }

  /** Call it when a commit has raised the revision by one. */
  noteCommit(): void {
    if (this.#stamp(-1) === this.#own) this.#own = this.#stamp();
    this.#asked = 0;
    this.#ahead.clear();
  }

  #stamp(offset = 0): string {
    const { concrete, stored } = this.#link.state;
    return `${concrete} ${stored.revision + offset}`;
  }

  #isNeverWritten(key: string): boolean {
    if (this.#stamp() !== this.#own) this.#filter = undefined;
    return this.#filter !== undefined && !this.#probe(this.#filter, key, false);
  }

  /** Whether all the key's bits were set. */
  #probe(filter: Uint8Array, key: string, sets: boolean): boolean {
    let [hash, step] = [0x811c9dc5, 0];
    for (let i = 0; i < key.length; i++) {
      hash = Math.imul(hash ^ key.charCodeAt(i), 0x01000193);
      step = Math.imul(step ^ (step >>> 15) ^ key.charCodeAt(i), 0x85ebca6b);
    }
    let hasAll = true;
    for (let i = 0; i < PROBES; i++, hash += step | 1) {
      const bit = hash & (FILTER_BITS - 1);
      if ((filter[bit >>> 3] & (1 << (bit & 7))) === 0) hasAll = false;
      if (sets) filter[bit >>> 3] |= 1 << (bit & 7);
    }
    return hasAll;
  }
}

/** Numbers for new documents. They are reserved in the index's state, in growing blocks, so no two writers share one. */
export class IdNumbers {
  readonly #link: WriterLink;
  #reserved = 0;
  #block = 16;
  #highest = 0;
  #reservedAt = -1;

  constructor(link: WriterLink) {
    this.#link = link;
  }

  /** Notes an id that is in use, so that later numbers are above it. */
  note(id: DocumentId): void {
    if (typeof id === 'number' && id > this.#highest && id <= LARGEST_COUNTED) this.#highest = Math.floor(id);
  }

  async next(): Promise<number> {
    if (this.#highest >= this.#reserved) {
      const { stored } = await this.#link.change(({ stored }) => ({
        ...stored,
        lastId: Math.max(stored.lastId ?? 0, this.#highest) + this.#block,
      }));
      [this.#reserved, this.#reservedAt] = [stored.lastId!, stored.revision];
      this.#highest = this.#reserved - this.#block;
      this.#block = Math.min(4 * this.#block, LARGEST_BLOCK);
    }
    return ++this.#highest;
  }

  /** The counter to store with a commit. If nobody has reserved or committed since, the unused numbers go back. */
  settle(lastId: number, revision: number): number {
    const isAlone = lastId === this.#reserved && revision === this.#reservedAt;
    [this.#reserved, this.#block] = [0, 16];
    return isAlone ? this.#highest : Math.max(this.#highest, lastId);
  }
}
