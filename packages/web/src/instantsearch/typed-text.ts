import { Query, type ParseOptions } from 'xapling';
import { RequestError } from '../request-error.js';
import type { Context } from './context.js';
import type { Parameters } from './parameters.js';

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
    const { conn, texts, checkTime } = this.#context;
    if (this.isBlank) return conn.queryParse('all', EVERYTHING);
    const key = JSON.stringify([this.text, this.#readings]);
    let query = texts.get(key);
    for (const reading of query ? [] : this.#readings) {
      if (query && (await conn.count(query)) > 0) break;
      checkTime();
      query = conn.queryParse(this.text, reading);
    }
    texts.set(key, query!);
    return query!;
  }

  /** The corrected text, if it has matches and the text as typed has none. An unfinished word is not a misspelt one. */
  async correction(): Promise<string | undefined> {
    const { conn } = this.#context;
    const matches = async (text: string): Promise<boolean> =>
      (await conn.count(conn.queryParse(text, this.#strict))) > 0;
    if (this.isBlank || (await matches(this.text))) return undefined;
    const corrected = await conn.spellCorrect(this.text, this.#strict);
    return corrected !== this.text && (await matches(corrected)) ? corrected : undefined;
  }
}
