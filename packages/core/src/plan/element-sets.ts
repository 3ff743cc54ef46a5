import { emptyBitset, END, fullBitset, intersect, setBit, subtract, unite, type Bitset } from '../codec/bitset.js';
import type { Snapshot } from '../database/snapshot.js';
import { slotName, type Slot, type Value } from '../document/value.js';
import { Elements } from '../elements/element-columns.js';
import { ELEMENT_TERM, linkSlot, POSITION_STRIDE } from '../elements/element-writing.js';
import { regionOf } from '../geo/area.js';
import { ValueBuckets } from '../postlist/value-buckets.js';
import { ValueRangePostList } from '../postlist/value-range.js';
import type { ElementScope } from '../query/navigation-nodes.js';
import type { PositionalNode, QueryNode, ValueRangeNode } from '../query/node.js';
import { childrenOf } from '../query/walk.js';
import type { Column } from '../segment/column.js';
import type { Loader } from '../store/loader.js';
import { fromColumn } from './column-memo.js';
import { fitsWindow, plainWords } from './element-text.js';
import { openPlan } from './open.js';
import { comparatorFor } from './ordered-column.js';
import { setWithin } from './places.js';
import type { PlanNode } from './plan-node.js';

/** Binds a query to documents, without weights. */
type PlanFilter = (node: QueryNode) => PlanNode;

/** A set of elements for each segment. It may be cached, so it is never changed. */
export type ElementSets = readonly Bitset[];

function toggle(bits: Bitset, other: Bitset): void {
  for (let i = 0; i < bits.length; i++) bits[i] ^= other[i];
}

/**
 * Finds the elements of one scope that queries match. It runs in the load step: while pages are missing it only asks
 * for what it will need, and gives empty sets.
 */
export class ElementMatcher {
  /** For each segment. There are none while pages are missing. */
  readonly elements: readonly Elements[];
  readonly #scope: ElementScope;
  readonly #snapshot: Snapshot;
  readonly #loader: Loader;
  readonly #planFilter: PlanFilter;
  /** A refinement is matched once, though the counts of every other facet need it too. */
  readonly #known = new Map<QueryNode, ElementSets>();

