// What a hit has to say about itself later, without waiting: which elements matched, and which typed words it lacks.
// Both come with the hit, from named clauses that have no say in what matches.
import type { NestedNode, Query, QueryNode, Slot } from 'xapling/core';
import { childrenOf } from 'xapling/core/internal';
import type { Clause } from '../compile/clauses.js';
import type { Compiler } from '../compile/compiler.js';
import { caseMatches } from '../compile/elements.js';
import { wordMatches } from '../compile/typed-text.js';
import { WINDOW } from '../mapping/mapping.js';
import type { AnswerHit } from './answer.js';

/** Visits the nodes that a match may owe something to: all but those that exclude. */
function eachWanted(node: QueryNode, visit: (node: QueryNode) => void): void {
  visit(node);
  const children = node.kind === 'nested' ? [] : childrenOf(node);
  for (const child of node.kind === 'andNot' ? children.slice(0, 1) : children) eachWanted(child, visit);
}

/** The named clauses of one search. */
export class HitNotes {
  readonly clauses: Clause[] = [];
  /** The terms of the query, with those that it chose itself. */
  readonly terms: string[];
  readonly #words: { readonly name: string; readonly text: string }[] = [];
  /** For each refinement and then the query, the names of the cases of its nested parts. */
  readonly #nested: { readonly name: string; readonly countSlot: string }[][];

  constructor(compiler: Compiler, query: Query, refinements: readonly Query[]) {
    const terms = new Set(query.terms());
    eachWanted(query.node, (node) => {
      if (node.kind === 'similar')
        eachWanted(
          compiler.similar(node),
          (chosen) => chosen.kind === 'blend' && chosen.parts.forEach(({ term }) => terms.add(term)),
        );
      if (node.kind !== 'text' || node.reading !== 'relaxed') return;
      for (const word of node.words.filter(({ need }) => need !== 'never'))
        this.#words.push({ name: this.#name(() => wordMatches(compiler, node, word)), text: word.text });
    });
    this.terms = [...terms];
    this.#nested = [...refinements, query].map((part) => {
      const nodes: NestedNode[] = [];
      eachWanted(part.node, (node) => node.kind === 'nested' && nodes.push(node));
      return nodes.flatMap((node) => {
        const { path, cases } = compiler.nested(node);
        const listing = (name: string): object => ({ inner_hits: { name, size: WINDOW, _source: false } });
        return cases.map((one) => ({
          name: this.#name((name) => caseMatches(one, path, listing(name))),
          countSlot: String(node.scope.countSlot),
        }));
      });
    });
  }

  missingWords(hit: AnswerHit): string[] {
    return this.#words.flatMap(({ name, text }) => (hit.matched_queries?.includes(name) ? [] : text));
  }

  matchedElements(hit: AnswerHit, slot: Slot): number[] | undefined {
    const asked = this.#nested.flatMap((cases) => {
      const met = cases.filter(
        ({ name, countSlot }) => countSlot === String(slot) && hit.matched_queries?.includes(name),
      );
      const elements = met
        .flatMap(({ name }) => hit.inner_hits?.[name]?.hits.hits ?? [])
        .map(({ _nested }) => _nested!.offset);
      return met.length > 0 ? [[...new Set(elements)].sort((a, b) => a - b)] : [];
    });
    const shared = asked.at(0)?.filter((element) => asked.every((others) => others.includes(element)));
    return shared?.length ? shared : asked.at(0);
  }

  #name(make: (name: string) => Clause): string {
    const name = `n${this.clauses.length}`;
    this.clauses.push({ bool: { filter: [make(name)], _name: name } });
    return name;
  }
}
