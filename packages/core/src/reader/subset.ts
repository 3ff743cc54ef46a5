import { fullBitset, listBits, subtract } from '../codec/bitset.js';
import { MatchSets } from '../matcher/match-sets.js';
import { checkQuery } from '../matcher/options.js';
import { Search } from '../matcher/search.js';
import { choosesByWeight } from '../query/algebra.js';
import type { Query } from '../query/query.js';
import { Edits } from '../segment/edits.js';
import { SegmentView } from '../segment/reading/segment-view.js';
import { paced } from '../store/pace.js';
import { BoolWeight } from '../weight/bool.js';
import { ShardState } from '../database/shard-state.js';
import { Snapshot } from '../database/snapshot.js';

/**
 * The snapshot with every document that the filter does not match deleted, in memory only. Statistics and words come
 * from live documents alone, so nothing that is read from it depends on the others.
 */
export async function subsetOf(snapshot: Snapshot, filter: Query): Promise<Snapshot> {
  checkQuery('A filter', filter);
  const options = choosesByWeight(filter.node) ? {} : { weight: new BoolWeight() };
  const search = await snapshot.read((loader) => new Search(snapshot, filter, options, loader));
  const { bits } = await paced(MatchSets.of(search, undefined, 0));
  let segment = 0;
  const narrow = (view: SegmentView): SegmentView => {
    const outside = view.live?.slice() ?? fullBitset(view.size);
    const matches = bits[segment++];
    if (matches) subtract(outside, matches);
    return new SegmentView(view.segment, view.stamp, [
      ...view.layers,
      { edits: new Edits(listBits(outside), new Map()) },
    ]);
  };
  const shards = snapshot.shards.map(
    ({ shard, counters, views, maps }) => new ShardState(shard, counters, views.map(narrow), maps),
  );
  return new Snapshot(shards, snapshot.stores);
}
