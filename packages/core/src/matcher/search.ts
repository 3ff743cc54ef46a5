import { END } from '../codec/bitset.js';
import type { Address, Snapshot } from '../database/snapshot.js';
import { slotName } from '../document/value.js';
import { ColumnAccess } from '../plan/column-access.js';
import { planCost } from '../plan/cost.js';
import { openPlan } from '../plan/open.js';
import { comparatorFor, orderedColumn } from '../plan/ordered-column.js';
import type { PlanNode } from '../plan/plan-node.js';
import { Planner } from '../plan/planner.js';
import { withAverages, type QueryStatistics } from '../plan/shared-statistics.js';
import { Weigher, type ExtraWeight } from '../plan/weigher.js';
import type { PostList } from '../postlist/post-list.js';
import { ExtraWeightPostList } from '../postlist/scheme.js';
import { ValueBuckets } from '../postlist/value-buckets.js';
import type { Query } from '../query/query.js';
import { queryLength } from '../query/terms.js';
import { SEQUENCE_COLUMN, type Column, type Comparator } from '../segment/column.js';
import { SimilarityPlanner, withSurroundings } from '../similarity/index.js';
import type { Loader } from '../store/loader.js';
import { BM25Weight } from '../weight/bm25.js';
import { Arrangement } from './arrangement.js';
import { Distances } from './distances.js';
import { FacetSpy } from './facet-spy.js';
import type { EnquireOptions, SortKey } from './options.js';
import { filtersOf } from './search-filters.js';
import { settleText } from './settle.js';

const DEFAULT_WEIGHT = new BM25Weight();
const NONE: readonly never[] = [];

/** A sort key with its column in each segment. It is `undefined` for relevance. */
export type LoadedSortKey =
  | {
      readonly columns: readonly Column[];
      readonly buckets?: readonly (ValueBuckets | undefined)[] | undefined;
      readonly compare: Comparator;
      readonly descending: boolean;
      readonly distances?: Distances;
    }
  | undefined;

export const BY_RELEVANCE: readonly LoadedSortKey[] = [undefined];

/** The outcome of the load step: a query and its options, with all that the match will read. */
export class Search {
  readonly snapshot: Snapshot;
  readonly options: EnquireOptions;
  /** With a reading for each typed text. */
  readonly query: Query;
  readonly plan: PlanNode;
  readonly extra: ExtraWeight | undefined;
  readonly refinements: readonly (readonly [name: string, plan: PlanNode])[];
  /** About how many nanoseconds it could take to walk all the matches. */
  readonly cost: number;
  readonly sort: readonly LoadedSortKey[];
  readonly collapse: readonly Column[] | undefined;
  /** What the decider and the spies read, in each segment. */
  readonly access: readonly ColumnAccess[];
  /** Its pinned documents and where it starts, if it has either. */
  readonly arrangement: Arrangement | undefined;
  readonly planner: Planner;
  readonly #weigher: Weigher;
  readonly #sequences: readonly Column[] | undefined;

  constructor(snapshot: Snapshot, query: Query, options: EnquireOptions, loader: Loader) {
    const { weight = DEFAULT_WEIGHT, rset, refinements, sort, collapse, decider, spies } = options;
    const { views } = snapshot;
    this.snapshot = snapshot;
    this.options = options;
    const relevant: readonly Address[] = rset ? [...rset].flatMap((id) => snapshot.locate(id, loader) ?? []) : NONE;
    const statistics = options.statistics ?? options.after?.statistics;
    const weighed = statistics ? withAverages(snapshot, statistics) : snapshot;
    const weigher = (this.#weigher = new Weigher(
      weighed,
      loader,
      weight,
      queryLength(query.node),
      relevant,
      statistics,
    ));
    let similarity: SimilarityPlanner | undefined;
    const planner: Planner = (this.planner = new Planner(weighed, loader, weigher, (node, factor) => {
      similarity ??= new SimilarityPlanner(
        snapshot,
        loader,
        planner,
        () => filtersOf(options, snapshot, planner, loader),
        rset || statistics ? undefined : weight,
      );
      return similarity.plan(node, factor);
    }));
    this.query = settleText(query, snapshot, planner, loader) ?? query;
    this.plan = planner.plan(withSurroundings(this.query.node), 1);
    this.extra = weigher.extra();
    this.cost = planCost(this.plan, snapshot.documentCount);
    this.refinements = refinements?.size
      ? Array.from(refinements, ([name, { node }]) => [name, planner.plan(node, 0)])
      : NONE;
    // A column is missing only in a run that the loader throws away.
    const columns = (name: string, locale: string | undefined, keep: 'lowest' | 'highest'): Column[] =>
      views.map((view) => orderedColumn(view, name, { locale, keep }, loader) as Column);
    const loadKey = (key: SortKey): LoadedSortKey => {
      if (key === 'relevance') return undefined;
      const { slot, locale, descending = false, near } = key;
      if (near) {
        const places = views.map((view) => view.column(slotName(slot), loader) as Column);
        return {
          columns: places,
          compare: comparatorFor(undefined),
          descending,
          distances: new Distances(near, places),
        };
      }
      const loaded = columns(slotName(slot), locale, descending ? 'highest' : 'lowest');
      return {
        columns: loaded,
        buckets:
          key === sort?.[0]
            ? views.map(({ segment }, i) => ValueBuckets.of(loaded[i], segment.cache, loader))
            : undefined,
        compare: comparatorFor(locale),
        descending,
      };
    };
    this.sort = !sort || (sort.length === 1 && sort[0] === 'relevance') ? BY_RELEVANCE : sort.map(loadKey);
    this.collapse = collapse && columns(slotName(collapse.slot), undefined, 'lowest');
    const slots =
      decider || spies?.length ? [decider, ...(spies ?? [])].flatMap((reader) => reader?.slots ?? []) : undefined;
    this.access = slots ? views.map((view) => new ColumnAccess(view, { slots }, loader)) : NONE;
    this.#sequences = snapshot.sharded ? columns(SEQUENCE_COLUMN, undefined, 'lowest') : undefined;
    for (const spy of spies ?? NONE) if (spy instanceof FacetSpy) spy.load(snapshot, this.access, planner.nested);
    const isArranged = (options.pinned?.length || options.after) && !loader.incomplete;
    this.arrangement = isArranged ? new Arrangement(this, loader) : undefined;
  }

  /** What its weights take from the index. */
  get statistics(): QueryStatistics {
    return this.#weigher.statistics;
  }

  /** Whether the match meets documents in the order in which ties are broken, so that an equal weight always loses. */
  get laterLoses(): boolean {
    return !this.#sequences && this.options.documentOrder !== 'descending';
  }

  /** A new posting-list tree for a segment; see `openPlan`. */
  open(segment: number, limit: number = END): PostList | undefined {
    const list = openPlan(this.plan, segment, limit);
    const { extra } = this;
    return list && extra ? new ExtraWeightPostList(list, extra.scorer, extra.scheme, extra.columns[segment]) : list;
  }

  /** A number that is lower for the document that wins a tie. */
  orderOf(segment: number, doc: number): number {
    const order = this.#sequences
      ? this.#sequences[segment].number(doc) + this.snapshot.views[segment].stamp.sequence
      : this.snapshot.firstDocs[segment] + doc;
    return this.options.documentOrder === 'descending' ? -1 - order : order;
  }
}
