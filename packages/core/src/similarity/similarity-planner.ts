import { fullBitset, intersect, subtract, type Bitset } from '../codec/bitset.js';
import type { Snapshot } from '../database/snapshot.js';
import { narrow } from '../plan/narrow.js';
import type { PlanNode } from '../plan/plan-node.js';
import type { Planner } from '../plan/planner.js';
import type { Condition } from '../query/conditions.js';
import type { QueryNode, SimilarNode } from '../query/node.js';
import type { SimilarityNode } from '../query/similarity-nodes.js';
import type { Loader } from '../store/loader.js';
import { planAlike } from './alike.js';
import { planFeedback } from './feedback.js';
import { planHybrid } from './hybrid.js';
import { findNearest } from './nearest.js';
import type { Passing, Setting } from './setting.js';
import { planSimilar } from './similar.js';
import { surroundingsOf } from './surroundings.js';
import type { ListedWeights } from './weight-sources.js';

/** What a search filters by, apart from its query. */
export interface SearchFilters {
  readonly refinements: readonly { readonly plan: PlanNode; readonly isIgnored: boolean }[];
  /** Removes from a set what the search's decider refuses. */
  readonly decide: ((segment: number, bits: Bitset) => void) | undefined;
}

const NO_FILTERS: SearchFilters = { refinements: [], decide: undefined };

/** Plans the similarity nodes of one search, for its planner. */
export class SimilarityPlanner {
  readonly #snapshot: Snapshot;
  readonly #loader: Loader;
  readonly #planner: Planner;
  readonly #filters: () => SearchFilters;
  readonly #scheme: Setting['scheme'];
  /** A node is planned again when it is rescaled, or is a condition on another. */
  readonly #passing = new Map<QueryNode, Passing | undefined>();
  readonly #nearest = new Map<SimilarityNode, ListedWeights>();

  constructor(
    snapshot: Snapshot,
    loader: Loader,
    planner: Planner,
    filters: () => SearchFilters,
    scheme: Setting['scheme'],
  ) {
    this.#scheme = scheme;
    this.#snapshot = snapshot;
    this.#loader = loader;
    this.#planner = planner;
    this.#filters = filters;
  }

  plan(node: SimilarityNode | SimilarNode, factor: number): PlanNode {
    const setting: Setting = {
      snapshot: this.#snapshot,
      loader: this.#loader,
      scheme: this.#scheme,
      plan: (child, scale) => this.#planner.plan(child, scale),
      passing: () => {
        if (!this.#passing.has(node)) this.#passing.set(node, this.#findPassing(surroundingsOf(node)));
        return this.#loader.incomplete ? undefined : this.#passing.get(node);
      },
    };
    switch (node.kind) {
      case 'vector': {
        const nearest = this.#nearest.get(node) ?? findNearest(node, setting);
        this.#nearest.set(node, nearest);
        return nearest.plan(factor);
      }
      case 'similar':
        return planSimilar(node, factor, setting);
      case 'hybrid':
        return planHybrid(node, factor, setting);
      case 'feedback':
        return planFeedback(node, factor, setting);
      case 'alike':
        return planAlike(node, factor, setting);
    }
  }

  #findPassing(conditions: readonly Condition[] | undefined): Passing | undefined {
    const { views } = this.#snapshot;
    const { refinements, decide } = conditions ? this.#filters() : NO_FILTERS;
    const plans = (conditions ?? []).map(({ node, excludes }) => ({ plan: this.#planner.plan(node, 0), excludes }));
    if (this.#loader.incomplete) return undefined;
    if (plans.length + refinements.length === 0 && !decide) return { all: views.map(({ live }) => live), ignoring: [] };

    const ignored = [...refinements.keys()].filter((i) => refinements[i].isIgnored);
    const bySegment = views.map(({ live, size }, segment) => {
      const base = live?.slice() ?? fullBitset(size);
      for (const { plan, excludes } of plans) narrow(base, plan, segment, excludes);
      decide?.(segment, base);
      const passes = refinements.map(({ plan }) => {
        const bits = base.slice();
        narrow(bits, plan, segment, false);
        return bits;
      });
      return [-1, ...ignored].map((failed) => {
        const bits = base.slice();
        passes.forEach((passing, i) => (i === failed ? subtract : intersect)(bits, passing));
        return bits;
      });
    });
    return {
      all: bySegment.map((sets) => sets[0]),
      ignoring: ignored.map((_, i) => bySegment.map((sets) => sets[i + 1])),
    };
  }
}
