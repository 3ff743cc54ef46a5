// Completions and corrections of a connection, which look at the whole text and at a filter.
import { AbortedError, BoolWeight, Query } from 'xapling/core';
import { enquire, optionalCount, optionReader, Pace, type SearchIndex } from 'xapling/core/internal';
import type { FieldChoice } from '../model/compiled-schema.js';
import type { ParseOptions } from '../parse/index.js';
import { complete, respellFrom, type Completion } from '../text/index.js';
import { typedQuery } from '../typed/index.js';
import { toQuery, type QueryInput } from './query-input.js';
import type { SearchModel } from './search-model.js';

/** The options of `complete`. */
export interface CompleteOptions<Name extends string = string> extends FieldChoice<Name> {
  /** Default 10. */
  readonly limit?: number | undefined;
  /** Only documents that match this count. */
  readonly filter?: QueryInput | undefined;
  /** Stops it with an `AbortedError`. */
  readonly signal?: AbortSignal | undefined;
}

/** The options of `spellCorrect`: those with which the text will be parsed, and a filter. */
export interface CorrectOptions<Name extends string = string> extends ParseOptions<Name> {
  /** Only documents that match this count, and a correction that finds none of them is never given. */
  readonly filter?: QueryInput | undefined;
  /** Stops it with an `AbortedError`. */
  readonly signal?: AbortSignal | undefined;
}

const readCompleteOptions = optionReader<CompleteOptions>('complete', {
  allow: 0,
  deny: 0,
  limit: 0,
  filter: 0,
  signal: 0,
});
const UNWEIGHTED = { weight: new BoolWeight() };

/** The many small searches behind one suggestion. Each may be too short to pause by itself, so this pauses between them. */
class Trials {
  readonly #database: SearchIndex;
  readonly #signal: AbortSignal | undefined;
  readonly #pace = new Pace();

  constructor(database: SearchIndex, signal: AbortSignal | undefined) {
    this.#database = database;
    this.#signal = signal;
  }

  readonly pause = async (): Promise<void> => {
    if (this.#pace.due) await this.#pace.rest();
    if (this.#signal?.aborted) throw new AbortedError(this.#signal.reason);
  };

  async finds(query: Query): Promise<boolean> {
    await this.pause();
    return (await enquire(this.#database, query, UNWEIGHTED).getMSet(0, 1, { signal: this.#signal })).size > 0;
  }

  async count(query: Query): Promise<number> {
    await this.pause();
    return enquire(this.#database, query, UNWEIGHTED).count({ signal: this.#signal });
  }
}

/** What `SearchConnection.complete` returns. */
export async function completions(
  database: SearchIndex,
  { schema, parser, registry }: SearchModel,
  text: string,
  options: CompleteOptions | undefined,
): Promise<Completion[]> {
  const { limit = 10, filter: given, signal, ...choice } = readCompleteOptions(options);
  optionalCount('limit', limit);
  const filter = given == null ? undefined : toQuery(given, registry);
  const fields = schema.choose(
    schema.textFields.filter((field) => choice.allow || field.searchByDefault),
    choice,
  );
  const scope = schema.textScope(fields);
  const names = fields.map(({ name }) => name);
  const filtered = (query: Query): Query => (filter ? query.filter(filter) : query);

  // A text may name only the fields that are completed from, so that it cannot probe others that the caller hides.
  const parsed = (words: string): Query =>
    filtered(parser.parse(words, { defaultAllow: names, ...(choice.allow && { allow: names }) }, database));
  const typed = (words: string): Query => {
    const strictly = { allow: names, typos: false, relax: false };
    return filtered(parser.withoutExcluded(typedQuery(schema, words, strictly, parser.thesaurus(database))));
  };
  const trials = new Trials(database, signal);
  return complete(database, scope, text, {
    limit,
    pause: trials.pause,
    respell: respellFrom(database, schema, filter),
    async matching(words) {
      if (scope.tokenize(words).length === 0) {
        const all = filtered(parser.withoutExcluded(Query.matchAll()));
        return all.node.kind === 'all' ? undefined : all;
      }
      return (await trials.finds(parsed(words))) ? parsed(words) : typed(words);
    },
    finds: (words) => trials.finds(parsed(words)),
  });
}

/** What `SearchConnection.spellCorrect` returns. */
export async function correction(
  whole: SearchIndex,
  { parser, registry }: SearchModel,
  text: string,
  options: CorrectOptions | undefined,
): Promise<string> {
  const isFiltered = options?.filter != null;
  const { filter, signal, ...reading } = options ?? {};
  // Within the filter, a word that only other documents have is as unknown as one that none has.
  const database = filter == null ? whole : await whole.within(toQuery(filter, registry));
  // Options that are no object go on as they are, for the parser to refuse.
  const parseOptions = typeof options === 'object' && options !== null && !Array.isArray(options) ? reading : options;
  const trials = new Trials(database, signal);
  const parsed = (words: string): Query => parser.parse(words, { ...reading, strict: false, fuzzy: false }, database);
  return parser.spellCorrect(database, text, parseOptions, {
    mustFind: isFiltered,
    pause: trials.pause,
    finds: (words) => trials.finds(parsed(words)),
    count: (words) => trials.count(parsed(words)),
  });
}
