import type { NestedNode, QueryNode, SimilarNode } from 'xapling/core';
import { childrenOf, plainWords, resolveSimilar, surroundingsOf, UnsupportedError } from 'xapling/core/internal';
import type { Fields } from '../mapping/fields.js';
import { ALL, allOf, anyOf, joined, mostOf, NONE, oddOf, sumOf, weighing, type Clause } from './clauses.js';
import type { CompileContext } from './context.js';
import { caseMatches, casesOf, type ElementCase } from './elements.js';
import { alikeClause, hasId, weightedFeedback, weightedHybrid } from './likeness.js';
import type { Lookups } from './lookups.js';
import { patternMatches, weightedPattern } from './patterns.js';
import { positionalMatches } from './phrases.js';
import { hasTerm, weightedBlend } from './terms.js';
import { textMatches, weightedText } from './typed-text.js';
import { rangeMatches, sourceClause, withinMatches } from './values.js';

/** The cases of a nested query, and the path of its elements. */
export interface NestedCases {
  readonly path: string;
  readonly cases: readonly ElementCase[];
}

/** Compiles the operator trees of one search. It runs under the rules of `Lookups`. */
export class Compiler implements CompileContext {
  readonly fields: Fields;
  readonly lookups: Lookups;
  /** What the search filters by, apart from its query. */
  refined: Clause = ALL;
  /** Under the boolean weighting, words weigh nothing, while posting sources keep their weights. */
  weighsWords = true;
  /** The compiler of whole documents, if this one is for the elements of a scope. */
  readonly #outer: Compiler | undefined;

  constructor(fields: Fields, lookups: Lookups, outer?: Compiler) {
    this.fields = fields;
    this.lookups = lookups;
    this.#outer = outer;
  }

