import { count as checkCount, record, refuse } from '../argument.js';
import { Database, databases } from './database.js';
import type { Snapshot } from '../database/snapshot.js';
import { SnapshotReader } from '../database/snapshot-reader.js';
import { AbortedError, InvalidArgumentError } from '../errors.js';
import { buildESet, type ESet, type ExpandOptions } from '../expand/eset.js';
import { RSet } from '../expand/rset.js';
import { choosesByWeight } from '../query/algebra.js';
import { Query } from '../query/query.js';
import { queryTerms } from '../query/terms.js';
import { diversify, hitsToDiversify } from '../similarity/index.js';
import type { Loader } from '../store/loader.js';
import { Pace, paced, type Steps } from '../store/pace.js';
import { BoolWeight } from '../weight/bool.js';
import { countMatches } from '../matcher/count.js';
import { Deadline } from '../matcher/deadline.js';
import { Match, type MatchRequest } from '../matcher/match.js';
import { MSet } from './mset.js';
import { msetItems, type MSetItem } from './mset-item.js';
import { checkOptions, checkQuery, type EnquireOptions } from '../matcher/options.js';
import { Search } from '../matcher/search.js';
import { inWriteOrder } from '../matcher/write-order.js';

/** How the documents of a search are fetched. */
export interface FetchOptions {
  /** Loads each item's `stored` text with its id, which saves a round trip. */
  readonly prefetch?: boolean | undefined;
  /** Stops the search with an `AbortedError`. To get the best found so far instead, use `timeLimit`. */
  readonly signal?: AbortSignal | undefined;
}

/** Options of `Enquire.getMSet`. */
export interface MSetOptions extends FetchOptions {
  /** The count is exact if there are at most this many matches. `Infinity` makes it always exact. */
  readonly checkAtLeast?: number | undefined;
}

const NO_OPTIONS = {};
const NO_WEIGHT = new BoolWeight();
const ALL_MATCHES: MatchRequest = { count: 0, checkAtLeast: Infinity, needsSets: true, deadline: undefined };
/** A load step that has had to rest this often is long enough for the time limit to stop it. */
const RESTS_OF_LONG_LOAD = 3;
/** How many matches an iteration loads at a time. */
const BATCH = 512;

type Stoppable = Pick<FetchOptions, 'signal'>;

function checkSignal({ signal }: Stoppable): void {
  if (signal?.aborted) throw new AbortedError(signal.reason);
}

/** Goes on at once with a value that is there, so that a warm search awaits nothing. */
function andThen<T, U>(value: T | Promise<T>, next: (value: T) => U | Promise<U>): U | Promise<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}

function inTurns<T>(steps: Steps<T>, options: Stoppable): T | Promise<T> {
  return paced(steps, options.signal && ((): void => checkSignal(options)));
}

function* countFiltered(search: Search): Steps<number> {
  const match = yield* new Match(search).run({ ...ALL_MATCHES, needsSets: false });
  match.showToSpies();
  return match.frequency.upper;
}

/**
 * Runs a query against a database.
 *
 * @example
 * const mset = await new Enquire(db, Query.or(['oak', 'table'])).getMSet(0, 10);
 * for (const { id, weight } of mset) console.log(id, weight);
 */
export class Enquire {
  readonly #database: Database;
  readonly #query: Query;
  readonly #options: EnquireOptions;

  constructor(database: Database, query: Query, options: EnquireOptions = NO_OPTIONS) {
    if (!(database instanceof Database))
      refuse('What is searched', "a Database, which a writer's reader() and view() give", database);
    checkQuery('What is searched for', query);
    checkOptions(options);
    this.#database = database;
    this.#query = query;
    this.#options = options;
  }

