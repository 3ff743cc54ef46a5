import { InvalidArgumentError, Query, type NestedNode, type Slot, type ValueCountMatchSpy } from 'xapling/core';
import { describeValue, FacetSpy, isRecord, type Groups, type SpyMaker } from 'xapling/core/internal';
import { MultiSelect } from 'xapling/facets';
import type { CompiledSchema } from '../model/compiled-schema.js';
import { choiceQuery, readChoice, type Choice } from '../model/facet-choice.js';
import type { FacetField } from '../model/facet-field.js';
import { facetOf } from './facet-lookup.js';
import { readRing, ringQuery, type Ring } from './rings.js';

/** What a facet is refined to. */
export interface Chosen {
  readonly choices: readonly Choice[];
  readonly rings: readonly Ring[];
}

/** What a count needs beyond the values of the matches. */
export interface CountNeeds {
  /** Leaves the facet's own refinement out, as the counts of its choices do. */
  readonly ignoresOwn: boolean;
  /** The documents with no value, or the values of the whole index. */
  readonly needsMore?: boolean | undefined;
  /** Whether it is the latter, which some engines must know beforehand. */
  readonly needsAllValues?: boolean | undefined;
}

/** Whether a choice is that of the documents with no value. */
export function isMissing(choice: unknown): boolean {
  if (!isRecord(choice) || !('missing' in choice)) return false;
  if (choice.missing === true && Object.keys(choice).length === 1) return true;
  throw new InvalidArgumentError(
    'The documents with no value are chosen by { missing: true }, with nothing beside it.',
  );
}

/**
 * The refinements of one search, and the spies that count under them. Those of a scope's fields become one refinement,
 * so that they hold in the same element.
 */
export class Selection {
  readonly #schema: CompiledSchema;
  readonly #groups: Groups | undefined;
  readonly #makeSpy: SpyMaker | undefined;
  readonly #select = new MultiSelect();
  readonly #chosen = new Map<string, Chosen>();
  /** For each scope, what each of its refined fields asks of an element. */
  readonly #scoped = new Map<string, Map<string, Query>>();
  /** The scoped fields whose choices include having no value. */
  readonly #orMissing = new Set<string>();
  readonly #spies: FacetSpy[] = [];

  /** With `groups`, the spies count those and not documents. */
  constructor(schema: CompiledSchema, refine: unknown, groups?: Groups, makeSpy?: SpyMaker) {
    this.#makeSpy = makeSpy;
    this.#schema = schema;
    this.#groups = groups;
    if (refine == null) return;
    if (!isRecord(refine) || Symbol.iterator in refine) {
      throw new InvalidArgumentError(`refine is an object such as { tags: ['myth'] }, not ${describeValue(refine)}.`);
    }
    for (const [name, given] of Object.entries(refine)) {
      const list: unknown[] = Array.isArray(given) ? given : given == null ? [] : [given];
      if (schema.scopes.has(name)) this.#refineScope(name, list);
      else this.#refineFacet(facetOf(schema, name, true), list);
    }
    for (const [path, conditions] of this.#scoped) {
      const choices = [this.#nested(path, Query.and(conditions.values()))];
      if ([...conditions.keys()].every((name) => this.#orMissing.has(name))) {
        choices.push(Query.matchAll().andNot(this.#nested(path, Query.matchAll())));
      }
      this.#select.refine(path, choices);
    }
  }

  get refinements(): ReadonlyMap<string, Query> | undefined {
    return this.#select.refinements;
  }

  get spies(): readonly ValueCountMatchSpy[] {
    return this.#spies.length === 0 ? this.#select.spies : [...this.#select.spies, ...this.#spies];
  }

  /** What a facet is refined to, or `undefined` if it is not refined. */
  chosen({ name }: FacetField): Chosen | undefined {
    return this.#chosen.get(name);
  }

  /** Adds a spy that counts a facet. */
  count(field: FacetField, { ignoresOwn, needsMore, needsAllValues }: CountNeeds): ValueCountMatchSpy {
    const { name, slot, scope, writtenSlot } = field;
    const conditions = scope === undefined ? undefined : this.#scoped.get(scope);
    const others = [...(conditions ?? [])].flatMap(([other, query]) => (ignoresOwn && other === name ? [] : query));
    const ignoring = ignoresOwn ? (conditions?.has(name) ? scope! : name) : undefined;
    if (others.length === 0 && !needsMore && !writtenSlot && !this.#groups && !this.#makeSpy) {
      return ignoring === undefined ? this.#select.countResults(slot) : this.#select.count(ignoring, slot);
    }
    const elementScope = others.length > 0 ? this.#schema.scopes.get(scope!)!.elementScope : undefined;
    const elements: NestedNode | undefined = elementScope && {
      kind: 'nested',
      scope: elementScope,
      child: Query.and(others).node,
    };
    const slots: Slot[] = [...(needsAllValues ? [slot] : []), ...(writtenSlot === undefined ? [] : [writtenSlot])];
    const options = { ignoring, elements, groups: this.#groups, slots };
    const spy = this.#makeSpy?.(slot, options) ?? new FacetSpy(slot, options);
    this.#spies.push(spy);
    return spy;
  }

  #nested(path: string, query: Query): Query {
    return Query.nested(this.#schema.scopes.get(path)!.elementScope, query);
  }

  #addToScope(path: string, name: string, query: Query): void {
    this.#scoped.set(path, (this.#scoped.get(path) ?? new Map<string, Query>()).set(name, query));
  }

  #refineScope(path: string, queries: readonly unknown[]): void {
    const wrong = queries.find((query) => !(query instanceof Query));
    if (wrong !== undefined) {
      throw new InvalidArgumentError(
        `refine takes a query for the elements of "${path}", not ${describeValue(wrong)}. For a value, name its field.`,
      );
    }
    if (queries.length > 0) this.#addToScope(path, path, Query.or(queries as Query[]));
  }

  #refineFacet(field: FacetField, list: readonly unknown[]): void {
    if (list.length === 0) return;
    const { name, scope, isPlace } = field;
    const present = list.filter((one) => !isMissing(one));
    const rings = isPlace ? present.map((one) => readRing(name, one)) : [];
    const choices = isPlace ? [] : present.map((one) => readChoice(field, one));
    this.#chosen.set(name, { choices, rings });
    const queries = [
      ...choices.map((choice) => choiceQuery(field, choice)),
      ...rings.map((ring) => ringQuery(field, ring)),
    ];
    const orMissing = present.length < list.length;
    if (scope === undefined || present.length === 0) {
      this.#select.refine(name, orMissing ? [...queries, this.#schema.missing(name)] : queries);
      return;
    }
    if (orMissing) {
      // Having no value is said of a whole document, as it is counted: none of its elements has one.
      queries.push(Query.matchAll().andNot(this.#nested(scope, this.#schema.field(name).present())));
      this.#orMissing.add(name);
    }
    this.#addToScope(scope, name, Query.or(queries));
  }
}
