import type { DocumentId } from '../../document/value.js';
import { Memo, type Cache } from '../../store/cache.js';

/** What a slot takes with an id of usual length in it. A much longer id is not kept. */
const SLOT_BYTES = 64;
const LONGEST_KEPT = 128;
const MOST_SLOTS = 32_768;
const SHARE_OF_CACHE = 1 / 10;

interface Slots {
  /** The document in each slot, plus 1. */
  readonly docs: Int32Array;
  readonly ids: (DocumentId | undefined)[];
}

/**
 * The ids of a segment's recent hits. A document has one slot, which it takes over from any other: a cache entry for
 * each would cost far more than the id.
 */
export class IdTable {
  readonly #memo: Memo<0, Slots>;
  readonly #size: number;

  constructor(size: number, cache: Cache) {
    this.#memo = new Memo(cache, 'costly');
    this.#size = size;
  }

  get(doc: number): DocumentId | undefined {
    const slots = this.#memo.get(0);
    if (!slots) return undefined;
    const slot = doc & (slots.docs.length - 1);
    return slots.docs[slot] === doc + 1 ? slots.ids[slot] : undefined;
  }

  set(doc: number, id: DocumentId): DocumentId {
    if (typeof id === 'string' && id.length > LONGEST_KEPT) return id;
    const { docs, ids } = this.#memo.get(0) ?? this.#create();
    docs[doc & (docs.length - 1)] = doc + 1;
    ids[doc & (docs.length - 1)] = id;
    return id;
  }

  #create(): Slots {
    const most = Math.min(MOST_SLOTS, 2 * this.#size - 1, (SHARE_OF_CACHE * this.#memo.cache.budget) / SLOT_BYTES);
    const count = 1 << (31 - Math.clz32(Math.max(1, most)));
    const slots = { docs: new Int32Array(count), ids: new Array<undefined>(count).fill(undefined) };
    return this.#memo.set(0, slots, SLOT_BYTES * count);
  }
}
