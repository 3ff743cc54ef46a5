import { END, hasBit, nextBit } from '../codec/bitset.js';
import type { Loader } from '../store/loader.js';
import { Comparison, type Searched } from './comparison.js';
import type { VectorLayout } from './layout.js';
import type { Haystack, Neighbour, NeighbourRequest } from './neighbours.js';
import { Probe, type Clustered } from './probe.js';
import { SegmentVectors } from './segment-vectors.js';
import { Workspace } from './workspace.js';

/** A space with no more vectors than this is always searched exactly. */
const SMALL_SPACE = 10_000;
/** So is one whose filters let through no more than this, or than a few times the neighbours that are wanted. */
const NARROW_FILTER = 1000;
const NARROW_PER_NEIGHBOUR = 4;

/** A search runs without a pause, so all can share it. */
let shared: Workspace | undefined;

/** The nearest documents of some segments: exactly if there are few to choose from, and otherwise by their clusters. */
export function findNeighbours(request: NeighbourRequest, haystacks: readonly Haystack[], loader: Loader): Neighbour[] {
  const segments: Searched[] = [];
  let stored = 0;
  let passing = 0;
  haystacks.forEach(({ segment, allowed, allowedCount }, index) => {
    const layout = segment.parts.get(request.name)?.layout as VectorLayout | undefined;
    if (!layout || allowedCount === 0) return;
    const vectors = SegmentVectors.of(segment, layout);
    segments.push({ segment: index, vectors, docs: vectors.docs(loader), allowed });
    stored += layout.count;
    passing += Math.min(layout.count, allowedCount);
  });
  const k = Math.min(request.k, passing);
  if (k === 0) return [];
  const exact = request.exact || stored <= SMALL_SPACE || passing <= Math.max(NARROW_FILTER, NARROW_PER_NEIGHBOUR * k);
  const heads = segments.map(({ vectors }) => (exact ? undefined : vectors.clusters(loader)));
  if (loader.incomplete) return [];

  const workspace = (shared ??= new Workspace()).clear();
  const comparison = new Comparison({ ...request, k }, segments[0].vectors.layout.metric, workspace, loader);
  const clustered: Clustered[] = [];
  segments.forEach((searched, i) => {
    const clusters = heads[i];
    if (clusters) clustered.push({ ...searched, clusters });
    else compareAll(searched, comparison);
  });
  if (clustered.length > 0) new Probe(clustered, request.vector, k, workspace, loader).run(comparison);
  return comparison.neighbours();
}

/** Compares each run of allowed rows. */
function compareAll(searched: Searched, comparison: Comparison): void {
  const { allowed, docs } = searched;
  const { count } = searched.vectors.layout;
  if (!allowed) return comparison.add(searched, 0, count);
  for (let row = 0; row < count; row++) {
    if (!docs && (row = nextBit(allowed, row)) === END) return;
    const first = row;
    while (row < count && hasBit(allowed, docs ? docs[row] : row)) row++;
    if (row > first) comparison.add(searched, first, row);
  }
}
