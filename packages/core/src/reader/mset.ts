import { array, bounded, count, text as checkText } from '../argument.js';
import { databases, type Database } from './database.js';
import { SnapshotReader } from '../database/snapshot-reader.js';
import { InvalidArgumentError } from '../errors.js';
import { leavesOf, type ExplanationPart } from '../plan/explain.js';
import type { LeafPlan } from '../plan/plan-node.js';
import { mostWeight } from '../plan/weight-bounds.js';
import type { QueryStatistics } from '../plan/shared-statistics.js';
import type { Query } from '../query/query.js';
import { indexBackground } from '../snippet/background.js';
import { DEFAULT_LENGTH, type SnippetOptions } from '../snippet/options.js';
import { snippet } from '../snippet/snippet.js';
import { positionAfter } from '../matcher/arrangement.js';
import type { Position } from '../matcher/position.js';
import type { Match } from '../matcher/match.js';
import { msetItems, type MSetItem } from './mset-item.js';

/** A page of a search's results, with figures about all of them. */
export class MSet implements Iterable<MSetItem> {
  /** The rank of the first item that was asked for. */
  readonly firstItem: number;
  /** The true count lies between the bounds, and all three are equal when it is known. */
  readonly matchesLowerBound: number;
  readonly matchesEstimated: number;
  readonly matchesUpperBound: number;
  /** The query that was run, in which any typed text has its reading. */
  readonly query: Query;
  readonly #items: MSetItem[];
  readonly #match: Match;
  readonly #database: Database;
  #leaves: Map<string, LeafPlan> | undefined;
  #reweighed = false;

  /** @internal */
  constructor(match: Match, items: MSetItem[], firstItem: number, database: Database) {
    this.firstItem = firstItem;
    this.matchesLowerBound = match.frequency.lower;
    this.matchesEstimated = match.frequency.estimate;
    this.matchesUpperBound = match.frequency.upper;
    this.query = match.search.query;
    this.#items = items;
    this.#match = match;
    this.#database = database;
  }

  /** The page, best first. */
  get items(): readonly MSetItem[] {
    return this.#items;
  }

  /** How many items are on the page. */
  get size(): number {
    return this.#items.length;
  }

  [Symbol.iterator](): Iterator<MSetItem> {
    return this.#items.values();
  }