  constructor(scope: ElementScope, snapshot: Snapshot, loader: Loader, planFilter: PlanFilter) {
    this.#scope = scope;
    this.#snapshot = snapshot;
    this.#loader = loader;
    this.#planFilter = planFilter;
    const { views } = snapshot;
    const counts = views.map((view) => view.column(slotName(scope.countSlot), loader));
    this.elements = this.#each((i) =>
      fromColumn(
        views[i],
        counts[i]!,
        'elements',
        () => new Elements(counts[i]!),
        ({ bytes }) => bytes,
      ),
    );
  }

  match(node: QueryNode): ElementSets {
    let sets = this.#known.get(node);
    if (!sets) this.#known.set(node, (sets = this.#match(node)));
    return sets;
  }

  /** A slot as a column of elements in each segment. */
  columns(slot: Slot): readonly Column[] {
    const { views } = this.#snapshot;
    const [own, links] = [slotName(slot), linkSlot(slot)].map((name) =>
      views.map((view) => view.column(name, this.#loader)),
    );
    // Whatever changes a slot's values sets its links too.
    return this.#each((i) =>
      fromColumn(
        views[i],
        links[i]!,
        `linked ${this.elements[i].id}`,
        () => this.elements[i].column(own[i]!, links[i]!),
        ({ ordinals, starts }) => ordinals.byteLength + (starts?.byteLength ?? 0),
      ),
    );
  }

  #each<T>(make: (segment: number) => T): T[] {
    return this.#loader.incomplete ? [] : this.#snapshot.views.map((_, segment) => make(segment));
  }

  #match(node: QueryNode): ElementSets {
    switch (node.kind) {
      case 'and':
      case 'filter':
        return this.#combine(node.children, intersect);
      case 'or':
      case 'max':
      case 'synonym':
      case 'eliteSet':
        return this.#combine(node.children, unite);
      case 'xor':
        return this.#combine(node.children, toggle);
      case 'andNot':
        return this.#combine(node.children, subtract);
      case 'andMaybe':
      case 'scale':
        return this.match(childrenOf(node)[0]);
      case 'all':
        return this.#each((i) => fullBitset(this.elements[i].size));
      case 'valueRange':
        return this.#owns(node.slot) ? this.#range(node) : this.#ofDocuments(node);
      case 'within': {
        if (!this.#owns(node.slot)) return this.#ofDocuments(node);
        const [columns, region] = [this.columns(node.slot), regionOf(node.area)];
        return this.#each((i) => setWithin(this.#snapshot.views[i], columns[i], region));
      }
      case 'term':
        return this.#term(node.term);
      case 'blend':
      case 'wildcard':
      case 'editDistance':
        return this.#join(
          this.#termsOf(node).map((term) => this.#term(term)),
          unite,
        );
      case 'phrase':
      case 'near':
        return this.#positional(node);
      case 'text':
        return this.#join([this.#ofDocuments(node), this.match(plainWords(node))], intersect);
      default:
        return this.#ofDocuments(node);
    }
  }

  #owns(slot: Slot): boolean {
    return this.#scope.slots.some((own) => slotName(own.slot) === slotName(slot));
  }

  #isText(term: string): boolean {
    return this.#scope.textPrefixes.some((prefix) => term.startsWith(prefix));
  }

  #termsOf(node: QueryNode): readonly string[] {
    const plan = this.#planFilter({ kind: 'synonym', children: [node] });
    return plan.kind === 'leaf' ? plan.terms : [];
  }

  #combine(nodes: readonly QueryNode[], operate: (into: Bitset, other: Bitset) => void): ElementSets {
    return this.#join(
      nodes.map((node) => this.match(node)),
      operate,
    );
  }

  #join(operands: readonly ElementSets[], operate: (into: Bitset, other: Bitset) => void): ElementSets {
    if (operands.length === 1) return operands[0];
    return this.#each((segment) => {
      const bits = operands.at(0)?.[segment].slice() ?? emptyBitset(this.elements[segment].size);
      for (let i = 1; i < operands.length; i++) operate(bits, operands[i][segment]);
      return bits;
    });
  }

  /** A condition on a document holds for all its elements. */
  #ofDocuments(node: QueryNode): ElementSets {
    const plan = this.#planFilter(node);
    return this.#each((segment) => {
      const docs = emptyBitset(this.#snapshot.views[segment].size);
      openPlan(plan, segment)?.fill(docs);
      return this.elements[segment].ofDocuments(docs);
    });
  }

  #range({ slot, begin, end, excludeBegin, excludeEnd, locale }: Omit<ValueRangeNode, 'kind'>): ElementSets {
    const columns = this.columns(slot);
    const compare = comparatorFor(locale);
    return this.#each((segment) => {
      const [view, own] = [this.#snapshot.views[segment], columns[segment]];
      const column =
        locale === undefined
          ? own
          : fromColumn(
              view,
              own,
              `~${locale}`,
              () => own.reordered(compare),
              ({ bytes }) => bytes,
            );
      const from = begin === undefined ? 0 : column[excludeBegin ? 'countUpTo' : 'countBelow'](begin, compare);
      const to =
        end === undefined ? column.values.length : column[excludeEnd ? 'countBelow' : 'countUpTo'](end, compare);
      const buckets = to > from + 1 ? ValueBuckets.of(column, view.segment.cache, this.#loader) : undefined;
      const find = (): Bitset => {
        const bits = emptyBitset(column.size);
        if (from < to) new ValueRangePostList({ column, from, to, buckets }, END).fill(bits);
        return bits;
      };
      // The set for one value serves as that value's posting list would, and is kept as that is.
      return to === from + 1 ? fromColumn(view, column, `=${from}`, find, ({ byteLength }) => byteLength) : find();
    });
  }

  #term(term: string): ElementSets {
    const label = this.#scope.slots.find(({ prefix }) => prefix !== undefined && term.startsWith(prefix));
    if (label) {
      const written = term.slice(label.prefix!.length);
      const value: Value = label.isNumeric && !Number.isNaN(Number(written)) ? Number(written) : written;
      return this.#range({ slot: label.slot, begin: value, end: value });
    }
    if (!this.#isText(term)) return this.#ofDocuments({ kind: 'term', term, wqf: 1, position: 0 });
    const found = this.#occurrences([term]);
    return this.#each((segment) => {
      const bits = emptyBitset(this.elements[segment].size);
      for (const element of found[segment].keys()) setBit(bits, element);
      return bits;
    });
  }

  /** For each segment, the elements that have any of some words, with where in the element they are. */
  #occurrences(terms: readonly string[]): Map<number, number[]>[] {
    const loader = this.#loader;
    const lists = this.#snapshot.views.map((view) =>
      terms.map(
        (term) => [view.postings(ELEMENT_TERM + term, loader), view.positions(ELEMENT_TERM + term, loader)] as const,
      ),
    );
    return this.#each((segment) => {
      const found = new Map<number, number[]>();
      for (const [{ docs, size }, { starts, positions }] of lists[segment]) {
        for (let i = 0; i < size; i++) {
          for (let at = starts[i]; at < starts[i + 1]; at++) {
            const element = this.elements[segment].firsts[docs[i]] + Math.floor(positions[at] / POSITION_STRIDE);
            if (!found.get(element)?.push(positions[at])) found.set(element, [positions[at]]);
          }
        }
      }
      return found;
    });
  }

  #positional(node: PositionalNode): ElementSets {
    const terms = node.children.map((child) => this.#termsOf(child));
    const inside = terms.map((own) => this.#occurrences(own.filter((term) => this.#isText(term))));
    const inElements = this.#each((segment) => {
      const bits = emptyBitset(this.elements[segment].size);
      for (const element of inside[0][segment].keys()) {
        const places = inside.map((word) => word[segment].get(element) ?? []);
        if (fitsWindow(places, node.window, node.kind === 'phrase')) setBit(bits, element);
      }
      return bits;
    });
    // The phrase may also be in a field of the document itself.
    const outside = terms.map((own) => own.filter((term) => !this.#isText(term)));
    if (outside.some((own) => own.length === 0)) return inElements;
    const children = outside.map((own): QueryNode => ({
      kind: 'or',
      children: own.map((term) => ({ kind: 'term', term, wqf: 1, position: 0 })),
    }));
    return this.#join([inElements, this.#ofDocuments({ ...node, children })], unite);
  }
}
