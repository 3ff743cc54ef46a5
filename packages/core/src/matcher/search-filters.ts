import { clearBit, END, nextBit, type Bitset } from '../codec/bitset.js';
import type { Snapshot } from '../database/snapshot.js';
import { ColumnAccess } from '../plan/column-access.js';
import type { Planner } from '../plan/planner.js';
import type { SearchFilters } from '../similarity/index.js';
import type { Loader } from '../store/loader.js';
import type { EnquireOptions } from './options.js';
import { DocumentCursor } from './spy.js';

/** A search's refinements and decider, for the parts of its query that choose among what those let through. */
export function filtersOf(
  options: EnquireOptions,
  { views }: Snapshot,
  planner: Planner,
  loader: Loader,
): SearchFilters {
  const { refinements = [], spies = [], decider } = options;
  const access = decider ? views.map((view) => new ColumnAccess(view, decider, loader)) : [];
  const decide = (segment: number, bits: Bitset): void => {
    const cursor = new DocumentCursor(access[segment]);
    while ((cursor.doc = nextBit(bits, cursor.doc + 1)) !== END)
      if (!decider?.accept(cursor)) clearBit(bits, cursor.doc);
  };
  return {
    refinements: Array.from(refinements, ([name, { node }]) => ({
      plan: planner.plan(node, 0),
      isIgnored: spies.some(({ ignoring }) => ignoring === name),
    })),
    decide: decider && decide,
  };
}
