import { Query, type ParseOptions } from 'xapling';
import { childrenOf, type QueryNode } from 'xapling/core';
import { RequestError } from '../request-error.js';
import type { Context } from './context.js';
import type { Parameters } from './parameters.js';

/** With more, a word is near most of the dictionary, and one match can take seconds. */
const MOST_ERRORS = 2;

/** An empty box matches every document. It goes through the parser, which applies the default exclusions. */
const EVERYTHING: ParseOptions = { macros: { all: Query.matchAll() } };

/** What is in the search box, and how it is read. */
export class TypedText {
  readonly text: string;
  /** The free-text fields in which its words are looked for. */
  readonly fields: readonly string[];
  readonly #context: Context;
  readonly #strict: ParseOptions;
  /** The looser readings, each tried only if all before it match nothing. */
  readonly #readings: readonly ParseOptions[];

  constructor(request: Parameters, context: Context) {
    const { attributes, limits } = context;
    this.#context = context;
    this.text = request.text('query', limits.queryLength) ?? '';
    if ((this.text.match(/[^\s*~][*~]/g)?.length ?? 0) > limits.patterns) {
      throw new RequestError('QUERY_LIMIT', `The query has more than ${limits.patterns} words with * or ~. Use fewer.`);
    }
    const named = request.names('restrictSearchableAttributes') ?? [];
    this.fields = (
      named.length > 0
        ? named.map((name) => attributes.get(name, 'searched', ({ isText }) => isText))
        : attributes.all.filter(({ searchedByDefault }) => searchedByDefault)
    ).map(({ field }) => field);

    const partial = request.choice('queryType', ['prefixLast', 'prefixNone']) === 'prefixLast';
    const typos = String(request.choice('typoTolerance', [true, false, 'true', 'false', 'min', 'strict']));
    const fuzzy = typos !== 'false';
    this.#strict = { allow: attributes.names, defaultAllow: this.fields, partial };
    const loosest = { ...this.#strict, fuzzy };
    const anyWord = request.choice('removeWordsIfNoResults', ['none', 'allOptional']) === 'allOptional';
    this.#readings = [
      ...(typos === 'min' ? [this.#strict] : []),
      loosest,
      ...(anyWord ? [{ ...loosest, defaultOp: 'or' } as const] : []),
    ];
  }

  get isBlank(): boolean {
    return this.text.trim() === '';
  }

  /** Filters play no part in choosing a reading, or the counts of a facet would differ from what refining finds. */
  async query(): Promise<Query> {
    if (this.isBlank) return this.#context.conn.queryParse('all', EVERYTHING);
    for (const reading of this.#readings.slice(0, -1)) {
      if (await this.#hasMatches(this.text, reading)) return this.#parse(this.text, reading);
    }
    return this.#parse(this.text, this.#readings.at(-1)!);
  }

  /** The corrected text, if it has matches and the text as typed has none. An unfinished word is not a misspelt one. */
  async correction(): Promise<string | undefined> {
    if (this.isBlank || (await this.#hasMatches(this.text, this.#strict))) return undefined;
    const corrected = await this.#context.conn.spellCorrect(this.text, this.#strict);
    return corrected !== this.text && (await this.#hasMatches(corrected, this.#strict)) ? corrected : undefined;
  }

  #parse(text: string, reading: ParseOptions): Query {
    const query = this.#context.conn.queryParse(text, reading);
    if (mostErrors(query.node) <= MOST_ERRORS) return query;
    throw new RequestError(
      'QUERY_LIMIT',
      `A word may be given at most ${MOST_ERRORS} errors, as in word~${MOST_ERRORS}.`,
    );
  }

  async #hasMatches(text: string, reading: ParseOptions): Promise<boolean> {
    const { conn, matching, checkTime } = this.#context;
    const key = JSON.stringify([text, reading]);
    const finds = async (options: ParseOptions): Promise<boolean> => (await conn.count(this.#parse(text, options))) > 0;
    checkTime();
    // Whole words are tried first, because a short start stands for thousands of them.
    if (!matching.has(key)) matching.set(key, (await finds({ ...reading, partial: false })) || (await finds(reading)));
    return matching.get(key)!;
  }
}

function mostErrors(node: QueryNode): number {
  if (node.kind === 'editDistance') return node.distance;
  return childrenOf(node).reduce((most, child) => Math.max(most, mostErrors(child)), 0);
}
