import { stemmerFor } from '../analysis/stem.js';
import { choice, flag, refuse, text as checkText, withMethod } from '../argument.js';
import { checkLength } from '../query/limits.js';
import { Query } from '../query/query.js';
import { warnOfUnknownOptions } from '../option-names.js';
import { FieldTable, textField, type FieldProcessor } from './fields.js';
import { Grammar, Unparseable } from './grammar.js';
import { Lexer } from './lexer.js';
import { DEFAULT_FLAGS, type ParseQueryOptions, type QueryParserFlags, type QueryParserOptions } from './options.js';
import { ParsedQuery } from './parsed-query.js';
import { RangeProcessor } from './range-processor.js';
import { WordQueries, type WordSetup } from './word-queries.js';

const OPTIONS = {
  stemmer: 0,
  stemStrategy: 0,
  stopper: 0,
  defaultOp: 0,
  database: 0,
  flags: 0,
  wildcardExpansion: 0,
  partialExpansion: 0,
} as const;

type Flags = Required<QueryParserFlags>;

/** Which filters are alternatives to one another. */
export interface FilterOptions {
  /** Filters of one group are joined by OR, and the groups by AND. With `''`, each filter must match by itself. */
  readonly grouping?: string;
}

const FLAG_NAMES = Object.keys(DEFAULT_FLAGS) as (keyof Flags)[];
const NO_SYNTAX = Object.fromEntries(FLAG_NAMES.map((name) => [name, false])) as Flags;
const UNPREFIXED = textField(['']);

function changeFlags(flags: Flags, changes: QueryParserFlags | undefined): Flags {
  if (changes === undefined) return flags;
  if (typeof changes !== 'object' || changes === null) refuse('flags', 'an object such as { wildcard: true }', changes);
  const changed = { ...flags };
  for (const [name, value] of Object.entries(changes)) {
    if (value !== undefined) changed[choice('A flag', name, FLAG_NAMES)] = flag(name, value);
  }
  return changed;
}

/**
 * Turns a string in Xapian's query syntax into a query for the terms that a `TermGenerator` makes.
 *
 * @example
 * const parser = new QueryParser({ stemmer: 'en', flags: { wildcard: true } }).addPrefix('title', 'S');
 * parser.parseQuery('title:dragons +fire* -"ice age"');
 */
export class QueryParser {
  readonly #setup: WordSetup;
  readonly #fields = new FieldTable();
  readonly #ranges: { processor: RangeProcessor; grouping: string }[] = [];

  constructor(options: QueryParserOptions = {}) {
    warnOfUnknownOptions('QueryParser', options, OPTIONS);
    const { stemStrategy = 'some', defaultOp = 'or', stopper, database, wildcardExpansion = {} } = options;
    const partialExpansion = { limit: 100, onLimit: 'mostFrequent', ...options.partialExpansion } as const;
    // The builder checks the limits now, rather than at the first query that has a pattern.
    for (const limit of [wildcardExpansion, partialExpansion]) Query.wildcard('', limit);
    this.#setup = {
      flags: changeFlags(DEFAULT_FLAGS, options.flags),
      stemmer: stemmerFor(options.stemmer),
      stemStrategy: choice('stemStrategy', stemStrategy, ['none', 'some', 'someFullPos', 'all', 'allZ']),
      defaultOp: choice('defaultOp', defaultOp, ['or', 'and', 'near', 'phrase', 'eliteSet', 'synonym', 'max']),
      stopper: stopper && withMethod('stopper', stopper, 'isStopWord'),
      database: database && withMethod('database', database, 'getSpellingSuggestion'),
      wildcardExpansion,
      partialExpansion,
    };
  }

  /**
   * Makes `name:word` search the free text under a prefix. A name may have several prefixes, and a prefix several
   * names. The empty name stands for words without a field.
   */
  addPrefix(name: string, prefix: string | FieldProcessor): this {
    this.#fields.add(name, 'text', prefix, '');
    return this;
  }

  /** Makes `name:value` a filter on the term with that prefix. By default, the filters of one name are a group. */
  addBooleanPrefix(name: string, prefix: string | FieldProcessor, { grouping = name }: FilterOptions = {}): this {
    this.#fields.add(name, 'filter', prefix, checkText('grouping', grouping));
    return this;
  }

  /** Makes `begin..end` a filter. Processors are tried in order. By default, the ranges of one slot are a group. */
  addRangeProcessor(processor: RangeProcessor, options: FilterOptions = {}): this {
    if (!(processor instanceof RangeProcessor)) refuse('A range processor', 'a RangeProcessor', processor);
    this.#ranges.push({ processor, grouping: checkText('grouping', options.grouping ?? `\0${processor.slot}`) });
    return this;
  }

  /** The query for a string. An operator without an operand, and an unknown range, give a `QuerySyntaxError`. */
  parseQuery(text: string, options?: ParseQueryOptions): Query {
    return this.parse(text, options).query;
  }

  /** Like `parseQuery`, but also gives the stop list, the unstemmed words and the corrected query. */
  parse(text: string, options: ParseQueryOptions = {}): ParsedQuery {
    warnOfUnknownOptions('Parsing a query', options, { flags: 0, defaultPrefix: 0 });
    const { flags: changes, defaultPrefix } = options;
    checkLength(checkText('A query string', text).length);
    const flags = changeFlags(this.#setup.flags, changes);
    try {
      return this.#parse(text, flags, defaultPrefix);
    } catch (error) {
      if (!(error instanceof Unparseable)) throw error;
      return this.#parse(text, { ...NO_SYNTAX, nGrams: flags.nGrams, positions: flags.positions }, defaultPrefix);
    }
  }

  #parse(text: string, flags: Flags, prefix: string | undefined): ParsedQuery {
    const fields = this.#fields;
    const defaultField = prefix ? textField([checkText('defaultPrefix', prefix)]) : (fields.get('') ?? UNPREFIXED);
    const { tokens, correctable } = new Lexer(text, { flags, fields, defaultField, ranges: this.#ranges });
    const setup = { ...this.#setup, flags };
    const words = new WordQueries(setup);
    const query = new Grammar(tokens, words, setup).parse();
    return new ParsedQuery(query, words, { text, correctable, database: setup.database });
  }
}
