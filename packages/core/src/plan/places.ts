import { countBits, countShared, emptyBitset, hasBit, type Bitset } from '../codec/bitset.js';
import { countsToStarts } from '../codec/int-list.js';
import type { Snapshot } from '../database/snapshot.js';
import { slotName } from '../document/value.js';
import { regionOf } from '../geo/area.js';
import { PlaceTree } from '../geo/place-tree.js';
import type { Region } from '../geo/region.js';
import type { PostList } from '../postlist/post-list.js';
import { SetPostList } from '../postlist/set.js';
import { TermPostList } from '../postlist/term.js';
import type { WithinNode } from '../query/navigation-nodes.js';
import type { Column } from '../segment/column.js';
import { booleanPostings } from '../segment/postings-union.js';
import type { SegmentView } from '../segment/reading/segment-view.js';
import type { Loader } from '../store/loader.js';
import { fromColumn } from './column-memo.js';
import { exactly } from './frequency.js';
import { NOTHING, type PlanNode } from './plan-node.js';

/** With fewer matches than one in this many documents, sorting them is quicker than making a set. */
const SPARSE = 128;
/** Fewer numbers than this are sorted sooner by comparing them. */
const FEWEST_FOR_DIGITS = 96;
const DIGIT_BITS = 10;
const DIGIT_MASK = (1 << DIGIT_BITS) - 1;
const digitStarts = new Int32Array(DIGIT_MASK + 1);

/** The tree of a column of places. */
export function placeTree(view: SegmentView, column: Column): PlaceTree {
  return fromColumn(
    view,
    column,
    'places',
    () => new PlaceTree(column),
    ({ bytes }) => bytes,
  );
}

/** Pairs of a start and an end in `tree.docs`. */
function runsWithin(tree: PlaceTree, region: Region): number[] {
  const runs: number[] = [];
  tree.within(region, (start, end) => {
    if (runs.at(-1) === start) runs[runs.length - 1] = end;
    else runs.push(start, end);
  });
  return runs;
}

function runsAsSet({ docs }: PlaceTree, runs: readonly number[], size: number): Bitset {
  const bits = emptyBitset(size);
  for (let run = 0; run < runs.length; run += 2) {
    for (let at = runs[run], end = runs[run + 1]; at < end; at++) bits[docs[at] >>> 5] |= 1 << docs[at];
  }
  return bits;
}

/** The rows of a column that have a place in a region. */
export function setWithin(view: SegmentView, column: Column, region: Region): Bitset {
  const tree = placeTree(view, column);
  return runsAsSet(tree, runsWithin(tree, region), column.size);
}

/** Sorts numbers below `size`, a digit of `DIGIT_BITS` at a time. It may use up the array. */
function sorted(docs: Int32Array, size: number): Int32Array {
  if (docs.length < FEWEST_FOR_DIGITS) return docs.sort();
  let [from, to]: Int32Array[] = [docs, new Int32Array(docs.length)];
  for (let shift = 0; size > 2 ** shift; shift += DIGIT_BITS, [from, to] = [to, from]) {
    digitStarts.fill(0);
    for (let i = 0; i < from.length; i++) digitStarts[(from[i] >>> shift) & DIGIT_MASK]++;
    countsToStarts(digitStarts);
    for (let i = 0; i < from.length; i++) to[digitStarts[(from[i] >>> shift) & DIGIT_MASK]++] = from[i];
  }
  return from;
}

/** The documents of one segment that have a place in some area: how many are live, and a way to walk them. */
interface Found {
  readonly liveCount: number;
  open(limit: number): PostList | undefined;
}

function findWithin(view: SegmentView, column: Column, region: Region): Found {
  const { size, starts } = column;
  const tree = placeTree(view, column);
  const runs = runsWithin(tree, region);
  let count = 0;
  for (let run = 0; run < runs.length; run += 2) count += runs[run + 1] - runs[run];
  if (count === 0) return { liveCount: 0, open: () => undefined };
  const { live } = view;
  if (count * SPARSE > size) {
    const bits = runsAsSet(tree, runs, size);
    const liveCount = live ? countShared(bits, live) : starts ? countBits(bits) : count;
    return { liveCount, open: () => new SetPostList(bits, count) };
  }
  const found = new Int32Array(count);
  for (let run = 0, next = 0; run < runs.length; run += 2) {
    for (let at = runs[run]; at < runs[run + 1]; at++) found[next++] = tree.docs[at];
  }
  let docs = sorted(found, size);
  if (starts || live) docs = docs.filter((doc, i, all) => doc !== all[i - 1] && (!live || hasBit(live, doc)));
  const postings = booleanPostings(docs, size);
  return { liveCount: docs.length, open: (limit) => new TermPostList(postings, undefined, 0, 0, limit) };
}

/** The documents that have a place in the node's area. */
export function planWithin({ slot, area }: WithinNode, { views }: Snapshot, loader: Loader): PlanNode {
  const columns = views.map((view) => view.column(slotName(slot), loader));
  if (loader.incomplete) return NOTHING;
  const region = regionOf(area);
  const found = views.map((view, segment) => findWithin(view, columns[segment]!, region));
  const frequency = exactly(found.reduce((total, { liveCount }) => total + liveCount, 0));
  return { kind: 'weightless', frequency, open: (segment, limit) => found[segment].open(limit) };
}
