import { foldWord, Query, tokenize, type Scope, type Token } from 'xapling/core';
import { POSITION_GAP } from './field-words.js';
import { Leaves, type Pattern } from './leaves.js';
import type { TextField } from './text-field.js';
import { allowedTypos, PARTIAL_FACTOR, TYPO_FACTOR } from './tuning.js';
import { dictionaryWords, joinedGroups, sequenceWords } from './word-groups.js';

/** How a typed word is matched. */
export interface WordMatching {
  /** It may be the start of a longer word. */
  readonly partial?: boolean | undefined;
  /** It may be mistyped: `true` forgives errors by its length, and a number forgives that many. */
  readonly fuzzy?: boolean | number | undefined;
  /** Joins words that were typed without a space but are not one thing, as in Chinese. Default `and`. */
  readonly operator?: 'and' | 'or' | undefined;
}

/** What an index term stands for. */
export interface TermOrigin {
  readonly field: string;
  readonly word: string;
  readonly stemmed: boolean;
}

interface Arrangement {
  readonly window?: number | undefined;
  readonly ordered?: boolean | undefined;
}

const PLAIN_WORD = /^[a-z0-9]+$/i;
/** Scripts whose characters are typed in several strokes, so that the last may be unfinished. */
const BUILT_UP = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
const NO_OPTIONS = {};

/**
 * Turns typed words into queries over a set of free-text fields. Make one for each set and keep it. Its methods take
 * text as it was typed, and give `undefined` if that holds no word.
 */
export class TextScope {
  readonly fields: readonly TextField[];
  /** The terms that describe a text's subject, for `Query.similar`: stems where a field has them, or else words. */
  readonly scope: Scope;
  /** Whether any field has a stemmer, and so is known to be in a language. */
  readonly hasLanguage: boolean;
  readonly #leaves: Leaves;
  readonly #leavesByField: readonly Leaves[];
  readonly #stopped: readonly TextField[];
  #stopWords: readonly string[] | undefined;

  constructor(fields: readonly TextField[]) {
    this.fields = fields;
    this.#leaves = new Leaves(fields);
    this.#leavesByField = fields.map((field) => new Leaves([field]));
    this.hasLanguage = fields.some(({ stemmer }) => stemmer);
    this.#stopped = fields.filter(({ stopper }) => stopper);
    this.scope = {
      prefixes: fields.map((field) => ({
        prefix: field.stemmer ? field.stemPrefix : field.prefix,
        factor: field.weight,
      })),
      lengths: fields.map(({ lengthSlot, weight }) => ({ slot: lengthSlot, factor: weight })),
    };
  }

  /** The words and stems that `Query.similar` should never choose. */
  get stopWords(): readonly string[] {
    return (this.#stopWords ??= [...new Set(this.fields.flatMap(({ commonWords }) => [...commonWords]))]);
  }

  /** Cuts a text into words by the rules of the fields' index. */
  tokenize(text: string): Token[] {
    return tokenize(text, this.fields.at(0));
  }

  /** What was typed between two spaces: a word in any of its forms, or words that punctuation ties together. */
  word(chunk: string, options: WordMatching = NO_OPTIONS): Query | undefined {
    if (PLAIN_WORD.test(chunk)) {
      const word = chunk.toLowerCase();
      return this.#single(word, word, options);
    }
    const groups = joinedGroups(chunk, this.tokenize(chunk));
    const finished = { ...options, partial: false };
    const queries = groups.map((group, i) => this.#group(chunk, group, i === groups.length - 1 ? options : finished));
    return queries.length === 0 ? undefined : combine(queries, options);
  }

  /** Words as they were written, in order and within one field. With `window`, others may lie between them. */
  phrase(text: string, { window, partial }: { window?: number; partial?: boolean } = NO_OPTIONS): Query | undefined {
    const tokens = this.tokenize(text);
    if (tokens.length === 0) return undefined;
    // A wider window lets the characters of a pair come apart.
    const words =
      window !== undefined && window > tokens.length ? tokens.map(({ word }) => word) : sequenceWords(tokens);
    const arrangement = { window: window !== undefined && window > tokens.length ? window : undefined };
    return this.#loosened(
      this.#sequence(
        words.map((word) => ({ word })),
        arrangement,
      ),
      words,
      { partial },
      arrangement,
    );
  }

  /** Words as they were written, within `window` positions of one field, where each chunk counts as one position. */
  near(
    chunks: readonly string[],
    { window, ordered = false }: { window: number; ordered?: boolean },
  ): Query | undefined {
    const sequences = chunks.map((chunk) => sequenceWords(this.tokenize(chunk))).filter((words) => words.length > 0);
    const patterns = sequences.flat().map((word) => ({ word }));
    if (patterns.length === 0) return undefined;
    return this.#sequence(patterns, { window: window + patterns.length - sequences.length, ordered });
  }

  /** Every word that starts with the chunk, all ranked alike. */
  wildcard(chunk: string): Query | undefined {
    const tokens = this.tokenize(chunk);
    const words = sequenceWords(tokens);
    if (words.length === 0) return undefined;
    const open = canGrow(tokens[tokens.length - 1]);
    return this.#sequence(words.map((word, i) => ({ word, partial: open && i === words.length - 1 })));
  }

