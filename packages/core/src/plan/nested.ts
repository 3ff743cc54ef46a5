import { countBits, hasBit } from '../codec/bitset.js';
import type { Address, Snapshot } from '../database/snapshot.js';
import { slotName, type Slot } from '../document/value.js';
import { OwnersPostList, type MatchingElements } from '../postlist/owners.js';
import type { ElementScope } from '../query/navigation-nodes.js';
import type { NestedNode, QueryNode } from '../query/node.js';
import type { Loader } from '../store/loader.js';
import { ElementMatcher } from './element-sets.js';
import { between } from './frequency.js';
import { openPlan } from './open.js';
import { NOTHING, weightedChildren, type PlanNode, type WeightlessPlan } from './plan-node.js';

interface NestedPlan extends WeightlessPlan {
  readonly countSlot: Slot;
  readonly segments: readonly MatchingElements[];
}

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

  /** The documents that have an element which matches. They are found only as far as a match asks for them. */
  plan({ scope, child }: NestedNode): PlanNode {
    const matcher = this.matcher(scope);
    const sets = matcher.match(child);
    if (this.#loader.incomplete) return NOTHING;
    const segments = sets.map((bits, i) => ({ elements: matcher.elements[i], bits, count: countBits(bits) }));
    let [estimate, upper] = [0, 0];
    this.#snapshot.views.forEach(({ size, liveCount }, i) => {
      estimate += liveCount * -Math.expm1(-segments[i].count / (size || 1));
      upper += Math.min(liveCount, segments[i].count);
    });
    const plan: NestedPlan = {
      kind: 'weightless',
      frequency: between(0, estimate, upper),
      open: (segment, limit) => new OwnersPostList(segments[segment], limit),
      countSlot: scope.countSlot,
      segments,
    };
    return plan;
  }
}

function matchingParts(plan: PlanNode, address: Address): NestedPlan[] {
  if (!openPlan(plan, address.segment)?.check(address.doc, 0)) return [];
  return 'countSlot' in plan
    ? [plan as NestedPlan]
    : weightedChildren(plan).flatMap((child) => matchingParts(child, address));
}

/** The elements of a scope that let a document match a plan, or `undefined` if the plan asks nothing of them. */
export function matchedElements(plan: PlanNode, countSlot: Slot, address: Address): number[] | undefined {
  const { segment, doc } = address;
  const asked = matchingParts(plan, address)
    .filter((part) => slotName(part.countSlot) === slotName(countSlot))
    .map(({ segments }) => segments[segment]);
  if (asked.length === 0) return undefined;
  const [first, end] = asked[0].elements.firsts.subarray(doc);
  const all = Array.from({ length: end - first }, (_, element) => element);
  return all.filter((element) => asked.some(({ bits }) => hasBit(bits, first + element)));
}
