import { END, hasBit, nextBit } from '../codec/bitset.js';
import type { Loader } from '../store/loader.js';
import { VectorComparison, type Searched } from './comparison.js';
import { frameQuery, type FramedQuery } from './framed-query.js';
import type { VectorLayout } from './layout.js';
import type { Haystack, Neighbour, NeighbourRequest } from './neighbours.js';
import { Probe } from './probe.js';
import { SegmentVectors } from './segment-vectors.js';
import { Shortlist } from './shortlist.js';
import { Workspace } from './workspace.js';

/** A space with no more vectors than this is always searched exactly. */
const SMALL_SPACE = 10_000;
/** So is one whose filters let through no more than this, or than a few times the neighbours that are wanted. */
const NARROW_FILTER = 1000;
const NARROW_PER_NEIGHBOUR = 4;
/** If no more than this share passes, reading all their fine codes is quicker than searching the clusters for them. */
const SPARSE_SHARE = 0.02;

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
  const comparison = new VectorComparison({ ...request, k }, segments[0].vectors.layout.metric, workspace, loader);
  const queries: FramedQuery[] = [];
  segments.forEach((searched, i) => {
    const clusters = heads[i];
    if (clusters) queries.push(frameQuery({ ...searched, clusters }, request.vector, workspace));
    else eachRun(searched, (first, end) => comparison.add(searched, first, end));
  });
  if (queries.length === 0) return comparison.neighbours();

  const shortlist = new Shortlist(comparison, queries[0].searched.clusters.frame.width, workspace, loader);
  if (passing > SPARSE_SHARE * stored) new Probe(queries, k, workspace, loader).run(comparison.best, shortlist);
  else for (const query of queries) considerAll(query, shortlist);
  shortlist.finish();
  return comparison.neighbours();
}

function considerAll(query: FramedQuery, shortlist: Shortlist): void {
  eachRun(query.searched, (first, end) => {
    for (let row = first; row < end; row++) shortlist.consider(query, row);
  });
}

/** Visits each run of allowed rows. */
function eachRun(searched: Searched, visit: (first: number, end: number) => void): void {
  const { allowed, docs } = searched;
  const { count } = searched.vectors.layout;
  if (!allowed) return visit(0, count);
  for (let row = 0; row < count; row++) {
    if (!docs && (row = nextBit(allowed, row)) === END) return;
    const first = row;
    while (row < count && hasBit(allowed, docs ? docs[row] : row)) row++;
    if (row > first) visit(first, row);
  }
}
