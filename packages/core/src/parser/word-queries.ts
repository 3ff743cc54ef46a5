import { stemWord, type Stemmer } from '../analysis/stem.js';
import type { Stopper } from '../analysis/stopper.js';
import type { StemStrategy } from '../analysis/term-generator.js';
import { Query } from '../query/query.js';
import type { DefaultOperator, ExpansionLimit, QueryParserFlags, QueryParserOptions } from './options.js';
import type { QueryWord } from './token.js';

/** What is needed of a parser to turn words into terms. */
export interface WordSetup {
  readonly flags: Required<QueryParserFlags>;
  readonly stemmer: Stemmer | undefined;
  readonly stemStrategy: StemStrategy;
  readonly stopper: Stopper | undefined;
  readonly defaultOp: DefaultOperator;
  readonly database: QueryParserOptions['database'];
  readonly wildcardExpansion: ExpansionLimit;
  readonly partialExpansion: ExpansionLimit;
}

/** How far apart words may be under `NEAR` and `ADJ`, if the query does not say. */
export const DEFAULT_DISTANCE = 10;

/** Makes the queries for the words of one query string, and keeps a record of what became of them. */
export class WordQueries {
  readonly stopList: string[] = [];
  readonly unstemmed = new Map<string, string[]>();
  readonly #setup: WordSetup;

  constructor(setup: WordSetup) {
    this.#setup = setup;
  }

  /** Whether words with no operator between them must stand near each other. */
  get isPositional(): boolean {
    const { defaultOp, flags } = this.#setup;
    return flags.positions && (defaultOp === 'near' || defaultOp === 'phrase');
  }

  /** Joins operands with the default operator. Only words can be near each other, so other operands get AND. */
  join(queries: readonly Query[]): Query {
    const { defaultOp } = this.#setup;
    return defaultOp === 'near' || defaultOp === 'phrase' ? Query.and(queries) : Query[defaultOp](queries);
  }

  /** Whether the word is a stop word, which is then noted as left out. */
  stops({ name }: QueryWord): boolean {
    const isStopWord = this.#setup.stopper?.isStopWord(name) === true;
    if (isStopWord) this.stopList.push(name);
    return isStopWord;
  }

