import { QUERY_LIMITS, QueryLimitError } from 'xapling/core';
import type { FaultHandler, GroupSyntax, Leaf, Mark, Syntax, SyntaxToken } from './syntax.js';

/** From the loosest to the tightest. Operands with no operator between them bind tighter still. */
const OPERATORS = ['OR', 'XOR', 'AND'] as const;
const DEFAULT_DISTANCE = 10;

/** Brackets that are never closed are stray past this depth, and do not count against the limit on nesting. */
const MAX_UNCLOSED = 8;

/** The tree of some tokens, or `undefined` if they hold no operand. */
export function parseTokens(tokens: readonly SyntaxToken[], fault: FaultHandler): Syntax | undefined {
  if (tokens.length === 1 && tokens[0].kind === 'leaf') return tokens[0];
  return new Grammar(tokens, fault).level(0);
}

/** The brackets that are never closed, outermost first. The lexer has dropped those that close nothing. */
function unclosed(tokens: readonly SyntaxToken[]): SyntaxToken[] {
  const open: SyntaxToken[] = [];
  for (const token of tokens) {
    if (token.kind === '(') open.push(token);
    else if (token.kind === ')') open.pop();
  }
  return open;
}

function group(kind: GroupSyntax['kind'], children: Syntax[]): Syntax | undefined {
  return children.length > 1 ? { kind, children } : children[0];
}

class Grammar {
  readonly #tokens: readonly SyntaxToken[];
  readonly #fault: FaultHandler;
  #at = 0;
  #depth = 0;

  constructor(tokens: readonly SyntaxToken[], fault: FaultHandler) {
    const stray = tokens.length > MAX_UNCLOSED ? unclosed(tokens).slice(MAX_UNCLOSED) : [];
    const dropped = stray.length > 0 ? new Set(stray) : undefined;
    this.#tokens = dropped ? tokens.filter((token) => !dropped.has(token)) : tokens;
    this.#fault = fault;
  }

  level(index: number): Syntax | undefined {
    if (index === OPERATORS.length) return this.#sequence();
    const kind = OPERATORS[index];
    let operand = this.level(index + 1);
    if (this.#peek() !== kind) return operand;
    const children = operand ? [operand] : [];
    while (this.#peek() === kind) {
      const operator = this.#tokens[this.#at++];
      const before = operand;
      operand = this.level(index + 1);
      if (operand) children.push(operand);
      if (!before || !operand) this.#fault(operator.start, `${kind} needs something to search for on each side.`);
    }
    return group(kind, children);
  }

  #peek(): SyntaxToken['kind'] | undefined {
    return this.#at < this.#tokens.length ? this.#tokens[this.#at].kind : undefined;
  }

  #sequence(): Syntax | undefined {
    const children: Syntax[] = [];
    for (let kind = this.#peek(); kind !== undefined; kind = this.#peek()) {
      if (kind === ')' || kind === 'AND' || kind === 'OR' || kind === 'XOR') break;
      const child = this.#signed();
      if (child) children.push(child);
    }
    return group('sequence', children);
  }

  #signed(): Syntax | undefined {
    const first = this.#tokens[this.#at];
    let signs = 0;
    let excluded = false;
    for (let kind = this.#peek(); kind === '+' || kind === '-' || kind === 'NOT'; kind = this.#peek()) {
      if (kind !== '+') excluded = !excluded;
      signs++;
      this.#at++;
    }
    const child = this.#operand();
    if (signs === 0) return child;
    if (child) return { kind: excluded ? 'excluded' : 'required', child };
    this.#fault(first.start, `${first.kind} needs something to search for after it.`);
    return undefined;
  }

  #operand(): Syntax | undefined {
    const kind = this.#peek();
    if (kind === 'leaf') return this.#proximity(this.#tokens[this.#at++] as Leaf);
    if (kind === '(') return this.#brackets(this.#tokens[this.#at++]);
    if (kind === 'NEAR' || kind === 'ADJ') {
      this.#fault(this.#tokens[this.#at++].start, `${kind} needs a word on each side.`);
    }
    return undefined;
  }

  #brackets(open: SyntaxToken): Syntax | undefined {
    if (++this.#depth > QUERY_LIMITS.depth) {
      throw new QueryLimitError(`The query's brackets are more than ${QUERY_LIMITS.depth} deep. Remove some.`);
    }
    const inside = this.level(0);
    this.#depth--;
    if (this.#peek() !== ')') this.#fault(open.start, 'this bracket is never closed. Close it, or remove it.');
    else this.#at++;
    if (!inside) this.#fault(open.start, 'these brackets hold nothing to search for.');
    // A sign reaches no further than its brackets.
    return inside?.kind === 'required' ? { kind: 'sequence', children: [inside] } : inside;
  }

  #proximity(first: Leaf): Syntax {
    const kind = this.#peek();
    if (kind !== 'NEAR' && kind !== 'ADJ') return first;
    const children = [first];
    let distance: number | undefined;
    let ordered = true;
    for (let next: string | undefined = kind; next === 'NEAR' || next === 'ADJ'; next = this.#peek()) {
      const operand = this.#tokens.at(this.#at + 1);
      if (operand?.kind !== 'leaf') break;
      const operator = this.#tokens[this.#at] as Mark;
      if (next !== kind) this.#fault(operator.start, 'NEAR and ADJ cannot be mixed in one run of words.');
      if (operator.distance !== undefined) distance = Math.max(distance ?? 1, operator.distance);
      ordered &&= next === 'ADJ';
      children.push(operand);
      this.#at += 2;
    }
    return children.length === 1
      ? first
      : { kind: 'proximity', children, distance: distance ?? DEFAULT_DISTANCE, ordered };
  }
}
