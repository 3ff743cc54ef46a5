import type { Bitset } from '../codec/bitset.js';
import type { Address, Snapshot } from '../database/snapshot.js';
import type { DocumentId } from '../document/value.js';
import type { PlanNode } from '../plan/plan-node.js';
import type { QueryNode } from '../query/node.js';
import type { Loader } from '../store/loader.js';
import type { Weight } from '../weight/weight.js';

/** For each segment, some of its documents; `undefined` stands for all of them. */
export type SimilaritySelection = readonly (Bitset | undefined)[];

/** The live documents that pass everything around a node. */
export interface Passing {
  readonly all: SimilaritySelection;
  /** For each refinement that a spy ignores, the documents that pass everything else and fail that one. */
  readonly ignoring: readonly SimilaritySelection[];
}

/** What planning one node has to work with. */
export interface Setting {
  readonly snapshot: Snapshot;
  readonly loader: Loader;
  /** The search's weighting scheme, unless its weights also depend on an RSet or on statistics that it was given. */
  readonly scheme: Weight | undefined;
  plan(node: QueryNode, factor: number): PlanNode;
  /** `undefined` while pages are missing, since a plan can be opened only once all are in memory. */
  passing(): Passing | undefined;
}

/** Where the documents with some ids are, each once. Ids that are not found are left out. */
export function locateAll(ids: readonly DocumentId[], { snapshot, loader }: Setting): Address[] {
  return [...new Set(ids)].flatMap((id) => snapshot.locate(id, loader) ?? []);
}