  matches(node: QueryNode): Clause {
    const each = (nodes: readonly QueryNode[]): Clause[] => nodes.map((child) => this.matches(child));
    const whole = this.#outer ?? this;
    switch (node.kind) {
      case 'term':
        return hasTerm(this.fields, node.term);
      case 'blend':
        return anyOf(node.parts.map(({ term }) => hasTerm(this.fields, term)));
      case 'and':
      case 'filter':
        return allOf(each(node.children));
      case 'eliteSet':
        if (node.size < node.children.length) throw new UnsupportedError('an elite set', 'Use an OR.');
        return anyOf(each(node.children));
      case 'or':
      case 'synonym':
      case 'max':
        return anyOf(each(node.children));
      case 'xor':
        return oddOf(each(node.children));
      case 'andNot':
        return allOf(each(node.children.slice(0, 1)), each(node.children.slice(1)));
      case 'andMaybe':
      case 'scale':
      case 'feedback':
        return this.matches(childrenOf(node)[0]);
      case 'hybrid':
        return anyOf(each(node.children.slice(0, node.choosing)));
      case 'phrase':
      case 'near':
        return positionalMatches(this, node);
      case 'wildcard':
      case 'editDistance':
        return patternMatches(this, node);
      case 'valueRange':
        return rangeMatches(this, node);
      case 'within':
        return withinMatches(this, node);
      case 'nested': {
        const { path, cases } = whole.nested(node);
        return anyOf(cases.map((one) => caseMatches(one, path)));
      }
      case 'text':
        return allOf([textMatches(whole, node), this.#outer ? this.matches(plainWords(node)) : ALL]);
      case 'similar':
        return whole.matches(whole.similar(node));
      case 'alike':
        return alikeClause(whole, node, 0);
      case 'source':
        return sourceClause(whole, node.source, 0);
      case 'ids':
        return hasId(node.ids);
      case 'all':
        return ALL;
      case 'nothing':
        return NONE;
      case 'vector':
        throw new UnsupportedError('searches by vector', 'For querySimilar, leave the vector out with allow or deny.');
      case 'changedSince':
        throw new UnsupportedError('queryChangedSince', 'Keep a date of change in a field, and search it by range.');
    }
  }

  weighted(node: QueryNode, factor: number): Clause {
    return this.weights(node, factor) ?? weighing(this.matches(node), 0);
  }

  /** The same as `weighted`, or `undefined` if no match has any weight. */
  weights(node: QueryNode, factor: number): Clause | undefined {
    if (factor === 0) return undefined;
    switch (node.kind) {
      case 'term':
      case 'blend': {
        const parts = node.kind === 'term' ? [{ term: node.term, factor: 1 }] : node.parts;
        const isText = parts.some(({ term }) => this.fields.split(term)?.field.holds !== 'labels');
        return isText && this.weighsWords ? weightedBlend(this.fields, parts, factor * node.wqf) : undefined;
      }
      case 'scale':
        return this.weights(node.child, factor * node.factor);
      case 'and':
      case 'filter':
        return this.#all(node.children, factor, node.kind === 'and' ? Infinity : 1);
      case 'or':
        return this.#any(node.children, factor, sumOf);
      case 'synonym':
      case 'max':
        return this.#any(node.children, factor, mostOf);
      case 'andNot': {
        const first = this.weights(node.children[0], factor);
        const excluded = first && node.children.slice(1).map((child) => this.matches(child));
        return first && joined({ must: [first], filter: [allOf([], excluded)] });
      }
      case 'andMaybe': {
        const [first, ...rest] = node.children.map((child) => this.weights(child, factor));
        const should = rest.filter((clause) => clause !== undefined);
        if (first) return joined({ must: [first], should });
        return should.length > 0 ? joined({ filter: [this.matches(node)], should }) : undefined;
      }
      case 'xor':
      case 'eliteSet':
      case 'phrase':
      case 'near':
      case 'nested': {
        const should = childrenOf(node)
          .map((child) => this.weights(child, factor))
          .filter((clause) => clause !== undefined);
        return should.length > 0 ? joined({ filter: [this.matches(node)], should }) : undefined;
      }
      case 'wildcard':
      case 'editDistance':
        return this.weighsWords ? weightedPattern(this, node, factor) : undefined;
      case 'text':
        return this.weighsWords ? weightedText(this, node, factor) : undefined;
      case 'similar':
        return this.weights(this.similar(node), factor);
      case 'hybrid':
        return weightedHybrid(this, node, factor, this.#passing(node));
      case 'feedback':
        return weightedFeedback(this, node, factor, this.#passing(node));
      case 'alike':
        return alikeClause(this, node, factor);
      case 'source':
        return sourceClause(this, node.source, factor);
      case 'valueRange':
      case 'within':
      case 'ids':
      case 'all':
      case 'nothing':
      case 'vector':
      case 'changedSince':
        return undefined;
    }
  }

  /** What the elements of a nested query have to match. */
  nested({ scope, child }: NestedNode): NestedCases {
    const own = this.fields.scopes.get(String(scope.countSlot));
    if (!own) return { path: '', cases: [] };
    const inside = new Compiler(this.fields.inside(own), this.lookups, this);
    return { path: own.path, cases: casesOf(inside.matches(child), own.path) };
  }

  /** The words that a search for similar documents looks for. */
  similar(node: SimilarNode): QueryNode {
    return resolveSimilar(node, this.lookups);
  }

  /** Only the first `weighing` operands have their weights. */
  #all(children: readonly QueryNode[], factor: number, weighed: number): Clause | undefined {
    const weights = children.map((child, i) => (i < weighed ? this.weights(child, factor) : undefined));
    const must = weights.filter((clause) => clause !== undefined);
    if (must.length === 0) return undefined;
    return joined({ must, filter: children.flatMap((child, i) => (weights[i] ? [] : [this.matches(child)])) });
  }

  #any(children: readonly QueryNode[], factor: number, join: (clauses: Clause[]) => Clause): Clause | undefined {
    const weights = children.map((child) => this.weights(child, factor));
    const some = weights.filter((clause) => clause !== undefined);
    if (some.length === 0) return undefined;
    const others = anyOf(children.flatMap((child, i) => (weights[i] ? [] : [this.matches(child)])));
    return join([...some, weighing(others, 0)]);
  }

  /** What the rest of the search asks of the matches of a node. */
  #passing(node: QueryNode): Clause {
    const conditions = surroundingsOf(node) ?? [];
    const [met, excluded] = [false, true].map((side) =>
      conditions.flatMap(({ node: other, excludes }) => (excludes === side ? [this.matches(other)] : [])),
    );
    return allOf([...met, this.refined], excluded);
  }
}