  /** The documents ranked from `first`, at most `maxItems` of them. */
  async getMSet(first: number, maxItems: number, options: MSetOptions = NO_OPTIONS): Promise<MSet> {
    checkCount('The first rank', first);
    checkCount('The number of items', maxItems);
    checkCount('checkAtLeast', record('The options', options).checkAtLeast ?? 0);
    checkSignal(options);
    const { timeLimit } = this.#options;
    const deadline = timeLimit ? new Deadline(timeLimit) : undefined;
    return databases
      .sourceOf(this.#database)
      .read((snapshot) =>
        andThen(this.#load(snapshot, this.#options, options, maxItems > 0, deadline), (search) =>
          this.#page(search, first, maxItems, options, deadline),
        ),
      );
  }

  /** Exactly how many documents match, after collapsing. */
  async count(stopping: Pick<FetchOptions, 'signal'> = NO_OPTIONS): Promise<number> {
    const { percentCutoff, weightCutoff, spies, decider, refinements, collapse } = this.#options;
    const weightless = !percentCutoff && !weightCutoff && !choosesByWeight(this.#query.node);
    const options = weightless
      ? { weight: NO_WEIGHT, spies, decider, refinements, collapse }
      : { ...this.#options, timeLimit: undefined };
    const isPlain = weightless && !spies && !decider && !refinements && !collapse;
    return databases
      .sourceOf(this.#database)
      .read((snapshot) =>
        andThen(this.#load(snapshot, options, stopping, false), (search) =>
          inTurns(isPlain ? countMatches(search) : countFiltered(search), stopping),
        ),
      );
  }

  /** Every match in the order of last write. It takes linear time, and loads a few hundred at a time. */
  async *matches(options: FetchOptions = NO_OPTIONS): AsyncIterable<MSetItem> {
    if (this.#options.collapse)
      throw new InvalidArgumentError('Collapsing needs a ranking: use getMSet instead of matches.');
    checkSignal(options);
    const search = await databases
      .sourceOf(this.#database)
      .read(async (snapshot) =>
        this.#load(await snapshot.confirm(), { ...this.#options, timeLimit: undefined }, options, false),
      );
    const match = await inTurns(new Match(search).run(ALL_MATCHES), options);
    match.showToSpies();
    const database = databases.at(this.#database, search.snapshot);
    const pace = new Pace();
    const candidates = inWriteOrder(search, match.sets?.bits ?? []);
    for (let rank = 0, more = true; more;) {
      checkSignal(options);
      const items: MSetItem[] = [];
      while (more && items.length < BATCH) {
        const next = candidates.next();
        if (next.done) more = false;
        else items.push(msetItems.create(match, next.value, rank++));
      }
      await databases
        .sourceOf(database)
        .read((snapshot) => snapshot.read((loader) => loadItems(items, loader, options)));
      yield* items;
      if (pace.due) await pace.rest();
    }
  }

  /** The terms that best tell the documents of an RSet from the rest. The query's own are left out unless asked for. */
  async getESet(maxItems: number, rset: RSet, options: ExpandOptions = NO_OPTIONS): Promise<ESet> {
    checkCount('The number of terms', maxItems);
    if (!(rset instanceof RSet)) refuse('The relevant documents', 'an RSet', rset);
    const terms = queryTerms(this.#query.node);
    return databases
      .sourceOf(this.#database)
      .read((snapshot) =>
        snapshot.read((loader) => buildESet(new SnapshotReader(snapshot, loader), terms, maxItems, rset, options)),
      );
  }

  /** If the deadline stops a long load, the search is one for nothing, and `deadline.passed` tells so. */
  #load(
    snapshot: Snapshot,
    options: EnquireOptions,
    fetching: FetchOptions,
    hasHits: boolean,
    deadline?: Deadline,
  ): Search | Promise<Search> {
    return snapshot.read((loader) => {
      checkSignal(fetching);
      const late = loader.rests >= RESTS_OF_LONG_LOAD && deadline?.reachedNow();
      if (late) return new Search(snapshot, Query.matchNothing(), { ...options, refinements: undefined }, loader);
      const search = new Search(snapshot, this.#query, options, loader);
      // While there is a round trip anyway, it can bring what finding the hits' records will need.
      if (hasHits && loader.incomplete)
        for (const { segment } of snapshot.views) segment.prepareFetch(loader, fetching);
      return search;
    });
  }

  #page(
    search: Search,
    first: number,
    maxItems: number,
    options: MSetOptions,
    deadline: Deadline | undefined,
  ): MSet | Promise<MSet> {
    const count = maxItems === 0 ? 0 : Math.min(first + maxItems, search.snapshot.documentCount);
    const checkAtLeast = Math.max(options.checkAtLeast ?? 0, count === 0 ? first : 0);
    const diversity = this.#options.diversity?.amount ? this.#options.diversity : undefined;
    const ranks = diversity ? hitsToDiversify(count) : count;
    const steps = new Match(search).run({ count: ranks, checkAtLeast, needsSets: false, deadline });
    return andThen(inTurns(steps, options), (match) => {
      if (!diversity) return this.#fetch(match, match.ranked, first, options);
      const { snapshot } = search;
      const reordered = snapshot.read((loader) => diversify(match.ranked, count, diversity, snapshot, loader));
      return andThen(reordered, (ranked) => this.#fetch(match, ranked, first, options));
    });
  }

  #fetch(match: Match, ranked: Match['ranked'], first: number, options: MSetOptions): MSet | Promise<MSet> {
    const items: MSetItem[] = [];
    const before = this.#options.after?.rank ?? 0;
    for (let rank = first; rank < ranked.length; rank++)
      items.push(msetItems.create(match, ranked[rank], before + rank));
    const done = (): MSet => {
      checkSignal(options);
      // Only now, since a search that meets an expired revision runs again, and spies would then see it twice.
      match.showToSpies();
      return new MSet(match, items, before + first, this.#database);
    };
    const loading = match.search.snapshot.read((loader) => loadItems(items, loader, options));
    return loading ? loading.then(done) : done();
  }
}

function loadItems(items: readonly MSetItem[], loader: Loader, options: FetchOptions): undefined {
  for (const item of items) msetItems.load(item, loader, options);
}
