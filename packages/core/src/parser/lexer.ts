import { PICTOGRAPH, UNSPACED } from '../analysis/character-classes.js';
import { after, classAt } from '../analysis/characters.js';
import { foldWord } from '../analysis/fold.js';
import { clusterEnd, WordEnds } from '../analysis/word-end.js';
import { QuerySyntaxError } from '../errors.js';
import { checkClauses } from '../query/limits.js';
import type { Query } from '../query/query.js';
import { filterQuery, runProcessor, type FieldTable, type ParserField } from './fields.js';
import type { QueryParserFlags } from './options.js';
import { closingQuote } from './quotes.js';
import type { RangeProcessor } from './range-processor.js';
import type { QueryToken, QueryWord } from './token.js';

/** What the lexer needs of a parser. */
export interface LexerSetup {
  readonly flags: Required<QueryParserFlags>;
  readonly fields: FieldTable;
  readonly defaultField: ParserField;
  readonly ranges: readonly { readonly processor: RangeProcessor; readonly grouping: string }[];
}

const SPACES = /\s*/y;
/** Punctuation that ties words into a phrase, as in `e-mail` and `/etc/passwd`. */
const TIES = /[-./:\\@]*/y;
const FIELD_NAME = /[\p{L}\p{N}_][\p{L}\p{M}\p{N}_]{0,255}(?=:[^\s)])/uy;
const BARE_VALUE = /[^\s)]*/y;
const BEFORE_DOTS = /[^\s("“”]*/y;
const DISTANCE = /\/0*([1-9]\d{0,8})(?=\s|$)/y;
const EDITS = /~(\d{0,3})(?![\p{L}\p{N}_])/uy;
/** Word characters and wildcards, with at least one of each. No more than a term's length is looked at. */
const GLOB = /(?=[\p{L}\p{M}\p{N}_]{0,255}[*?])[*?]{0,255}[\p{L}\p{N}_][\p{L}\p{M}\p{N}_*?]*/uy;
const LOWER_CASE_START = /^[\p{Ll}\p{Lt}\p{Lm}\p{Lo}]/u;
const NOT_BEFORE_STEM = '(/\\@<>=*[{"';
const OPERATORS = new Set(['AND', 'OR', 'NOT', 'XOR', 'NEAR', 'ADJ']);
const WORD_ENDS = { byCharacter: new WordEnds({ nGrams: true }), byRun: new WordEnds({ nGrams: false }) };

function isCurly(code: number): boolean {
  return code === 0x201c || code === 0x201d;
}

function isQuote(character: string | undefined): boolean {
  return character === '"' || character === '“' || character === '”';
}

/** Cuts a query string into tokens. Punctuation that is no syntax where it stands only parts words. */
export class Lexer {
  readonly tokens: QueryToken[] = [];
  /** The words that a spelling dictionary may correct. */
  readonly correctable: QueryWord[] = [];
  readonly #text: string;
  readonly #setup: LexerSetup;
  readonly #flags: Required<QueryParserFlags>;
  /** The field of each open bracket, after the default one. */
  readonly #fields: ParserField[];
  #position = 0;
  /** Where a word must start to be grouped with the one before. */
  #groupAt = -1;
  /** No range starts before this offset, which keeps the search for `..` linear. */
  #noRangeBefore = 0;
  #lastStraight: number | undefined;

  constructor(text: string, setup: LexerSetup) {
    this.#text = text;
    this.#setup = setup;
    this.#flags = setup.flags;
    this.#fields = [setup.defaultField];
    let previous = ' ';
    for (let at = this.#skip(SPACES, 0); at < text.length;) {
      const start = at;
      const next = this.#range(at) ?? (this.#startsTerm(at) ? this.#term(at) : this.#punctuation(at, previous));
      at = this.#skip(SPACES, next);
      // Only punctuation that stands alone is syntax: the last `+` of `c++` is not.
      previous = at > next ? ' ' : next === start + 1 || text[next - 1] === '(' ? text[next - 1] : 'a';
      checkClauses(this.#position);
    }
    for (let open = this.#fields.length; open > 1; open--) this.tokens.push({ kind: ')' });
  }

  get #field(): ParserField {
    return this.#fields[this.#fields.length - 1];
  }

  #skip(pattern: RegExp, at: number): number {
    pattern.lastIndex = at;
    return pattern.test(this.#text) ? pattern.lastIndex : at;
  }

  #match(pattern: RegExp, at: number): RegExpExecArray | null {
    pattern.lastIndex = at;
    return pattern.exec(this.#text);
  }

  #startsWord(at: number): boolean {
    return classAt(this.#text, at) <= UNSPACED;
  }

  #startsTerm(at: number): boolean {
    return this.#startsWord(at) || (this.#flags.glob && this.#skip(GLOB, at) > at);
  }

  #isUnspaced(at: number): boolean {
    const kind = classAt(this.#text, at);
    return kind === PICTOGRAPH || (kind === UNSPACED && this.#flags.nGrams);
  }

  #punctuation(at: number, previous: string): number {
    const text = this.#text;
    const flags = this.#flags;
    const character = text[at];
    const next = after(text, at);
    if (isQuote(character)) return flags.phrase ? this.#quoted(next, this.#field) : next;
    if (character === '+' || character === '-') {
      const isSign = ' ('.includes(previous) && /[^\s+-]/.test(text.charAt(next));
      if (isSign && flags.loveHate) this.tokens.push({ kind: character });
    } else if (character === '(' && ' ()+-'.includes(previous)) {
      const inside = this.#skip(SPACES, next);
      if (text[inside] === ')') return inside + 1;
      if (flags.boolean && inside < text.length) this.#open(this.#field);
    } else if (character === ')' && flags.boolean) {
      if (this.#fields.length > 1) this.#fields.pop();
      this.tokens.push({ kind: ')' });
    } else if (character === '~' && flags.synonym && ' (+-'.includes(previous) && this.#startsWord(next)) {
      return this.#term(next, 'synonym');
    }
    return next;
  }

  #open(field: ParserField): void {
    this.#fields.push(field);
    this.tokens.push({ kind: '(' });
  }

  #range(start: number): number | undefined {
    const { ranges, fields } = this.#setup;
    if (ranges.length === 0 || start < this.#noRangeBefore) return undefined;
    const text = this.#text;
    const before = text.slice(start, this.#skip(BEFORE_DOTS, start));
    const dots = before.indexOf('..');
    const end = dots < 0 ? start : this.#skip(BARE_VALUE, start + dots + 2);
    if (dots < 0 || end === start + 2) {
      this.#noRangeBefore = start + before.length;
      return undefined;
    }
    for (const { processor, grouping } of ranges) {
      const query = processor.check(before.slice(0, dots), text.slice(start + dots + 2, end));
      if (query) return this.#filter(query, grouping, end);
    }
    const field = fields.get(this.#match(FIELD_NAME, start)?.[0] ?? ':');
    if (/^[+-][^+-]/.test(before) || field?.kind === 'filter' || field?.processor) return undefined;
    throw new QuerySyntaxError(`No range processor understands "${text.slice(start, Math.min(end, start + 60))}".`);
  }

  #filter(query: Query, grouping: string, end: number): number {
    checkClauses(this.tokens.length >> 2);
    this.tokens.push({ kind: 'filter', query, grouping });
    return end;
  }

  /** A word, with the field's name before it if it has one. */
  #term(start: number, use?: 'synonym'): number {
    const name = this.#match(FIELD_NAME, start)?.[0];
    const field = name === undefined ? undefined : this.#setup.fields.get(name);
    if (name === undefined || !field) return this.#words(start, start, undefined, use);
    const at = start + name.length + 1;
    if (this.#text[at] === '(' && this.#flags.boolean && field.kind === 'text') {
      this.#open(field);
      return at + 1;
    }
    if (field.kind === 'filter' || field.processor) {
      const { value, end } = this.#value(at);
      const query = filterQuery(field, value);
      if (field.kind === 'filter') return this.#filter(query, field.grouping, end);
      this.tokens.push({ kind: 'processed', query });
      return end;
    }
    if (isQuote(this.#text[at]) && this.#flags.phrase) return this.#quoted(at + 1, field);
    const first = this.#text[at] === ':' ? at : this.#skip(TIES, at);
    return this.#startsTerm(first) ? this.#words(start, first, field, use) : this.#words(start, start, undefined, use);
  }

  /** The value of a filter, and the offset after it. */
  #value(start: number): { value: string; end: number } {
    const text = this.#text;
    if (!isQuote(text[start])) {
      const end = this.#skip(BARE_VALUE, start);
      return { value: text.slice(start, end), end };
    }
    const lastStraight = (this.#lastStraight ??= text.lastIndexOf('"'));
    const close = closingQuote(text, start, { isCurly, doubled: true, lastStraight });
    return { value: text.slice(start + 1, close).replaceAll('""', '"'), end: Math.min(close + 1, text.length) };
  }

  /** What starts with a word: an operator, a word in one of its uses, or words that punctuation ties together. */
  #words(start: number, at: number, named: ParserField | undefined, use?: 'synonym'): number {
    const text = this.#text;
    const flags = this.#flags;
    const field = named ?? this.#field;
    if (this.#isUnspaced(at)) return this.#unspaced(at, field);
    const pattern = flags.glob ? this.#match(GLOB, at)?.[0] : undefined;
    if (pattern) return this.#glob(pattern, at, field, start === this.#groupAt);
    const afterOperator = named || use ? undefined : this.#operator(at);
    if (afterOperator !== undefined) return afterOperator;

    const word = this.#word(at, field);
    let end = at + word.written.length;
    const grouped = start === this.#groupAt;
    const edits = flags.fuzzy ? this.#match(EDITS, end) : null;
    if (field.processor) this.tokens.push({ kind: 'processed', query: runProcessor(field.processor, word.written) });
    else if (use) this.#push({ kind: use, word }, [word]);
    else if (flags.wildcard && text[end] === '*' && !this.#startsWord(end + 1)) {
      this.tokens.push({ kind: 'wildcard', word, grouped });
      end++;
    } else if (edits) {
      this.tokens.push({ kind: 'fuzzy', word, grouped, distance: edits[1] === '' ? 2 : Number(edits[1]) });
      end += edits[0].length;
    } else if (flags.partial && end === text.length) this.tokens.push({ kind: 'partial', word, grouped });
    else return this.#tied(word, { grouped });
    return end;
  }

  #glob(written: string, start: number, field: ParserField, grouped: boolean): number {
    checkClauses(++this.#position);
    const name = written.replace(/[^*?]+/g, (part) => foldWord(part));
    const word = { name, written, start, position: this.#position, field, stemmable: false };
    const query = field.processor && runProcessor(field.processor, written);
    this.tokens.push(query ? { kind: 'processed', query } : { kind: 'glob', word, grouped });
    return start + written.length;
  }

  #tied(first: QueryWord, { grouped }: { readonly grouped: boolean }): number {
    const words = [first];
    let end = first.start + first.written.length;
    for (let at = this.#skip(TIES, end); at > end && this.#startsWord(at) && !this.#isUnspaced(at);) {
      const word = this.#word(at, first.field);
      words.push(word);
      end = at + word.written.length;
      at = this.#skip(TIES, end);
    }
    if (words.length > 1) this.#push({ kind: 'phrase', words }, words);
    else {
      this.#push({ kind: 'word', word: first, grouped }, words);
      const next = this.#skip(SPACES, end);
      if (next > end) this.#groupAt = next;
    }
    return end;
  }

  #push(token: QueryToken, words: readonly QueryWord[]): void {
    this.tokens.push(token);
    for (const word of words) if (word.field.prefixes.includes('')) this.correctable.push(word);
  }

  #operator(at: number): number | undefined {
    if (!this.#flags.boolean) return undefined;
    const end = this.#wordEnd(at);
    const written = this.#text.slice(at, end);
    const kind = this.#flags.booleanAnyCase ? written.toUpperCase() : written;
    if (!OPERATORS.has(kind)) return undefined;
    if (kind !== 'NEAR' && kind !== 'ADJ') {
      this.tokens.push({ kind: kind as 'AND' | 'OR' | 'NOT' | 'XOR' });
      return end;
    }
    const distance = this.#match(DISTANCE, end);
    if (!distance && this.#text[end] === '/') return undefined;
    this.tokens.push({ kind, distance: distance ? Number(distance[1]) : undefined });
    return end + (distance?.[0].length ?? 0);
  }

  #wordEnd(start: number): number {
    if (this.#isUnspaced(start)) return clusterEnd(this.#text, start);
    return WORD_ENDS[this.#flags.nGrams ? 'byCharacter' : 'byRun'].find(this.#text, start);
  }

  #word(start: number, field: ParserField): QueryWord {
    const end = this.#wordEnd(start);
    const written = this.#text.slice(start, end);
    const stemmable =
      LOWER_CASE_START.test(written) && !this.#isUnspaced(start) && !NOT_BEFORE_STEM.includes(this.#text[end] ?? ' ');
    checkClauses(++this.#position);
    return { name: foldWord(written) || written, written, start, position: this.#position, field, stemmable };
  }

  #unspaced(start: number, field: ParserField): number {
    const words: QueryWord[] = [];
    let at = start;
    for (; this.#isUnspaced(at); at += words[words.length - 1].written.length) words.push(this.#word(at, field));
    const query = field.processor && runProcessor(field.processor, this.#text.slice(start, at));
    this.tokens.push(query ? { kind: 'processed', query } : { kind: 'unspaced', words });
    return at;
  }

  /** The end of the string closes a quote. */
  #quoted(start: number, field: ParserField): number {
    const text = this.#text;
    const close = closingQuote(text, start - 1, { isCurly, doubled: true });
    if (field.processor) {
      this.tokens.push({ kind: 'processed', query: runProcessor(field.processor, text.slice(start, close)) });
      return close + 1;
    }
    const words: QueryWord[] = [];
    for (let at = start; at < close;) {
      const word = this.#startsWord(at) ? this.#word(at, field) : undefined;
      if (word) words.push(word);
      at = word ? at + word.written.length : after(text, at);
    }
    if (words.length > 0) this.#push({ kind: 'phrase', words }, words);
    return close + 1;
  }
}
