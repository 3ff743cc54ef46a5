import { hasBit } from '../codec/bitset.js';
import type { Address, Snapshot } from '../database/snapshot.js';
import { slotName, type Slot } from '../document/value.js';
import type { ElementScope } from '../query/navigation-nodes.js';
import type { NestedNode, QueryNode } from '../query/node.js';
import type { Loader } from '../store/loader.js';
import { ElementMatcher } from './element-sets.js';
import { contributions } from './explain.js';
import type { PlanNode } from './plan-node.js';

const NO_DOCS = new Int32Array(0);

/** The nested queries of one search. Each scope has one matcher, so that they share what they find. */
export class NestedQueries {
  readonly #snapshot: Snapshot;
  readonly #loader: Loader;
  readonly #planFilter: (node: QueryNode) => PlanNode;
  readonly #matchers = new Map<ElementScope, ElementMatcher>();

  constructor(snapshot: Snapshot, loader: Loader, planFilter: (node: QueryNode) => PlanNode) {
    this.#snapshot = snapshot;
    this.#loader = loader;
    this.#planFilter = planFilter;
  }

  matcher(scope: ElementScope): ElementMatcher {
    let matcher = this.#matchers.get(scope);
    if (matcher) return matcher;
    this.#matchers.set(scope, (matcher = new ElementMatcher(scope, this.#snapshot, this.#loader, this.#planFilter)));
    return matcher;
  }

  /** For each segment, the documents that have an element which matches, ascending. */
  documents({ scope, child }: NestedNode): Int32Array[] {
    const matcher = this.matcher(scope);
    const sets = matcher.match(child);
    const isLoaded = !this.#loader.incomplete;
    return this.#snapshot.views.map((_, i) => (isLoaded ? matcher.elements[i].ownersOf(sets[i]) : NO_DOCS));
  }

  /** The elements of a scope that let a document match a plan, or `undefined` if the plan asks nothing of them. */
  matched(plan: PlanNode, countSlot: Slot, address: Address): number[] | undefined {
    const { segment, doc } = address;
    let found: Set<number> | undefined;
    for (const { node } of contributions(plan, address)) {
      const query = node.kind === 'leaf' ? node.query : undefined;
      if (query?.kind !== 'nested' || slotName(query.scope.countSlot) !== slotName(countSlot)) continue;
      const matcher = this.matcher(query.scope);
      const { firsts } = matcher.elements[segment];
      const bits = matcher.match(query.child)[segment];
      found ??= new Set();
      for (let at = firsts[doc]; at < firsts[doc + 1]; at++) if (hasBit(bits, at)) found.add(at - firsts[doc]);
    }
    return found && [...found].sort((a, b) => a - b);
  }
}