  /** A word by itself, with its synonyms if they are automatic. */
  word(word: QueryWord): Query {
    const { autoSynonyms, autoMultiwordSynonyms } = this.#setup.flags;
    return autoSynonyms || autoMultiwordSynonyms ? this.withSynonyms(word) : Query.or(this.#terms(word, 'anywhere'));
  }

  /** The synonyms of the word as it is, or else those of its stem. */
  withSynonyms(word: QueryWord): Query {
    const { database, stemmer } = this.#setup;
    const synonyms = word.field.prefixes.flatMap((prefix) => {
      const found = database?.synonyms(prefix + word.name) ?? [];
      if (found.length > 0 || !stemmer || !this.#isStemmed(word, 'anywhere')) return found;
      return database?.synonyms(`Z${prefix}${stemWord(stemmer, word.written)}`) ?? [];
    });
    return this.#synonym(Query.or(this.#terms(word, 'anywhere')), synonyms, word);
  }

  /** Words parted only by white space. If all are stop words they are kept, unless `mayBeEmpty`. */
  group(words: readonly QueryWord[], { mayBeEmpty }: { readonly mayBeEmpty: boolean }): Query | undefined {
    const { stopper, defaultOp } = this.#setup;
    const keepsAll = !mayBeEmpty && words.every(({ name }) => stopper?.isStopWord(name));
    if (this.isPositional) {
      const kept = words.filter((word) => keepsAll || !this.stops(word));
      if (kept.length === 0) return undefined;
      return this.near(kept, defaultOp === 'near' ? 'NEAR' : 'ADJ', DEFAULT_DISTANCE);
    }
    const queries: Query[] = [];
    for (let i = 0; i < words.length; i++) {
      if (!keepsAll && this.stops(words[i])) continue;
      const { length, synonyms } = this.#longestKey(words, i);
      const run = words.slice(i, i + length);
      const plain = (word: QueryWord): Query => Query.or(this.#terms(word, 'anywhere'));
      queries.push(length === 1 ? this.word(words[i]) : this.#synonym(this.join(run.map(plain)), synonyms, words[i]));
      i += length - 1;
    }
    return queries.length === 0 ? undefined : this.join(queries);
  }

  /** A phrase lies within one field, so a name with several prefixes gives one phrase for each. */
  phrase(words: readonly QueryWord[]): Query {
    const { prefixes } = words[0].field;
    return Query.or(
      prefixes.map((prefix) => {
        const terms = words.map((word) => this.#term(word, prefix, 'inPlace'));
        return this.#setup.flags.positions ? Query.phrase(terms) : Query.and(terms);
      }),
    );
  }

  near(words: readonly QueryWord[], operator: 'NEAR' | 'ADJ', distance: number): Query {
    const window = distance + words.length - 1;
    const together = (terms: Query[]): Query => {
      if (!this.#setup.flags.positions) return Query.and(terms);
      return operator === 'NEAR' ? Query.near(terms, { window }) : Query.phrase(terms, { window });
    };
    const { field } = words[0];
    if (words.some((word) => word.field !== field)) {
      return together(words.map((word) => Query.or(this.#terms(word, 'inPlace'))));
    }
    return Query.or(field.prefixes.map((prefix) => together(words.map((word) => this.#term(word, prefix, 'inPlace')))));
  }

  /** Every character of a run without spaces, and every pair. */
  unspaced(words: readonly QueryWord[]): Query {
    const grams = words.flatMap((word, i) => {
      if (i + 1 === words.length) return [word];
      const next = words[i + 1];
      return [word, { ...word, name: word.name + next.name, written: word.written + next.written }];
    });
    const { prefixes } = words[0].field;
    return Query.or(prefixes.map((prefix) => Query.and(grams.map((gram) => this.#term(gram, prefix, 'anywhere')))));
  }

  wildcard(word: QueryWord): Query {
    return this.#patterns(word, this.#setup.wildcardExpansion);
  }

  glob(word: QueryWord): Query {
    return this.#patterns(word, { ...this.#setup.wildcardExpansion, glob: true });
  }

  /** The word as it stands counts twice, so that it outranks the words that it only begins. */
  partial(word: QueryWord): Query {
    return Query.or([this.#patterns(word, this.#setup.partialExpansion), Query.synonym(this.#terms(word, 'anywhere'))]);
  }

  fuzzy({ name, field }: QueryWord, distance: number): Query {
    const scope = { prefixes: field.prefixes.map((prefix) => ({ prefix, factor: 1 })), lengths: [] };
    // Without a first letter to hold on to, a word of no field would match the terms of other fields by their prefix.
    const fixedPrefix = field.prefixes.includes('') ? 1 : 0;
    return Query.editDistance(name, { ...this.#setup.wildcardExpansion, distance, fixedPrefix, scope });
  }

  #patterns({ name, field }: QueryWord, limit: ExpansionLimit & { readonly glob?: boolean }): Query {
    if (field.prefixes.length === 1) return Query.wildcard(field.prefixes[0] + name, limit);
    return Query.synonym(field.prefixes.map((prefix) => Query.wildcard(prefix + name, { ...limit, combiner: 'or' })));
  }

  #synonym(query: Query, synonyms: readonly string[], { position }: QueryWord): Query {
    return Query.synonym([query, ...synonyms.map((term) => Query.term(term, { position }))]);
  }

  /** The longest run of two or more words from `start` that has synonyms; a length of 1 if there is none. */
  #longestKey(words: readonly QueryWord[], start: number): { length: number; synonyms: readonly string[] } {
    const { database, flags } = this.#setup;
    let longest = { length: 1, synonyms: [] as readonly string[] };
    if (!database || !flags.autoMultiwordSynonyms) return longest;
    for (const key of database.synonymKeys(`${words[start].name} `)) {
      const names = key.split(' ');
      if (names.length > longest.length && names.every((name, i) => words[start + i]?.name === name)) {
        longest = { length: names.length, synonyms: database.synonyms(key) };
      }
    }
    return longest;
  }

  #terms(word: QueryWord, use: 'anywhere' | 'inPlace'): Query[] {
    return word.field.prefixes.map((prefix) => this.#term(word, prefix, use));
  }

  /** Under `some`, stems have no positions. */
  #isStemmed({ stemmable }: QueryWord, use: 'anywhere' | 'inPlace'): boolean {
    const { stemStrategy } = this.#setup;
    if (stemStrategy === 'some') return stemmable && use === 'anywhere';
    return stemStrategy === 'someFullPos' ? stemmable : stemStrategy !== 'none';
  }

  #term(word: QueryWord, prefix: string, use: 'anywhere' | 'inPlace'): Query {
    const { stemmer, stemStrategy } = this.#setup;
    const term =
      stemmer && this.#isStemmed(word, use)
        ? (stemStrategy === 'all' ? '' : 'Z') + prefix + stemWord(stemmer, word.written)
        : prefix + word.name;
    if (this.unstemmed.get(term)?.push(word.written) === undefined) this.unstemmed.set(term, [word.written]);
    return Query.term(term, { position: word.position });
  }
}
