import { QuerySyntaxError } from '../errors.js';
import { checkDepth } from '../query/limits.js';
import { Query } from '../query/query.js';
import type { QueryToken, QueryWord } from './token.js';
import { DEFAULT_DISTANCE, type WordQueries, type WordSetup } from './word-queries.js';

/** Tokens in an order that the grammar has no rule for. The parser then reads the string again as plain words. */
export class Unparseable extends Error {}

function operand(query: Query | undefined, operator: string): Query {
  if (query) return query;
  throw new QuerySyntaxError(`${operator} needs something to search for on each side.`);
}

/** What stands between two operators. */
class Clauses {
  readonly plain: Query[] = [];
  readonly required: Query[] = [];
  readonly excluded: Query[] = [];
  readonly #filters = new Map<string | Query, Query[]>();

  addFilter(query: Query, grouping: string): void {
    const key = grouping || query;
    if (this.#filters.get(key)?.push(query) === undefined) this.#filters.set(key, [query]);
  }

  /** `undefined` if all that it held were stop words. */
  toQuery(words: WordQueries): Query | undefined {
    let query = this.plain.length === 0 ? undefined : this.plain.length === 1 ? this.plain[0] : words.join(this.plain);
    if (this.required.length > 0) {
      query = query ? Query.andMaybe(Query.and(this.required), query) : Query.and(this.required);
    }
    if (this.#filters.size > 0) {
      const filter = Query.and(Array.from(this.#filters.values(), (alternatives) => Query.or(alternatives)));
      query = query ? Query.filter(query, filter) : Query.scale(filter, 0);
    }
    if (this.excluded.length === 0) return query;
    if (!query) throw new Unparseable();
    return Query.andNot(query, Query.or(this.excluded));
  }
}

/** Builds the query for some tokens. From the loosest to the tightest: OR, XOR, AND and NOT, no operator, NEAR. */
export class Grammar {
  readonly #tokens: readonly QueryToken[];
  readonly #words: WordQueries;
  readonly #setup: WordSetup;
  #at = 0;
  #depth = 0;

  constructor(tokens: readonly QueryToken[], words: WordQueries, setup: WordSetup) {
    this.#tokens = tokens;
    this.#words = words;
    this.#setup = setup;
  }

  parse(): Query {
    const query = this.#alternatives('OR');
    if (this.#at < this.#tokens.length) throw new Unparseable();
    return query ?? Query.matchNothing();
  }

  #peek(ahead = 0): QueryToken['kind'] | undefined {
    return this.#tokens[this.#at + ahead]?.kind;
  }

  #take(kind: QueryToken['kind']): boolean {
    const found = this.#peek() === kind;
    if (found) this.#at++;
    return found;
  }

  #alternatives(operator: 'OR' | 'XOR'): Query | undefined {
    const next = (): Query | undefined => (operator === 'OR' ? this.#alternatives('XOR') : this.#conjunction());
    const first = next();
    if (this.#peek() !== operator) return first;
    const operands = [operand(first, operator)];
    while (this.#take(operator)) operands.push(operand(this.#peek() === '-' ? undefined : next(), operator));
    return operator === 'OR' ? Query.or(operands) : Query.xor(operands);
  }

  /** `a NOT b AND c` means the same as `(a AND c) NOT b`, so a run of any length is two levels deep. */
  #conjunction(): Query | undefined {
    const isPureNot = this.#peek() === 'NOT' && this.#setup.flags.pureNot;
    const first = isPureNot ? Query.matchAll() : this.#sequence();
    if (this.#peek() !== 'AND' && this.#peek() !== 'NOT') return first;
    const required = [operand(first, this.#peek() as string)];
    const excluded: Query[] = [];
    for (;;) {
      if (this.#take('AND') && !this.#take('-') && this.#peek() !== 'NOT') {
        required.push(operand(this.#sequence(), 'AND'));
      } else if (this.#tokens[this.#at - 1]?.kind === '-' || this.#take('NOT')) {
        excluded.push(operand(this.#peek() === '-' ? undefined : this.#sequence(), 'NOT'));
      } else return Query.andNot(Query.and(required), Query.or(excluded));
    }
  }

  #sequence(): Query | undefined {
    const clauses = new Clauses();
    const start = this.#at;
    while (!this.#endsSequence()) {
      const sign = this.#take('+') ? '+' : this.#take('-') ? '-' : undefined;
      const token = this.#tokens[this.#at] as QueryToken | undefined;
      if (token?.kind === 'filter') {
        this.#at++;
        if (sign === '-') clauses.excluded.push(token.query);
        else clauses.addFilter(token.query, token.grouping);
        continue;
      }
      const query = sign ? this.#operand() : this.#unsigned(start);
      if (!query) continue;
      if (sign === '-') clauses.excluded.push(query);
      else (sign && this.#setup.defaultOp !== 'and' ? clauses.required : clauses.plain).push(query);
    }
    return clauses.toQuery(this.#words);
  }

  #endsSequence(): boolean {
    const kind = this.#peek();
    return kind === undefined || kind === ')' || kind === 'AND' || kind === 'OR' || kind === 'XOR' || kind === 'NOT';
  }

  /** Without a sign, stop words are left out, unless one is all that the sequence from `start` holds. */
  #unsigned(start: number): Query | undefined {
    const words: QueryWord[] = [];
    for (let token = this.#tokens[this.#at]; token?.kind === 'word'; token = this.#tokens[++this.#at]) {
      const isParted = words.length > 0 && !token.grouped && !this.#words.isPositional;
      if (isParted || this.#peek(1) === 'NEAR' || this.#peek(1) === 'ADJ') break;
      words.push(token.word);
    }
    if (words.length === 0) return this.#operand();
    if (words.length > 1) {
      const next = this.#tokens[this.#at] as QueryToken | undefined;
      return this.#words.group(words, { mayBeEmpty: next !== undefined && 'grouped' in next && next.grouped });
    }
    const isAlone = this.#at === start + 1 && this.#endsSequence();
    return isAlone || !this.#words.stops(words[0]) ? this.#words.word(words[0]) : undefined;
  }

  #operand(): Query | undefined {
    const words = this.#words;
    const token = this.#tokens[this.#at++] as QueryToken | undefined;
    switch (token?.kind) {
      case 'word':
        return this.#proximity(token.word);
      case 'synonym':
        return words.withSynonyms(token.word);
      case 'wildcard':
      case 'glob':
      case 'partial':
        return words[token.kind](token.word);
      case 'fuzzy':
        return words.fuzzy(token.word, token.distance);
      case 'phrase':
      case 'unspaced':
        return words[token.kind](token.words);
      case 'processed':
        return token.query;
      case '(':
        return this.#brackets();
      default:
        throw new Unparseable();
    }
  }

  #brackets(): Query | undefined {
    checkDepth(++this.#depth);
    if (this.#peek() === ')') throw new Unparseable();
    const query = this.#alternatives('OR');
    if (!this.#take(')')) throw new Unparseable();
    this.#depth--;
    return query;
  }

  #proximity(first: QueryWord): Query {
    const operator = this.#peek();
    if (operator !== 'NEAR' && operator !== 'ADJ') return this.#words.word(first);
    const words = [first];
    let distance = 0;
    for (let token = this.#tokens[this.#at]; token?.kind === operator; token = this.#tokens[(this.#at += 2)]) {
      const next = this.#tokens[this.#at + 1] as QueryToken | undefined;
      if (next?.kind !== 'word') throw new Unparseable();
      words.push(next.word);
      distance = Math.max(distance, token.distance ?? 0);
    }
    return this.#words.near(words, operator, distance || DEFAULT_DISTANCE);
  }
}
