import { InvalidArgumentError, Query, QUERY_LIMITS, QueryLimitError } from 'xapling/core';
import { ContextNames, type Context } from './context.js';
import { isWeightless } from './filters.js';
import { parseTokens } from './grammar.js';
import { bareText, leafQuery, proximityQuery } from './leaf-query.js';
import { lex } from './lexer.js';
import type { MacroCall } from './macros.js';
import { isFinished, plainWordQueries, type PlainWord } from './plain-words.js';
import { findSynonyms, withSynonyms } from './synonym-match.js';
import type { Group, Leaf, Syntax } from './syntax.js';

/** Shared by a query string and the macros that it calls, since together they can grow exponentially. */
interface Budget {
  leaves: number;
  characters: number;
  depth: number;
}

/** A level of brackets can hold each operator once. */
const MAX_DEPTH = QUERY_LIMITS.depth * 2;
const EXACT = { partial: false, fuzzy: false };
const NO_CALLS: readonly string[] = [];

/** The query for a string, or `undefined` if it holds nothing to search for. */
export function buildQuery(text: string, context: Context): Query | undefined {
  return new Builder(text, context, { leaves: 0, characters: 0, depth: 0 }, NO_CALLS).build();
}

function join(operator: 'and' | 'or', queries: Query[]): Query | undefined {
  return queries.length <= 1 ? queries[0] : operator === 'and' ? Query.and(queries) : Query.or(queries);
}

/** Filters on one field are alternatives where words are, as in `tag:a tag:b`. Two ranges still narrow each other. */
function filterName(node: Syntax): string | undefined {
  return node.kind === 'leaf' && !node.range ? node.name : undefined;
}

class Builder {
  readonly #text: string;
  readonly #context: Context;
  readonly #budget: Budget;
  /** The macros whose expansion this is, outermost first. */
  readonly #calls: readonly string[];
  /** What is excluded must be excluded as typed: a near miss would hide documents that nobody asked to hide. */
  #excluding = false;

  constructor(text: string, context: Context, budget: Budget, calls: readonly string[]) {
    this.#text = text;
    this.#context = context;
    this.#budget = budget;
    this.#calls = calls;
  }

  build(): Query | undefined {
    const { fault, scope, operator, partial } = this.#context;
    const tokens = lex(this.#text, new ContextNames(this.#context), fault);
    const syntax = parseTokens(tokens, fault);
    if (syntax) return this.#query(syntax);
    // With nothing to join, operators can only be words: OR is also a state.
    return scope.word(this.#text, { operator, partial: partial && /\w$/.test(this.#text) });
  }

  #query(node: Syntax): Query | undefined {
    if (node.kind === 'leaf') return this.#leaf(node);
    if (++this.#budget.depth > MAX_DEPTH) {
      throw new QueryLimitError(`The query is nested more than ${QUERY_LIMITS.depth} levels deep. Remove brackets.`);
    }
    const query = this.#branch(node);
    this.#budget.depth--;
    return query;
  }

  #branch(node: Exclude<Syntax, Leaf>): Query | undefined {
    switch (node.kind) {
      case 'sequence':
      case 'AND':
        return this.#clauses(node.kind, node.children);
      case 'required':
      case 'excluded':
        return this.#clauses('AND', [node]);
      case 'proximity': {
        const query = proximityQuery(node, this.#context);
        if (query !== 'not words') return query;
        this.#context.fault(node.children[0].start, 'NEAR and ADJ join whole words of one free-text field.');
        return this.#clauses('AND', node.children);
      }
      default: {
        const queries = node.children.flatMap((child) => this.#query(child) ?? []);
        return queries.length === 0 ? undefined : node.kind === 'OR' ? Query.or(queries) : Query.xor(queries);
      }
    }
  }

  /** Operands side by side, or joined by AND. */
  #clauses(kind: Group['kind'], children: readonly Syntax[]): Query | undefined {
    const operator = kind === 'sequence' ? this.#context.operator : 'and';
    const required: Query[] = [];
    let optional: Query[] = [];
    const excluded: Query[] = [];
    let filters: Map<string | Syntax, Query[]> | undefined;
    // Sparse: a hole marks something else between two plain words.
    let plain: Leaf[] | undefined;

    for (let i = 0; i < children.length; i++) {
      const child = children[i];
      if (child.kind === 'excluded') {
        const query = this.#excluded(child.child);
        if (query) excluded.push(query);
        continue;
      }
      const node = child.kind === 'required' ? child.child : child;
      const call = node.kind === 'leaf' ? this.#macro(node) : undefined;
      if (child.kind === 'leaf' && kind === 'sequence' && !call && isPlain(child)) {
        this.#count();
        (plain ??= [])[i] = child;
        continue;
      }
      const query = node.kind === 'leaf' ? this.#called(node, call) : this.#query(node);
      if (!query) continue;
      if (!isWeightless(query.node))
        (child.kind === 'required' || operator === 'and' ? required : optional).push(query);
      else {
        const key = (operator === 'or' && !call && this.#alternativeName(child)) || child;
        if ((filters ??= new Map<string | Syntax, Query[]>()).get(key)?.push(query) === undefined) {
          filters.set(key, [query]);
        }
      }
    }

    if (plain)
      optional = this.#plainWords(plain, required.length + optional.length === 0 ? 'alone' : 'beside', optional);
    let query: Query | undefined;
    if (operator === 'and') query = join('and', optional.length === 0 ? required : optional.concat(required));
    else {
      const [must, may] = [join('and', required), join('or', optional)];
      query = must && may ? Query.andMaybe(must, may) : (must ?? may);
    }
    if (filters) {
      const filter = Query.and(Array.from(filters.values(), (alternatives) => Query.or(alternatives)));
      query = query ? Query.filter(query, filter) : filter;
    }
    return excluded.length === 0 ? query : Query.andNot(query ?? Query.matchAll(), Query.or(excluded));
  }

  #alternativeName(node: Syntax): string | undefined {
    const name = filterName(node);
    return name === undefined || this.#context.vocabulary?.target(name)?.keyword ? undefined : name;
  }

  #excluded(node: Syntax): Query | undefined {
    const outer = this.#excluding;
    this.#excluding = true;
    const query = this.#query(node);
    this.#excluding = outer;
    return query;
  }

