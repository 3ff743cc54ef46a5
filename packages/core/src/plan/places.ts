import { emptyBitset, listBits, type Bitset } from '../codec/bitset.js';
import type { Snapshot } from '../database/snapshot.js';
import { slotName } from '../document/value.js';
import { regionOf } from '../geo/area.js';
import { PlaceTree } from '../geo/place-tree.js';
import type { Region } from '../geo/region.js';
import type { WithinNode } from '../query/navigation-nodes.js';
import type { Column } from '../segment/column.js';
import type { SegmentView } from '../segment/reading/segment-view.js';
import type { Loader } from '../store/loader.js';
import { fromColumn } from './column-memo.js';

/** With fewer matches than one in this many documents, sorting them is quicker than listing a set. */
const SPARSE = 1024;
const NO_DOCS = new Int32Array(0);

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

function listWithin(tree: PlaceTree, column: Column, region: Region): Int32Array {
  const runs = runsWithin(tree, region);
  let count = 0;
  for (let run = 0; run < runs.length; run += 2) count += runs[run + 1] - runs[run];
  if (count === 0) return NO_DOCS;
  if (count * SPARSE > column.size) return listBits(runsAsSet(tree, runs, column.size));
  const docs = new Int32Array(count);
  for (let run = 0, next = 0; run < runs.length; run += 2) {
    for (let at = runs[run]; at < runs[run + 1]; at++) docs[next++] = tree.docs[at];
  }
  docs.sort();
  return column.starts ? docs.filter((doc, i) => i === 0 || doc !== docs[i - 1]) : docs;
}

/** For each segment, the documents that have a place in the node's area, ascending. */
export function documentsWithin({ slot, area }: WithinNode, { views }: Snapshot, loader: Loader): Int32Array[] {
  const columns = views.map((view) => view.column(slotName(slot), loader));
  if (loader.incomplete) return views.map(() => NO_DOCS);
  const region = regionOf(area);
  return views.map((view, segment) => listWithin(placeTree(view, columns[segment]!), columns[segment]!, region));
}
