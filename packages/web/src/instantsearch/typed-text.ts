import { Query, type ParseOptions } from 'xapling';
import type { TextNode } from 'xapling/core';
import { eachNode, someNode } from 'xapling/core/internal';
import { searchedQuery } from 'xapling/internal';
import { RequestError } from '../request-error.js';
import { Conditions } from './conditions.js';
import type { RequestContext, Reading } from './context.js';
import { parseFilterString } from './filter-string.js';
import { withMeaning } from './hybrid.js';
import type { Parameters } from './parameters.js';

/** With more, a word is near most of the dictionary, and one match can take seconds. */
const MOST_ERRORS = 2;
const PATTERN = /[^\s*~][*~]/g;
/** Where `*` and `~` mean nothing, only words that were plainly meant as patterns count, and pasted code does not. */
const PATTERN_WORD = /(?<!\S)\p{L}+[*~](?!\S)/gu;
const QUOTES = /["“”„«»「」]/g;

/** An empty box matches every document. It goes through the parser, which applies the default exclusions. */
const EVERYTHING: ParseOptions = { macros: { all: Query.matchAll() } };

function textNodeOf(query: Query): TextNode | undefined {
  let found: TextNode | undefined;
  eachNode(query.node, (node) => {
    if (node.kind === 'text') found ??= node;
  });
  return found;
}

/** What is in the search box, and how it is read. */
export class TypedText {
  readonly text: string;
  /** The free-text fields in which its words are looked for. */
  readonly fields: readonly string[];
  readonly #context: RequestContext;
  /** The query language; words and quoted phrases; or words alone. */
  readonly #syntax: 'full' | 'quotes' | 'none';
  readonly #partial: boolean;
  /** `needed` forgives typos only if nothing matches without. */
  readonly #typos: 'never' | 'needed' | 'always';
  readonly #dropsWords: boolean;
  /** Operators, phrases and chosen fields ask for exact matches, which a search by meaning would not honour. */
  readonly #isHybrid: boolean;
  /** The `filters` parameter, which every request of a page repeats. */
  readonly #filters: string;

  constructor(request: Parameters, context: RequestContext) {
    const { attributes, limits } = context;
    const { hybrid, forgiving = hybrid !== undefined } = context.options;
    this.#context = context;
    this.text = request.text('query', limits.queryLength) ?? '';
    const advanced = request.choice('advancedSyntax', [undefined, true, false, 'true', 'false']);
    this.#syntax =
      advanced === undefined ? (forgiving ? 'quotes' : 'full') : String(advanced) === 'true' ? 'full' : 'none';
    if ((this.text.match(this.#syntax === 'full' ? PATTERN : PATTERN_WORD)?.length ?? 0) > limits.patterns) {
      throw new RequestError('QUERY_LIMIT', `The query has more than ${limits.patterns} words with * or ~. Use fewer.`);
    }
    const named = request.names('restrictSearchableAttributes') ?? [];
    this.fields = (
      named.length > 0
        ? named.map((name) => attributes.get(name, 'searched', ({ isText }) => isText))
        : attributes.all.filter(({ searchedByDefault }) => searchedByDefault)
    ).map(({ field }) => field);

    const isPlain = this.#syntax === 'none' || (this.#syntax === 'quotes' && this.text.search(QUOTES) < 0);
    this.#isHybrid = hybrid !== undefined && isPlain && named.length === 0;

    this.#partial = request.choice('queryType', ['prefixLast', 'prefixNone']) === 'prefixLast';
    const typos = String(
      request.choice('typoTolerance', [true, false, 'true', 'false', 'min', 'strict'], forgiving ? 'min' : true),
    );
    this.#typos = typos === 'false' ? 'never' : typos === 'min' ? 'needed' : 'always';
    const dropping = request.choice(
      'removeWordsIfNoResults',
      ['none', 'allOptional'],
      forgiving ? 'allOptional' : 'none',
    );
    this.#dropsWords = dropping === 'allOptional';
    this.#filters = request.text('filters') ?? '';
  }

  get isBlank(): boolean {
    return this.text.trim() === '';
  }

  /**
   * The query, with its reading chosen. What the widgets refine plays no part in that choice, or the counts of a facet
   * would differ from what refining finds.
   */
  async reading(): Promise<Reading> {
    const { conn, readings } = this.#context;
    if (this.isBlank) return { query: conn.queryParse('all', EVERYTHING), isStrict: true, relaxed: false };
    const key = JSON.stringify([
      this.text,
      this.fields,
      this.#syntax,
      this.#partial,
      this.#typos,
      this.#dropsWords,
      this.#filters,
      this.#isHybrid,
    ]);
    if (!readings.has(key)) readings.set(key, await this.#read());
    return readings.get(key)!;
  }

  /** The query, with its reading chosen. */
  async query(): Promise<Query> {
    return (await this.reading()).query;
  }

  /** The corrected text, if it has matches and the text as typed has none. An unfinished word is not a misspelt one. */
  async correction(filter: Query | undefined): Promise<string | undefined> {
    if (this.isBlank || (await this.reading()).isStrict || (await this.#hasMatches(this.text))) return undefined;
    // Under a filter, only a correction that finds something there is given.
    const { conn, signal } = this.#context;
    const corrected = await conn.spellCorrect(this.text, { ...this.#parsing, filter, signal });
    return corrected !== this.text && (await this.#hasMatches(corrected)) ? corrected : undefined;
  }

  async #read(): Promise<Reading> {
    const reading = await (this.#syntax === 'full' ? this.#parsed() : this.#typed());
    if (!this.#isHybrid) return reading;
    const within = this.#context.conn.queryParse('all', EVERYTHING);
    return { ...reading, query: await withMeaning(this.#context, { text: this.text, words: reading.query, within }) };
  }

  get #parsing(): ParseOptions {
    return { allow: this.#context.attributes.names, defaultAllow: this.fields, partial: this.#partial };
  }

  #textQuery(text: string, typos: boolean, relax: boolean): Query {
    const words = this.#syntax === 'none' ? text.replace(QUOTES, ' ') : text;
    return this.#context.conn.queryText(words, { allow: this.fields, partial: this.#partial, typos, relax });
  }

  async #typed(): Promise<Reading> {
    const context = this.#context;
    const query = this.#textQuery(this.text, this.#typos !== 'never', this.#dropsWords);
    const typed = textNodeOf(query);
    if (!typed) return { query, isStrict: false, relaxed: false };
    const filtered = this.#filters ? query.filter(parseFilterString(this.#filters, new Conditions(context))) : query;
    const results = await context.conn.search(filtered, {
      limit: 0,
      weighting: 'bool',
      signal: context.signal,
    });
    const { relaxed, matchesUpperBound } = results;
    const settled = textNodeOf(searchedQuery(results)) ?? typed;
    const isStrict = settled.reading === 'strict' && matchesUpperBound > 0;
    const chosen: TextNode = isStrict && this.#typos === 'always' ? { ...typed, reading: 'typos' } : settled;
    return { query: query.replaceText(typed, chosen), isStrict, relaxed };
  }

  /** Each looser reading is tried only if all before it match nothing. */
  async #parsed(): Promise<Reading> {
    const strict = this.#parsing;
    const loose = { ...strict, fuzzy: this.#typos !== 'never' };
    if (this.#typos === 'needed' && (await this.#finds(this.text, strict)))
      return { query: this.#parse(this.text, strict), isStrict: true, relaxed: false };
    const any = { ...loose, defaultOp: 'or' } as const;
    const relaxed = this.#dropsWords && !(await this.#finds(this.text, loose)) && (await this.#finds(this.text, any));
    return { query: this.#parse(this.text, relaxed ? any : loose), isStrict: false, relaxed };
  }

  #parse(text: string, reading: ParseOptions): Query {
    const query = this.#context.conn.queryParse(text, reading);
    if (!someNode(query.node, (node) => node.kind === 'editDistance' && node.distance > MOST_ERRORS)) return query;
    throw new RequestError(
      'QUERY_LIMIT',
      `A word may be given at most ${MOST_ERRORS} errors, as in word~${MOST_ERRORS}.`,
    );
  }

  #hasMatches(text: string): Promise<boolean> {
    return this.#syntax === 'full'
      ? this.#finds(text, this.#parsing)
      : this.#matches(this.#textQuery(text, false, false));
  }

  /** Whole words are tried first, because a short start stands for thousands of them. */
  async #finds(text: string, reading: ParseOptions): Promise<boolean> {
    return (
      (await this.#matches(this.#parse(text, { ...reading, partial: false }))) ||
      this.#matches(this.#parse(text, reading))
    );
  }

  async #matches(query: Query): Promise<boolean> {
    const { conn, pause, signal } = this.#context;
    await pause();
    const { matchesLowerBound } = await conn.search(query, { limit: 0, checkAtLeast: 1, weighting: 'bool', signal });
    return matchesLowerBound > 0;
  }
}