  /** The operands for a sequence's plain words, followed by `others`. */
  #plainWords(leaves: readonly Leaf[], company: 'alone' | 'beside', others: Query[]): Query[] {
    const context = this.#context;
    const { scope, operator, thesaurus } = context;
    const fuzzy = this.#excluding ? false : context.fuzzy;
    const words: PlainWord[] = [];
    let alone = company === 'alone';
    for (let i = 0; i < leaves.length; i++) {
      if (!leaves[i]) continue;
      const synonyms = thesaurus && findSynonyms(thesaurus, scope, leaves, i);
      if (!synonyms) {
        words.push(this.#plainWord(leaves[i]));
        continue;
      }
      const run = leaves.slice(i, i + synonyms.length).map((leaf) => this.#plainWord(leaf));
      const typed = join(operator, plainWordQueries(run, { scope, operator, fuzzy, alone: true }));
      if (typed) others.push(withSynonyms(typed, synonyms));
      i += synonyms.length - 1;
      alone = false;
    }
    const queries = plainWordQueries(words, { scope, operator, fuzzy, alone });
    return others.length === 0 ? queries : queries.concat(others);
  }

  #plainWord(leaf: Leaf): PlainWord {
    return { text: bareText(leaf, this.#context), partial: this.#isPartial(leaf) };
  }

  #isPartial({ text, textStart }: Leaf): boolean {
    const isLast = textStart + text.length === this.#text.length;
    return this.#context.partial && isLast && !this.#excluding && !isFinished(text) && !/\s$/.test(text);
  }

  #leaf(leaf: Leaf): Query | undefined {
    return this.#called(leaf, this.#macro(leaf));
  }

  #called(leaf: Leaf, call: ScopedCall | undefined): Query | undefined {
    this.#count();
    if (call) return typeof call.body === 'string' ? this.#expand(call.key, call.body, call.context) : call.body;
    const context = this.#context;
    const isExact = this.#excluding || (!context.partial && !context.fuzzy);
    return leafQuery(leaf, isExact ? EXACT : { partial: this.#isPartial(leaf), fuzzy: context.fuzzy }, context);
  }

  #count(): void {
    if (++this.#budget.leaves <= QUERY_LIMITS.clauses) return;
    throw new QueryLimitError(
      `The query has more than ${QUERY_LIMITS.clauses} clauses. Split it into several searches.`,
    );
  }

  #macro(leaf: Leaf): ScopedCall | undefined {
    const context = this.#context;
    const own = context.own?.find(leaf);
    if (own) return { ...own, context };
    const { shared } = context;
    const call = shared?.macros.find(leaf);
    return call && { ...call, context: { ...context, vocabulary: shared?.vocabulary, own: undefined } };
  }

  /** A macro means the same in every query, whatever the options of the one that calls it. */
  #expand(key: string, body: string, context: Context): Query | undefined {
    const calls = [...this.#calls, key];
    if (this.#calls.includes(key)) {
      const cycle = calls.slice(calls.indexOf(key)).join(' → ');
      throw new InvalidArgumentError(`The macro "${key}" stands for itself: ${cycle}. Break the cycle.`);
    }
    const budget = this.#budget;
    budget.characters += body.length;
    if (budget.characters > QUERY_LIMITS.length || ++budget.depth > MAX_DEPTH) {
      throw new QueryLimitError(`The macro "${calls[0]}" grows past the limits of a query. Make it smaller.`);
    }
    const query = new Builder(body, { ...context, ...EXACT, operator: 'and' }, budget, calls).build();
    budget.depth--;
    return query;
  }
}

interface ScopedCall extends MacroCall {
  readonly context: Context;
}

function isPlain({ name, quoted, suffix }: Leaf): boolean {
  return name === undefined && !quoted && suffix === '';
}
