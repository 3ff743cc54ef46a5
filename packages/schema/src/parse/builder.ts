import { InvalidArgumentError, Query, QUERY_LIMITS, QueryLimitError } from 'xapling/core';
import { checkClauses } from 'xapling/core/internal';
import { Clauses, join } from './clauses.js';
import { ContextNames, type ParseContext } from './context.js';
import { parseTokens } from './grammar.js';
import { bareText, leafQuery, proximityQuery } from './leaf-query.js';
import { lex, lexWords } from './lexer.js';
import type { MacroCall } from './macros.js';
import { isFinished, plainWordQueries, type PlainWord } from './plain-words.js';
import { findSynonyms, withSynonyms } from './synonym-match.js';
import type { GroupSyntax, Leaf, Syntax } from './syntax.js';

/** Shared by a query string and the macros that it calls, since together they can grow exponentially. */
interface Budget {
  leaves: number;
  characters: number;
  depth: number;
}

/** A macro's body, with the context in which it is read. */
interface ScopedCall extends MacroCall {
  readonly context: ParseContext;
}

/** A level of brackets can hold each operator once. */
const MAX_DEPTH = QUERY_LIMITS.depth * 2;
const EXACT = { partial: false, fuzzy: false };
const NO_CALLS: readonly string[] = [];

/** The query for a string, or `undefined` if it holds nothing to search for. */
export function buildQuery(text: string, context: ParseContext): Query | undefined {
  return new Builder(text, context, { leaves: 0, characters: 0, depth: 0 }, NO_CALLS).build();
}

/** The same for a value that is only words, whatever signs and capitals it has. */
export function buildWords(text: string, context: ParseContext): Query | undefined {
  return new Builder(text, context, { leaves: 0, characters: 0, depth: 0 }, NO_CALLS).buildWords();
}

class Builder {
  readonly #text: string;
  readonly #context: ParseContext;
  readonly #budget: Budget;
  /** The macros whose expansion this is, outermost first. */
  readonly #calls: readonly string[];
  /** What is excluded must be excluded as typed: a near miss would hide documents that nobody asked to hide. */
  #excluding = false;

  constructor(text: string, context: ParseContext, budget: Budget, calls: readonly string[]) {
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

  buildWords(): Query | undefined {
    const children = lexWords(this.#text);
    return this.#query(children.length === 1 ? children[0] : { kind: 'sequence', children });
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
  #clauses(kind: GroupSyntax['kind'], children: readonly Syntax[]): Query | undefined {
    const clauses = new Clauses(kind === 'sequence' ? this.#context.operator : 'and');
    const field = kind === 'sequence' ? this.#enclosingField(children) : undefined;
    // Sparse: a hole marks something else between two plain words.
    let plain: Leaf[] | undefined;
    for (let i = 0; i < children.length; i++) {
      const child = children[i];
      if (child.kind === 'excluded') {
        clauses.exclude(this.#excluded(child.child));
      } else if (child.kind === 'required') {
        clauses.require(this.#query(child.child));
      } else if (child.kind !== 'leaf') {
        clauses.add(this.#query(child));
      } else {
        const call = this.#macro(child);
        if (kind === 'sequence' && !call && isPlain(child, field)) (plain ??= [])[i] = child;
        else clauses.add(this.#called(child, call), call ? undefined : this.#alternativeName(child));
      }
    }
    if (plain) clauses.addWords(this.#plainWords(plain, field, { alone: !clauses.hasText }));
    return clauses.toQuery();
  }

  /** The free-text field whose brackets hold a sequence, as in `title:(red wine)`. */
  #enclosingField(children: readonly Syntax[]): string | undefined {
    let name: string | undefined;
    for (const child of children) {
      if (child.kind !== 'leaf' || child.start !== child.textStart) continue;
      if (child.name === undefined) return undefined;
      name ??= child.name;
    }
    const target = name === undefined ? undefined : this.#context.fieldNames?.target(name);
    return target?.scope && target.filters.length === 0 ? name : undefined;
  }

  /** Filters on one field can be alternatives, as in `tag:a tag:b`. Two ranges always narrow each other. */
  #alternativeName({ name, range }: Leaf): string | undefined {
    return name === undefined || range || this.#context.fieldNames?.target(name)?.keyword ? undefined : name;
  }

  #excluded(node: Syntax): Query | undefined {
    const outer = this.#excluding;
    this.#excluding = true;
    const query = this.#query(node);
    this.#excluding = outer;
    return query;
  }

  /** The operands for a sequence's plain words. */
  #plainWords(leaves: readonly Leaf[], field: string | undefined, { alone }: { readonly alone: boolean }): Query[] {
    const context = this.#context;
    const { operator, thesaurus } = context;
    const scope = (field !== undefined && context.fieldNames?.target(field)?.scope) || context.scope;
    const fuzzy = this.#excluding ? false : context.fuzzy;
    const words: PlainWord[] = [];
    const others: Query[] = [];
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
    }
    const queries = plainWordQueries(words, { scope, operator, fuzzy, alone: alone && others.length === 0 });
    return others.length === 0 ? queries : queries.concat(others);
  }

  #plainWord(leaf: Leaf): PlainWord {
    checkClauses(++this.#budget.leaves);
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
    checkClauses(++this.#budget.leaves);
    if (call) return typeof call.body === 'string' ? this.#expand(call.key, call.body, call.context) : call.body;
    const context = this.#context;
    const isExact = this.#excluding || (!context.partial && !context.fuzzy);
    return leafQuery(leaf, isExact ? EXACT : { partial: this.#isPartial(leaf), fuzzy: context.fuzzy }, context);
  }

  #macro(leaf: Leaf): ScopedCall | undefined {
    const context = this.#context;
    const own = context.own?.find(leaf);
    if (own) return { ...own, context };
    const { shared } = context;
    const call = shared?.macros.find(leaf);
    return call && { ...call, context: { ...context, fieldNames: shared?.fieldNames, own: undefined } };
  }

  /** A macro means the same in every query, whatever the options of the one that calls it. */
  #expand(key: string, body: string, context: ParseContext): Query | undefined {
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

function isPlain({ name, quoted, suffix, range }: Leaf, field: string | undefined): boolean {
  return name === field && !quoted && suffix === '' && !range;
}
