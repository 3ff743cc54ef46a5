import { array, count as checkCount, record } from '../argument.js';
import type { Database } from './database.js';
import { InvalidArgumentError } from '../errors.js';
import { comparatorFor } from '../plan/ordered-column.js';
import { combineStatistics } from '../plan/shared-statistics.js';
import type { Query } from '../query/query.js';
import type { TextNode } from '../query/text-node.js';
import { eachNode } from '../query/walk.js';
import { Enquire, type MSetOptions } from './enquire.js';
import type { MSetItem } from './mset-item.js';
import type { MSet } from './mset.js';
import type { EnquireOptions, SortKey } from '../matcher/options.js';

/** One of the indexes of a `MultiEnquire`, with what is searched for in it. */
export type MultiEnquirePart = readonly [database: Database, query: Query, options?: EnquireOptions];

/** The options that all the parts of a `MultiEnquire` share. A part's own are laid over them. */
export interface MultiEnquireOptions extends Omit<EnquireOptions, 'after' | 'pinned' | 'statistics' | 'percentCutoff'> {
  /** Where the indexes have different terms for one word: the word that a term stands for. */
  readonly wordOf?: ((term: string) => string) | undefined;
}

/** One document of a `MultiMSet`. */
export interface MultiMSetItem {
  /** The place of its index in the list of parts. Ids are unique only within an index. */
  readonly part: number;
  /** Its place among the results of all the indexes, from 0. */
  readonly rank: number;
  readonly item: MSetItem;
}

/** A page of the results of several indexes. */
export interface MultiMSet {
  readonly items: readonly MultiMSetItem[];
  readonly matchesLowerBound: number;
  readonly matchesEstimated: number;
  readonly matchesUpperBound: number;
  /** Each index's own best results, up to the end of the page, and its own totals. */
  readonly parts: readonly MSet[];
}

const BY_RELEVANCE: readonly SortKey[] = ['relevance'];

function orderOf(sort: readonly SortKey[]): (a: MSetItem, b: MSetItem) => number {
  return (a, b) => {
    if (a.isPinned || b.isPinned) return Number(b.isPinned) - Number(a.isPinned);
    let index = 0;
    for (const key of sort) {
      let order = b.weight - a.weight;
      if (key !== 'relevance') {
        const [first, second] = [a.sortValues[index], b.sortValues[index++]];
        if (first === undefined || second === undefined)
          order = Number(first === undefined) - Number(second === undefined);
        else order = (key.descending ? -1 : 1) * comparatorFor(key.locale)(first, second);
      }
      if (order !== 0) return order;
    }
    return 0;
  };
}

const READINGS = ['strict', 'typos', 'relaxed'] as const;

function textsOf({ node }: Query): TextNode[] {
  const texts: TextNode[] = [];
  eachNode(node, (part) => part.kind === 'text' && texts.push(part));
  return texts;
}

/** The loosest reading that a search gave any of its typed texts, as an index into `READINGS`. */
function loosenessOf({ query }: MSet): number {
  return Math.max(0, ...textsOf(query).map(({ reading = 'strict' }) => READINGS.indexOf(reading)));
}

/** The query with this reading for each typed text that has none. */
function readAs(query: Query, reading: (typeof READINGS)[number]): Query {
  const unread = textsOf(query).filter((text) => text.reading === undefined);
  return unread.reduce((read, text) => read.replaceText(text, { ...text, reading }), query);
}

/**
 * Searches indexes that were built apart as if they were one: each weighs by the statistics of all. Ties fall to the
 * order of the list, and so do pinned documents, which come first. Collapsing holds within each index.
 *
 * @example
 * const { items } = await new MultiEnquire([[mail, query], [notes, query]]).getMSet(0, 10);
 */
export class MultiEnquire {
  readonly #parts: readonly MultiEnquirePart[];
  readonly #options: MultiEnquireOptions;

  constructor(parts: readonly MultiEnquirePart[], options: MultiEnquireOptions = {}) {
    this.#parts = array('The parts', parts).map((part) => [...array('A part', part)] as unknown as MultiEnquirePart);
    this.#options = record('The options', options);
    const shapes = this.#parts.map(([, , own]) =>
      (own?.sort ?? options.sort ?? BY_RELEVANCE)
        .map((key) => (key === 'relevance' ? key : Boolean(key.descending)))
        .join(),
    );
    if (new Set(shapes).size > 1) {
      throw new InvalidArgumentError('The parts are sorted in different ways. Give each the same keys and directions.');
    }
  }

  /** The documents ranked from `first`, at most `maxItems` of them. */
  async getMSet(first: number, maxItems: number, options: MSetOptions = {}): Promise<MultiMSet> {
    const end = checkCount('The first rank', first) + checkCount('The number of items', maxItems);
    const { wordOf, ...shared } = this.#options;
    const own = this.#parts.map(([, , options]) => ({ ...shared, ...options }));
    const gathered = await this.#gather(own, options);
    const nameOf =
      wordOf && ((key: string): string => (key[0] === '=' ? `=${wordOf(key.slice(1).split('\0')[0])}` : key));
    const statistics = combineStatistics(
      gathered.map((mset) => mset.statistics),
      nameOf,
    );
    const parts = await Promise.all(
      gathered.map(({ database, query }, i) =>
        new Enquire(database, query, { ...own[i], statistics: statistics[i] }).getMSet(0, end, options),
      ),
    );
    const order = orderOf(own.at(0)?.sort ?? BY_RELEVANCE);
    const items = parts
      .flatMap((mset, part) => mset.items.map((item) => ({ part, item })))
      .sort((a, b) => order(a.item, b.item))
      .slice(first, end)
      .map((entry, i) => ({ ...entry, rank: first + i }));
    const sum = (key: `matches${'LowerBound' | 'Estimated' | 'UpperBound'}`): number =>
      parts.reduce((total, mset) => total + mset[key], 0);
    return {
      items,
      matchesLowerBound: sum('matchesLowerBound'),
      matchesEstimated: sum('matchesEstimated'),
      matchesUpperBound: sum('matchesUpperBound'),
      parts,
    };
  }

  /** Each part's statistics. Typed text takes the strictest reading that finds anything in any of the indexes. */
  async #gather(own: readonly EnquireOptions[], { signal }: MSetOptions): Promise<MSet[]> {
    const isTyped = this.#parts.map(([, query]) => textsOf(query).length > 0);
    const run = (part: number, database: Database, query: Query): Promise<MSet> =>
      new Enquire(database, query, { weight: own[part].weight, rset: own[part].rset }).getMSet(0, 0, {
        checkAtLeast: Number(isTyped[part]),
        signal,
      });
    const alone = await Promise.all(this.#parts.map(([database, query], i) => run(i, database, query)));
    const finding = alone.filter((mset, i) => isTyped[i] && mset.matchesLowerBound > 0);
    const strictest = Math.min(...finding.map(loosenessOf));
    if (strictest >= READINGS.indexOf('relaxed')) return alone;
    return Promise.all(
      alone.map(async (mset, i) =>
        loosenessOf(mset) === strictest ? mset : run(i, mset.database, readAs(this.#parts[i][1], READINGS[strictest])),
      ),
    );
  }
}