  /** A chunk that may be mistyped, by a stated number of errors or by what its length allows. */
  fuzzy(chunk: string, distance?: number): Query | undefined {
    return this.word(chunk, { fuzzy: distance ?? true });
  }

  /** Whether the `stop` option of any of the fields names the chunk. */
  isStopWord(chunk: string): boolean {
    if (this.#stopped.length === 0) return false;
    const tokens = PLAIN_WORD.test(chunk) ? undefined : this.tokenize(chunk);
    if (tokens && joinedGroups(chunk, tokens).length !== 1) return false;
    if (tokens && tokens.length > 1 && !tokens[0].unspaced) return false;
    const word = tokens ? tokens.map((token) => token.word).join('') : foldWord(chunk);
    return this.#stopped.some((field) => field.isStopWord(word));
  }

  /** Whether the chunk is a common word of a field's language. One in capitals, as `IT` or `WHO`, is taken for a name. */
  isCommonWord(chunk: string): boolean {
    if (chunk.length > 1 && chunk === chunk.toUpperCase()) return false;
    const word = PLAIN_WORD.test(chunk) ? chunk.toLowerCase() : foldWord(chunk);
    return this.fields.some((field) => field.stemmer && field.commonWords.has(word));
  }

  /** The field and word behind an index term, if it is one of these fields'. */
  describeTerm(term: string): TermOrigin | undefined {
    for (const { name, prefix, stemPrefix } of this.fields) {
      const stemmed = term.startsWith(stemPrefix);
      if (stemmed || term.startsWith(prefix)) return { field: name, word: term.slice(prefix.length), stemmed };
    }
    return undefined;
  }

  #single(word: string, written: string, options: WordMatching): Query {
    if (this.fields.length === 0) return Query.matchNothing();
    const whole = this.#leaves.inflected(word, written);
    return options.partial || options.fuzzy ? this.#loosened(whole, [word], options) : whole;
  }

  #group(chunk: string, group: readonly Token[], options: WordMatching): Query {
    const [{ word, start, end, unspaced }] = group;
    if (!unspaced)
      return group.length === 1 ? this.#single(word, chunk.slice(start, end), options) : this.#tied(group, options);
    const words = dictionaryWords(chunk, group);
    const partial = options.partial && canGrow(group[group.length - 1]);
    const queries = words.map((tokens, i) => this.#tied(tokens, { partial: partial && i === words.length - 1 }));
    // Texts that have the words together, as they were typed, come first.
    return queries.length === 1 ? queries[0] : Query.andMaybe(combine(queries, options), this.#tied(group, NO_OPTIONS));
  }

  #tied(tokens: readonly Token[], options: WordMatching): Query {
    const words = sequenceWords(tokens);
    return this.#loosened(this.#sequence(words.map((word) => ({ word }))), words, options);
  }

  /** Adds the looser readings of some words. Each matches all that the stricter ones do, which so add up to more. */
  #loosened(
    strict: Query,
    words: readonly string[],
    { partial, fuzzy }: WordMatching,
    arrangement?: Arrangement,
  ): Query {
    const allowed = words.map((word) => (fuzzy === true ? allowedTypos(word) : fuzzy || 0));
    const most = allowed.reduce((a, b) => Math.max(a, b));
    const readings = [strict];
    for (let typos = partial ? 0 : 1; typos <= most; typos = typos < 2 || typos === most ? typos + 1 : most) {
      const patterns = words.map((word, i) => ({
        word,
        partial: partial && i === words.length - 1,
        typos: Math.min(typos, allowed[i]),
      }));
      const factor = (partial ? PARTIAL_FACTOR : 1) * TYPO_FACTOR ** Math.min(typos, 3);
      readings.push(Query.scale(this.#sequence(patterns, arrangement), factor));
    }
    return readings.length === 1 ? strict : Query.or(readings);
  }

  /** Words that stand together in one field. A field without positions can only promise to have them all. */
  #sequence(patterns: readonly Pattern[], { window, ordered = true }: Arrangement = NO_OPTIONS): Query {
    if (this.fields.length === 0) return Query.matchNothing();
    const weighted = patterns.map((pattern) => this.#leaves.matching(pattern));
    if (weighted.length === 1) return weighted[0];
    // No window reaches across the gap between two values of an array.
    const span = { window: Math.max(patterns.length, Math.min(window ?? 0, POSITION_GAP + 1)) };
    const together = ({ positions }: TextField, words: readonly Query[]): Query =>
      !positions ? Query.and(words) : ordered ? Query.phrase(words, span) : Query.near(words, span);
    if (this.fields.length === 1) return together(this.fields[0], weighted);
    const inOneField = this.fields.map((field, i) =>
      together(
        field,
        patterns.map((pattern) =>
          pattern.partial || pattern.typos
            ? this.#leavesByField[i].matching(pattern)
            : Query.term(field.prefix + pattern.word),
        ),
      ),
    );
    return Query.filter(Query.and(weighted), Query.or(inOneField));
  }
}

/** Whether more typing could make a token into another term. A Chinese character is complete as it is. */
function canGrow({ word, unspaced }: Token): boolean {
  return !unspaced || BUILT_UP.test(word);
}

function combine(queries: readonly Query[], { operator }: WordMatching): Query {
  return queries.length === 1 ? queries[0] : operator === 'or' ? Query.or(queries) : Query.and(queries);
}
