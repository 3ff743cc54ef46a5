import { Query, ValueCountMatchSpy, type Slot } from 'xapling/core';

/**
 * The refinements and spies of one faceted search. Choices are joined by OR inside a facet and by AND between facets,
 * and a facet's own choices are left out of its counts. Refine first, then count, then give it to `Enquire`.
 *
 * @example
 * const select = new MultiSelect().refine('colour', [Query.term('Cred')]);
 * const colours = select.count('colour', 0);
 * await new Enquire(db, query, { refinements: select.refinements, spies: select.spies }).getMSet(0, 10);
 */
export class MultiSelect {
  #refinements: Map<string, Query> | undefined;
  readonly #spies: ValueCountMatchSpy[] = [];

  /** For `Enquire`'s option of that name. */
  get refinements(): ReadonlyMap<string, Query> | undefined {
    return this.#refinements;
  }

  /** For `Enquire`'s option of that name. */
  get spies(): readonly ValueCountMatchSpy[] {
    return this.#spies;
  }

  /** Keeps only documents that match one of a facet's choices. With no choices, it keeps them all. */
  refine(facet: string, choices: readonly Query[]): this {
    if (choices.length === 0) return this;
    this.#refinements ??= new Map();
    const earlier = this.#refinements.get(facet);
    const all = earlier ? [earlier, ...choices] : choices;
    this.#refinements.set(facet, all.length === 1 ? all[0] : Query.or(all));
    return this;
  }

  /** Adds a spy that counts a slot as if this facet had not been refined. */
  count(facet: string, slot: Slot): ValueCountMatchSpy {
    if (!this.#refinements?.has(facet)) return this.countResults(slot);
    return this.#add(new ValueCountMatchSpy(slot, { ignoring: facet }));
  }

  /** Adds a spy that counts a slot in the results, under every refinement. */
  countResults(slot: Slot): ValueCountMatchSpy {
    return this.#add(new ValueCountMatchSpy(slot));
  }

  #add(spy: ValueCountMatchSpy): ValueCountMatchSpy {
    this.#spies.push(spy);
    return spy;
  }
}
