import { listBits, type Bitset } from '../codec/bitset.js';
import type { Search } from './search.js';
import { Candidate } from './top-documents.js';

type Bits = Bitset | undefined;

function* ofShard(search: Search, sets: readonly Bits[], shard: number): Generator<Candidate, undefined> {
  for (const [segment, bits] of sets.entries()) {
    if (!bits || search.snapshot.views[segment].segment.file.shard !== shard) continue;
    const list = search.open(segment);
    for (const doc of listBits(bits)) {
      yield new Candidate(segment, doc, list?.check(doc, 0) ? list.weight() : 0, search.orderOf(segment, doc));
    }
  }
  return undefined;
}

/** The documents in each segment's set, oldest write first. Each shard is in that order already, so they are merged. */
export function* inWriteOrder(search: Search, sets: readonly Bits[]): Generator<Candidate, undefined> {
  const shards = search.snapshot.shards.map((_, shard) => ofShard(search, sets, shard));
  const heads = shards.map((shard) => shard.next().value);
  // A descending search numbers its documents from -1 down.
  const age = ({ order }: Candidate): number => Math.abs(order);
  for (;;) {
    let oldest = 0;
    for (let shard = 1; shard < heads.length; shard++) {
      const [head, best] = [heads[shard], heads[oldest]];
      if (head && (!best || age(head) < age(best))) oldest = shard;
    }
    const head = heads[oldest];
    if (!head) return undefined;
    yield head;
    heads[oldest] = shards[oldest].next().value;
  }
}
