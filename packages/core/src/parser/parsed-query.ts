import { InvalidArgumentError } from '../errors.js';
import type { Query } from '../query/query.js';
import type { QueryParserOptions } from './options.js';
import type { QueryWord } from './token.js';
import type { WordQueries } from './word-queries.js';

/** A query, and what the parser did to the words of its string. */
export class ParsedQuery {
  readonly query: Query;
  /** The stop words that were left out, in order. */
  readonly stopList: readonly string[];
  readonly #unstemmed: ReadonlyMap<string, readonly string[]>;
  readonly #text: string;
  readonly #correctable: readonly QueryWord[];
  readonly #database: QueryParserOptions['database'];

  /** @internal */
  constructor(
    query: Query,
    words: WordQueries,
    source: { text: string; correctable: readonly QueryWord[]; database: QueryParserOptions['database'] },
  ) {
    this.query = query;
    this.stopList = words.stopList;
    this.#unstemmed = words.unstemmed;
    this.#text = source.text;
    this.#correctable = source.correctable;
    this.#database = source.database;
  }

  /** The words, as they were typed, that became a term. */
  unstem(term: string): readonly string[] {
    return this.#unstemmed.get(term) ?? [];
  }

  /** The string with its unprefixed words corrected from the spelling dictionary, or `undefined` if none needs it. */
  async correctedQuery(): Promise<string | undefined> {
    const database = this.#database;
    if (!database) throw new InvalidArgumentError('Spellings come from a database. Give the QueryParser one.');
    const suggestions = new Map<string, string | undefined>();
    let corrected = '';
    let copied = 0;
    for (const { name, written, start } of this.#correctable) {
      if (!suggestions.has(name)) suggestions.set(name, await database.getSpellingSuggestion(name));
      const suggestion = suggestions.get(name);
      if (suggestion === undefined) continue;
      corrected += this.#text.slice(copied, start) + suggestion;
      copied = start + written.length;
    }
    return copied === 0 ? undefined : corrected + this.#text.slice(copied);
  }
}
