import type { Slot } from '../document/value.js';
import type { FacetSpy, FacetSpyOptions } from '../matcher/facet-spy.js';
import type { EnquireOptions } from '../matcher/options.js';
import type { Query } from '../query/query.js';
import { Database } from '../reader/database.js';
import { Enquire, type FetchOptions, type MSetOptions } from '../reader/enquire.js';
import type { MSet } from '../reader/mset.js';
import type { MSetItem } from '../reader/mset-item.js';
import type { IndexLayout } from './layout.js';
import { UnsupportedError } from './unsupported.js';

/** What a connection reads of an index, in any engine. Each member is described on `Database`. */
export interface SearchIndex extends Pick<
  Database,
  | 'name'
  | 'revision'
  | 'documentCount'
  | 'reopen'
  | 'close'
  | 'getMetadata'
  | 'metadataKeys'
  | 'synonyms'
  | 'synonymKeys'
  | 'getStored'
  | 'ids'
  | 'termList'
  | 'allTerms'
  | 'termFrequencies'
  | 'completeWord'
  | 'nearWords'
> {
  snapshot(): SearchIndex;
  within(filter: Query): Promise<SearchIndex>;
}

/**
 * An index that a server matches. It has no revisions to stay at: every read sees the server's newest documents, and
 * only the metadata, the synonyms and `documentCount` wait for `reopen`.
 */
export interface RemoteIndex extends SearchIndex {
  /** Says which terms and slots the queries that follow may name. */
  describe(layout: IndexLayout): void;
  enquire(query: Query, options: EnquireOptions): Enquiry;
  /** Makes the only spies that its searches take. */
  readonly makeSpy: SpyMaker;
}

/** Makes a spy that an engine fills in its own way. Its `everywhere` knows only the `slots` of the options. */
export type SpyMaker = (slot: Slot, options: FacetSpyOptions) => FacetSpy;

/** One match. Each member is described on `MSetItem`. */
export type ResultItem = Pick<
  MSetItem,
  | 'id'
  | 'rank'
  | 'weight'
  | 'percent'
  | 'isPinned'
  | 'collapseKey'
  | 'collapseCount'
  | 'sortValues'
  | 'stored'
  | 'query'
  | 'matchedElements'
  | 'matchingTerms'
  | 'missingWords'
  | 'explain'
>;

/** A page of matches. Each member is described on `MSet`. */
export interface ResultPage extends Pick<
  MSet,
  | 'firstItem'
  | 'size'
  | 'query'
  | 'matchesLowerBound'
  | 'matchesEstimated'
  | 'matchesUpperBound'
  | 'uncollapsedMatchesEstimated'
  | 'hasMore'
  | 'position'
  | 'termWeight'
  | 'prefetch'
> {
  readonly items: readonly ResultItem[];
  readonly database: SearchIndex;
}

/** One query on one index. Each member is described on `Enquire`. */
export interface Enquiry extends Pick<Enquire, 'count' | 'getESet'> {
  getMSet(first: number, maxItems: number, options?: MSetOptions): Promise<ResultPage>;
  matches(options?: FetchOptions): AsyncIterable<ResultItem>;
}

/** `new Enquire(index, query, options)`, for an index in any engine. */
export function enquire(index: SearchIndex, query: Query, options?: EnquireOptions): Enquiry {
  return isRemote(index) ? index.enquire(query, options ?? {}) : new Enquire(index as Database, query, options);
}

/** Whether a server matches the index. */
export function isRemote(index: SearchIndex): index is RemoteIndex {
  return !(index instanceof Database);
}

/** How an index's spies are made, or `undefined` if it takes any. */
export function spyMakerOf(index: SearchIndex): SpyMaker | undefined {
  return isRemote(index) ? index.makeSpy : undefined;
}

/** The index as our own engine's reader. In any other engine, `feature` is an `UnsupportedError`. */
export function ownEngine(index: SearchIndex, feature: string, mend?: string): Database {
  if (index instanceof Database) return index;
  throw new UnsupportedError(feature, mend);
}
