import type { Slot, Value } from '../document/value.js';
import { InvalidArgumentError } from '../errors.js';
import { RSet } from '../expand/rset.js';
import { Query } from '../query/query.js';
import { Weight } from '../weight/weight.js';
import type { MatchSpy } from './spy.js';

/** Sorts by a slot. A document with several values sorts by its first in that direction, and one with none comes last. */
export interface ValueSort {
  readonly slot: Slot;
  readonly descending?: boolean | undefined;
  /** Compares strings by this locale's collation. */
  readonly locale?: string | undefined;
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

/** How a query is matched. A sort by value, a collapse, cut-off, decider, refinement or spy makes the counts exact. */
export interface EnquireOptions {
  /** The default is BM25 with Xapian's parameters. */
  readonly weight?: Weight | undefined;
  /** The default is `['relevance']`. What the keys leave equal falls to document order. */
  readonly sort?: readonly SortKey[] | undefined;
  /** Document order is the order of last write. */
  readonly documentOrder?: 'ascending' | 'descending' | undefined;
  /** Keeps only the best `max` documents (by default one) with each value. Those with no value are all kept. */
  readonly collapse?: { readonly slot: Slot; readonly max?: number | undefined } | undefined;
  readonly percentCutoff?: number | undefined;
  readonly weightCutoff?: number | undefined;
  /** Documents known to be relevant, which reweight the terms. */
  readonly rset?: RSet | undefined;
  /** Milliseconds after which the match stops with the best found so far, and sets `timedOut`. */
  readonly timeLimit?: number | undefined;
  /** Above 1, passes over documents that cannot beat the threshold by this factor: faster, and no longer exact. */
  readonly thresholdFactor?: number | undefined;
  readonly decider?: MatchDecider | undefined;
  /** Named filters, any one of which a spy may ignore. The query is still matched once. */
  readonly refinements?: ReadonlyMap<string, Query> | undefined;
  readonly spies?: readonly MatchSpy[] | undefined;
}

export function checkNumber(name: string, value: number | undefined, least: number, most: number): void {
  if (value === undefined || (typeof value === 'number' && value >= least && value <= most)) return;
  const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
  throw new InvalidArgumentError(`${name} is a number ${range}, not ${String(value)}.`);
}

/** A whole number, or `Infinity`. */
export function checkCount(name: string, value: number, least = 0): void {
  if (value >= least && (Number.isInteger(value) || value === Infinity)) return;
  throw new InvalidArgumentError(`${name} is a whole number of at least ${least}, not ${String(value)}.`);
}

export function checkOptions(query: Query, options: EnquireOptions): void {
  const { weight, rset, documentOrder = 'ascending', collapse } = options;
  if (!(query instanceof Query))
    throw new InvalidArgumentError('A search takes a Query. To read a string, use a QueryParser.');
  if (weight !== undefined && !(weight instanceof Weight)) {
    throw new InvalidArgumentError('`weight` is a Weight. To make one from a string, use a Registry.');
  }
  if (rset !== undefined && !(rset instanceof RSet)) throw new InvalidArgumentError('`rset` is an RSet.');
  if (!['ascending', 'descending'].includes(documentOrder)) {
    throw new InvalidArgumentError(`documentOrder is 'ascending' or 'descending', not ${documentOrder}.`);
  }
  checkNumber('percentCutoff', options.percentCutoff, 0, 100);
  checkNumber('weightCutoff', options.weightCutoff, 0, Infinity);
  checkNumber('timeLimit', options.timeLimit, 0, Infinity);
  checkNumber('thresholdFactor', options.thresholdFactor, 1, 1e6);
  if (collapse) checkCount('collapse.max', collapse.max ?? 1, 1);
}
