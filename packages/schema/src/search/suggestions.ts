// Completions and corrections of a connection, which look at the whole text and at a filter.
import { BoolWeight, Query } from 'xapling/core';
import { enquire, type SearchIndex } from 'xapling/core/internal';
import { checkedCount, optionReader } from '../arguments.js';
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
}

/** The options of `spellCorrect`: those with which the text will be parsed, and a filter. */
export interface CorrectOptions<Name extends string = string> extends ParseOptions<Name> {
  /** Only documents that match this count, and a correction that finds none of them is never given. */
  readonly filter?: QueryInput | undefined;
}

const readCompleteOptions = optionReader<CompleteOptions>('complete', { allow: 0, deny: 0, limit: 0, filter: 0 });
const UNWEIGHTED = { weight: new BoolWeight() };

async function hasMatches(database: SearchIndex, query: Query): Promise<boolean> {
  return (await enquire(database, query, UNWEIGHTED).getMSet(0, 1)).items.length > 0;
}

/** What `SearchConnection.complete` returns. */
export async function completions(
  database: SearchIndex,
  { schema, parser, registry }: SearchModel,
  text: string,
  options: CompleteOptions | undefined,
): Promise<Completion[]> {
  const { limit = 10, filter: given, ...choice } = readCompleteOptions(options);
  checkedCount('limit', limit);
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
  return complete(database, scope, text, {
    limit,
    respell: respellFrom(database, schema, filter),
    async matching(words) {
      if (scope.tokenize(words).length === 0) {
        const all = filtered(parser.withoutExcluded(Query.matchAll()));
        return all.node.kind === 'all' ? undefined : all;
      }
      return (await hasMatches(database, parsed(words))) ? parsed(words) : typed(words);
    },
    finds: (words) => hasMatches(database, parsed(words)),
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
  const { filter, ...reading } = options ?? {};
  // Within the filter, a word that only other documents have is as unknown as one that none has.
  const database = filter == null ? whole : await whole.within(toQuery(filter, registry));
  const parseOptions = typeof options === 'object' && options !== null && 'filter' in options ? reading : options;
  return parser.spellCorrect(database, text, parseOptions, {
    mustFind: isFiltered,
    finds: (words) => hasMatches(database, parser.parse(words, { ...reading, strict: false, fuzzy: false }, database)),
  });
}
