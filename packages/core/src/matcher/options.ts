import { array, bounded, choice, count, flag, record, refuse, withMethod } from '../argument.js';
import { checkId, checkSlot, type DocumentId, type Slot, type Value } from '../document/value.js';
import { RSet } from '../expand/rset.js';
import { checkPlace, type Place } from '../geo/place.js';
import { checkStatistics, type QueryStatistics } from '../plan/shared-statistics.js';
import { Query } from '../query/query.js';
import { warnOfUnknownOptions } from '../option-names.js';
import { checkDiversity, type Diversity } from '../similarity/index.js';
import { Weight } from '../weight/weight.js';
import { checkPosition, type Position } from './position.js';
import type { MatchSpy } from './spy.js';

/** Sorts by a slot. A document with several values sorts by its first in that direction, and one with none comes last. */
export interface ValueSort {
  readonly slot: Slot;
  readonly descending?: boolean | undefined;
  /** Compares strings by this locale's collation. */
  readonly locale?: string | undefined;
  /** Sorts a slot of encoded places by their distance from this one, the nearest first. */
  readonly near?: Place | undefined;
}

/** One key of a sort. `'relevance'` is highest weight first. */
export type SortKey = 'relevance' | ValueSort;

/** A matching document, as a decider or spy sees it. It is only valid during the call. */
export interface MatchedDocument {
  /** Its lowest value in one of the declared slots. */
  value(slot: Slot): Value | undefined;
  values(slot: Slot): readonly Value[];
}

/** Your own test of each match. A range or term filter is much faster, where one will do. */
export interface MatchDecider {
  /** The slots that `accept` reads. */
  readonly slots?: readonly Slot[] | undefined;
  accept(document: MatchedDocument): boolean;
}

/** How a query is matched. A sort that starts with a value, a collapse, cut-off, decider, refinement or spy makes the counts exact. */
export interface EnquireOptions {
  /** The default is BM25 with Xapian's parameters. */
  readonly weight?: Weight | undefined;
  /** The default is `['relevance']`. What the keys leave equal falls to document order. */
  readonly sort?: readonly SortKey[] | undefined;
  /** Document order is the order of last write. */
  readonly documentOrder?: 'ascending' | 'descending' | undefined;
  /** Keeps only the best `max` documents (by default one) with each value. Those with no value are all kept. */
  readonly collapse?: { readonly slot: Slot; readonly max?: number | undefined } | undefined;
  /** Leaves out the matches below this percentage. */
  readonly percentCutoff?: number | undefined;
  /** Leaves out the matches that weigh less. */
  readonly weightCutoff?: number | undefined;
  /** Documents known to be relevant, which reweight the terms. */
  readonly rset?: RSet | undefined;
  /** Milliseconds after which the match stops with the best found so far, and sets `timedOut`. 0 is no limit. */
  readonly timeLimit?: number | undefined;
  /** Above 1, passes over documents that cannot beat the worst hit so far by this factor: faster, and no longer exact. */
  readonly thresholdFactor?: number | undefined;
  /** Moves hits down that resemble one above them. Their weights stay as they are. */
  readonly diversity?: Diversity | undefined;
  readonly decider?: MatchDecider | undefined;
  /** Named filters, any one of which a spy may ignore. The query is still matched once. */
  readonly refinements?: ReadonlyMap<string, Query> | undefined;
  readonly spies?: readonly MatchSpy[] | undefined;
  /** Those of these documents that match come first, in this order. */
  readonly pinned?: readonly DocumentId[] | undefined;
  /** Starts after an earlier page of the same search: that page's `mset.position`. */
  readonly after?: Position | undefined;
  /** Weighs by these, which come from `mset.statistics`, and not by the index's own. */
  readonly statistics?: QueryStatistics | undefined;
}

const OPTIONS = {
  weight: 0,
  sort: 0,
  documentOrder: 0,
  collapse: 0,
  percentCutoff: 0,
  weightCutoff: 0,
  rset: 0,
  timeLimit: 0,
  thresholdFactor: 0,
  decider: 0,
  refinements: 0,
  spies: 0,
  pinned: 0,
  after: 0,
  diversity: 0,
  statistics: 0,
} as const;

function checkSortKey(key: SortKey): void {
  if (key === 'relevance') return;
  if (typeof key !== 'object' || key === null) refuse('A sort key', "'relevance' or { slot }", key);
  checkSlot(key.slot);
  flag('descending', key.descending ?? false);
  if (key.near === undefined) return;
  checkPlace('near', key.near);
  if (key.descending) refuse('A sort by distance', 'nearest first, without descending', key);
}

function checkSlots({ slots }: MatchDecider | MatchSpy): void {
  if (slots !== undefined) array('slots', slots).forEach(checkSlot);
}

export function checkQuery(name: string, query: Query): void {
  if (!(query instanceof Query)) refuse(name, 'a Query, which a QueryParser makes from a string', query);
}

export function checkOptions(options: EnquireOptions): void {
  const { weight, rset, sort, documentOrder, collapse, decider, spies, refinements } = record('The options', options);
  const { percentCutoff, weightCutoff, timeLimit, thresholdFactor } = options;
  warnOfUnknownOptions('Enquire', options, OPTIONS);
  if (weight !== undefined && !(weight instanceof Weight))
    refuse('weight', 'a Weight, which a Registry makes from a string', weight);
  if (rset !== undefined && !(rset instanceof RSet)) refuse('rset', 'an RSet', rset);
  if (sort !== undefined) array('sort', sort).forEach(checkSortKey);
  if (documentOrder !== undefined) choice('documentOrder', documentOrder, ['ascending', 'descending']);
  if (collapse !== undefined) {
    checkSlot(record('collapse', collapse).slot);
    count('collapse.max', collapse.max ?? 1, 1);
  }
  if (percentCutoff !== undefined) bounded('percentCutoff', percentCutoff, 0, 100);
  if (weightCutoff !== undefined) bounded('weightCutoff', weightCutoff, 0);
  if (timeLimit !== undefined) bounded('timeLimit', timeLimit, 0);
  if (thresholdFactor !== undefined) bounded('thresholdFactor', thresholdFactor, 1, 1e6);
  if (options.diversity !== undefined) checkDiversity(options.diversity, (sort?.[0] ?? 'relevance') === 'relevance');
  if (decider !== undefined) checkSlots(withMethod('decider', decider, 'accept'));
  if (spies !== undefined) for (const spy of array('spies', spies)) checkSlots(withMethod('A spy', spy, 'observe'));
  if (options.pinned !== undefined) array('pinned', options.pinned).forEach(checkId);
  if (options.after !== undefined) checkPosition(options.after, sort?.length ?? 1);
  if (options.statistics !== undefined) checkStatistics(options.statistics);
  if (refinements === undefined) return;
  if (typeof refinements?.size !== 'number') refuse('refinements', 'a Map from names to queries', refinements);
  for (const filter of refinements.values()) checkQuery('A refinement', filter);
}