  /** The revision that was searched, for further reads that must agree with these results. */
  get database(): Database {
    return databases.at(this.#database, this.#match.search.snapshot);
  }

  /** Whether another match is known to follow the page. It is exact if `checkAtLeast` reached past the page. */
  get hasMore(): boolean {
    const { arrangement } = this.#match.search;
    return arrangement && this.size > 0 ? arrangement.hasMore : this.matchesLowerBound > this.firstItem + this.size;
  }

  /** Where the page ends, for the option `after`. It is `undefined` for an empty page. */
  get position(): Position | undefined {
    if (this.size === 0) return undefined;
    const ids = new Map(this.#items.map((item) => [msetItems.orderOf(item), item.id]));
    const page = this.#match.ranked
      .slice(-this.size)
      .map((candidate) => [candidate, ids.get(candidate.order)!] as const);
    return positionAfter(this.#match.search, page, this.firstItem + this.size);
  }

  /** What the query's weights took from the index. */
  get statistics(): QueryStatistics {
    return this.#match.search.statistics;
  }

  /** The page's place, its totals and its items on one line, for people to read. */
  toString(): string {
    const totals = `${this.matchesLowerBound} <= ${this.matchesEstimated} <= ${this.matchesUpperBound}`;
    const items = this.#items.map(({ id, weight }) => `${JSON.stringify(id)}: ${weight}`);
    return `MSet(first ${this.firstItem}, matches ${totals}, [${items.join(', ')}])`;
  }

  /** `matchesLowerBound` before collapsing. */
  get uncollapsedMatchesLowerBound(): number {
    return this.#match.uncollapsed.lower;
  }

  /** `matchesEstimated` before collapsing. */
  get uncollapsedMatchesEstimated(): number {
    return this.#match.uncollapsed.estimate;
  }

  /** `matchesUpperBound` before collapsing. */
  get uncollapsedMatchesUpperBound(): number {
    return this.#match.uncollapsed.upper;
  }

  /** Whether the time limit cut the match short, so that better documents may exist and spies saw only some. */
  get timedOut(): boolean {
    return this.#match.timedOut;
  }

  /** No document can weigh more for this query. */
  get maxPossible(): number {
    const { search } = this.#match;
    const extra = search.extra?.scorer.maxWeight ?? 0;
    return search.snapshot.views.reduce(
      (most, _, segment) => (search.open(segment) ? Math.max(most, mostWeight(search.plan, segment) + extra) : most),
      this.#reweighed ? this.maxAttained : 0,
    );
  }

  /** The highest weight of any match, on this page or not. */
  get maxAttained(): number {
    return this.#match.maxAttained;
  }

  /**
   * How many documents have a term; for a term of the query, the blend, synonym or pattern that it is part of. Any other
   * term is read from the index, which only a SQLite path allows without waiting: elsewhere, await
   * `mset.database.termFrequency(term)`.
   */
  termFrequency(term: string): number {
    const planned = this.#leafOf(term)?.frequency.upper ?? this.#typedWord(term)?.termFrequency;
    if (planned !== undefined) return planned;
    const { snapshot } = this.#match.search;
    const stored = snapshot.readNow((loader) =>
      new SnapshotReader(snapshot, loader).termFrequency(checkText('A term', term)),
    );
    if (stored !== undefined) return stored;
    process.emitWarning(
      `mset.termFrequency(${JSON.stringify(term)}) gave 0: the term is not in the query, and its count cannot be read without waiting. Await mset.database.termFrequency(term).`,
      { code: 'XAPLING_NOT_LOADED' },
    );
    return 0;
  }

  /** The most that a term of the query can add to a weight. 0 for any other. */
  termWeight(term: string): number {
    return this.#leafOf(term)?.weighting?.ceiling ?? this.#typedWord(term)?.weight ?? 0;
  }

  /** A weight as a percentage, on the scale of the items' `percent`. */
  convertToPercent(weight: number): number {
    return this.#match.percentOf(bounded('A weight', weight, -Infinity));
  }

  /** Loads the `stored` text of the page's items from `start` up to `end`, in one round trip or two. */
  async prefetch(start = 0, end = Infinity): Promise<void> {
    const items = this.#items.slice(count('start', start), count('end', end));
    await databases.sourceOf(this.database).read((snapshot) =>
      snapshot.read((loader) => {
        for (const item of items) msetItems.load(item, loader, { prefetch: true });
      }),
    );
  }

  /** Gives the items new weights, one for each in order, as a second stage of ranking would. Percentages follow. */
  replaceWeights(weights: readonly number[]): void {
    if (array('The weights', weights).length !== this.size || !weights.every((weight) => Number.isFinite(weight))) {
      throw new InvalidArgumentError(`replaceWeights takes a finite number for each of the ${this.size} items.`);
    }
    this.#items.forEach((item, i) => (msetItems.standingOf(item).weight = weights[i]));
    this.#match.rescale(weights.reduce((most, weight) => Math.max(most, weight), 0));
    this.#reweighed = true;
  }

  /** Sorts the items by their present weights, and ranks them again. */
  sortByRelevance(): void {
    this.#items
      .sort((a, b) => b.weight - a.weight || msetItems.orderOf(a) - msetItems.orderOf(b))
      .forEach((item, i) => (msetItems.standingOf(item).rank = this.firstItem + i));
  }

  /**
   * The passage of a text that best fits the query, as HTML. Rare terms of the query count for more, and between equal
   * passages, so do other words that are rare in the index. The function `snippet` reads no index, and is synchronous.
   */
  async snippet(text: string, options: SnippetOptions = {}): Promise<string> {
    const { termWeight = (term: string): number => this.termWeight(term), length = DEFAULT_LENGTH } = options;
    let { backgroundModel = true } = options;
    if (backgroundModel === true && checkText('The text', text).length > length)
      backgroundModel = await indexBackground(this.database, text, options);
    return snippet(text, this.query, { ...options, termWeight, backgroundModel });
  }

  #typedWord(term: string): ExplanationPart | undefined {
    return leavesOf(this.#match.search.plan).flatMap((leaf) => (leaf.kind === 'text' && leaf.wordOf(term)) || [])[0];
  }

  /** A term's own leaf before one that it shares, and a weighted one before a filter. */
  #leafOf(term: string): LeafPlan | undefined {
    if (!this.#leaves) {
      const leaves = leavesOf(this.#match.search.plan).filter((leaf) => leaf.kind === 'leaf');
      leaves.sort((a, b) => Number(a.counts) - Number(b.counts) || b.terms.length - a.terms.length);
      this.#leaves = new Map(leaves.flatMap((leaf) => leaf.terms.map((name) => [name, leaf] as const)));
    }
    return this.#leaves.get(term);
  }
}
