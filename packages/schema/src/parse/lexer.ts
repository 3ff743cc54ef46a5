import { QUERY_LIMITS, QueryLimitError, tokenize } from 'xapling/core';
import type { FaultHandler, Leaf, Mark, Range, Token } from './syntax.js';

/** How a name before a colon takes brackets: as a group of operands, or as one value such as `(last march)`. */
export type NameKind = 'group' | 'value';

/** Says which names before a colon are part of the syntax. */
export interface Names {
  kindOf(name: string): NameKind | undefined;
}

const OPEN = 40;
const CLOSE = 41;
const STAR = 42;
const PLUS = 43;
const MINUS = 45;
const COLON = 58;
const TILDE = 126;
const MAX_NAME = 256;

const OPERATOR = /^(?:AND|OR|XOR|NOT|(?:NEAR|ADJ)(?:\/\d{1,9})?)$/;
const SUFFIX = /\*+|~\d{0,9}/y;
const QUOTED = '["“”„](?:[^"“”„]|"")*["“”„]';
const END = String.raw`${QUOTED}|\([^()]{1,100}\)|(?:(?!\.\.)[^\s()"“”„])*`;
const RANGE = new RegExp(String.raw`(?:([<>]=?)(${END})|(${END})\.\.(${END}))(?=[\s)]|$)`, 'y');
const BRACKETED_VALUE = /\(((?:(?!\b(?:AND|OR|XOR|NOT)\b|\.\.)[^()<>"“”„]){1,100})\)/y;
/** No end of a range is this long, and the bound keeps the patterns above from being tried on a whole long text. */
const MAX_RANGE = 1000;

function isSpace(code: number): boolean {
  return code <= 32 || (code >= 0xa0 && /\s/.test(String.fromCharCode(code)));
}

function isQuote(code: number): boolean {
  return code === 34 || (code >= 0x201c && code <= 0x201e);
}

function rangeEnd(written: string): string | undefined {
  if (written === '') return undefined;
  const first = written.charCodeAt(0);
  return first === OPEN || isQuote(first) ? written.slice(1, -1).replaceAll('""', '"') : written;
}

function checkLength(text: string): void {
  if (text.length <= QUERY_LIMITS.length) return;
  throw new QueryLimitError(
    `The query is ${text.length} characters long, and the limit is ${QUERY_LIMITS.length}. Shorten it.`,
  );
}

export function checkClauses(clauses: number): void {
  if (clauses < QUERY_LIMITS.clauses) return;
  throw new QueryLimitError(`The query has more than ${QUERY_LIMITS.clauses} clauses. Split it into several searches.`);
}

/** Cuts a query string into operators, brackets and leaves. */
export function lex(text: string, names: Names, fault: FaultHandler): Token[] {
  checkLength(text);
  return new Lexer(text, names, fault).run();
}

class Lexer {
  readonly #text: string;
  readonly #names: Names;
  readonly #fault: FaultHandler;
  readonly #tokens: Token[] = [];
  /** The name that leaves inherit here, and those of the brackets further out. */
  #name: string | undefined;
  #outerNames: (string | undefined)[] | undefined;
  #lastPlainQuote: number | undefined;
  /** Counted here, so that a query that is too large is refused before any of it is built. */
  #words = 0;

  constructor(text: string, names: Names, fault: FaultHandler) {
    this.#text = text;
    this.#names = names;
    this.#fault = fault;
  }

  run(): Token[] {
    const text = this.#text;
    let afterGap = true;
    for (let at = 0; at < text.length;) {
      const code = text.charCodeAt(at);
      if (isSpace(code)) at++;
      else if (code === OPEN) at = this.#open(at, this.#name);
      else if (code === CLOSE) at = this.#close(at);
      else if ((code === PLUS || code === MINUS) && afterGap && this.#startsOperand(at + 1)) {
        at = this.#mark(code === PLUS ? '+' : '-', at, at + 1);
      } else at = this.#operand(at);
      const last = text.charCodeAt(at - 1);
      afterGap = last === OPEN || isSpace(last);
    }
    return this.#tokens;
  }

  #startsOperand(at: number): boolean {
    if (at >= this.#text.length) return false;
    const code = this.#text.charCodeAt(at);
    return !isSpace(code) && code !== PLUS && code !== MINUS && code !== CLOSE;
  }

  #mark(kind: Mark['kind'], start: number, end: number): number {
    this.#tokens.push({ kind, start, end });
    return end;
  }

  #open(at: number, name: string | undefined): number {
    (this.#outerNames ??= []).push(this.#name);
    this.#name = name;
    return this.#mark('(', at, at + 1);
  }

  #close(at: number): number {
    if (this.#outerNames?.length) {
      this.#name = this.#outerNames.pop();
      return this.#mark(')', at, at + 1);
    }
    this.#fault(at, 'this bracket closes nothing. Remove it.');
    return at + 1;
  }

  #operand(start: number): number {
    const text = this.#text;
    let end = start;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code === OPEN || code === CLOSE || isSpace(code) || isQuote(code)) break;
      if (code !== COLON || end - start > MAX_NAME) continue;
      const name = text.slice(start, end);
      const kind = this.#names.kindOf(name);
      if (kind) return this.#named(name, kind, start, end + 1);
    }
    if (this.#name !== undefined) {
      const afterRange = this.#range(this.#name, start, start);
      if (afterRange) return afterRange;
    }
    if (end === start) return this.#quoted(this.#name, start, start);
    return this.#operator(start, end) || this.#chunk(this.#name, start, start, end);
  }

  #operator(start: number, end: number): number {
    const first = this.#text.charCodeAt(start);
    if (first < 65 || first > 88) return 0;
    const word = this.#text.slice(start, end);
    const before = this.#tokens.at(-1)?.kind;
    if (!OPERATOR.test(word) || before === '+' || before === '-') return 0;
    const [kind, distance] = word.split('/');
    this.#tokens.push({ kind: kind as Mark['kind'], start, end, distance: distance ? Number(distance) : undefined });
    return end;
  }

  #named(name: string, kind: NameKind, start: number, at: number): number {
    const text = this.#text;
    const afterRange = this.#range(name, start, at);
    if (afterRange) return afterRange;
    if (text.charCodeAt(at) === OPEN) {
      BRACKETED_VALUE.lastIndex = at;
      const value = kind === 'value' ? BRACKETED_VALUE.exec(text)?.[1] : undefined;
      if (value === undefined) return this.#open(at, name);
      const end = at + value.length + 2;
      return this.#leaf({ name, text: value.trim(), quoted: true, suffix: '', start, textStart: at + 1, end });
    }
    if (isQuote(text.charCodeAt(at))) return this.#quoted(name, start, at);
    const end = this.#chunkEnd(at);
    if (end > at) return this.#chunk(name, start, at, end);
    this.#fault(start, `"${name}:" has nothing after it. Put the value right after the colon.`);
    return this.#chunk(undefined, start, start, end);
  }

  #chunkEnd(start: number): number {
    const text = this.#text;
    let end = start;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code === OPEN || code === CLOSE || isSpace(code) || isQuote(code)) break;
    }
    return end;
  }

  /** The offset after a range, or 0 if none starts here. */
  #range(name: string, start: number, textStart: number): number {
    const ahead = this.#text.slice(textStart, textStart + MAX_RANGE);
    RANGE.lastIndex = 0;
    const match = RANGE.exec(ahead);
    if (!match || match[0].length === MAX_RANGE) return 0;
    const [text, sign = '', only = '', from = '', to = ''] = match;
    const range: Range = {
      begin: rangeEnd(sign.startsWith('>') ? only : from),
      end: rangeEnd(sign.startsWith('<') ? only : to),
      excludeBegin: sign === '>',
      excludeEnd: sign === '<',
    };
    if (range.begin === undefined && range.end === undefined) return 0;
    return this.#leaf({ name, text, quoted: false, suffix: '', start, textStart, end: textStart + text.length }, range);
  }

  #chunk(name: string | undefined, start: number, textStart: number, end: number): number {
    const text = this.#text;
    let textEnd = end;
    while (textEnd > textStart && text.charCodeAt(textEnd - 1) === STAR) textEnd--;
    if (textEnd === end) {
      let digits = end;
      while (digits > textStart && text.charCodeAt(digits - 1) >= 48 && text.charCodeAt(digits - 1) <= 57) digits--;
      if (digits - 1 > textStart && end - digits <= 1 && text.charCodeAt(digits - 1) === TILDE) textEnd = digits - 1;
    }
    const suffix = textEnd === end ? '' : text.slice(textEnd, end);
    return this.#leaf({ name, text: text.slice(textStart, textEnd), quoted: false, suffix, start, textStart, end });
  }

  #quoted(name: string | undefined, start: number, quote: number): number {
    const text = this.#text;
    const textStart = quote + 1;
    const plain = text.charCodeAt(quote) === 34;
    let close = textStart;
    for (; close < text.length; close++) {
      const code = text.charCodeAt(close);
      // In a value, two quotes stand for one.
      if (code === 34 && name !== undefined && text.charCodeAt(close + 1) === 34) close++;
      else if (code === 34 || (isQuote(code) && !(plain && this.#closesPlainly(close)))) break;
    }
    if (close >= text.length) {
      this.#fault(quote, 'this quote is never closed. Add the closing quote, or remove it.');
      // What follows a name is being typed, and is all one value. Elsewhere the quote is as likely to be an inch mark.
      if (start === quote) return textStart;
      const end = text.length;
      return this.#leaf({ name, text: text.slice(textStart), quoted: true, suffix: '', start, textStart, end });
    }
    SUFFIX.lastIndex = close + 1;
    const next = text.charCodeAt(close + 1);
    const suffix = next === STAR || next === TILDE ? (SUFFIX.exec(text)?.[0] ?? '') : '';
    const inside = text.slice(textStart, close);
    const value = name === undefined ? inside : inside.replaceAll('""', '"');
    return this.#leaf({ name, text: value, quoted: true, suffix, start, textStart, end: close + 1 + suffix.length });
  }

  /** Curly quotes between two straight ones are part of the text. */
  #closesPlainly(at: number): boolean {
    return at < (this.#lastPlainQuote ??= this.#text.lastIndexOf('"'));
  }

  #leaf({ name, text, quoted, suffix, start, textStart, end }: Omit<Leaf, 'kind' | 'range'>, range?: Range): number {
    checkClauses((this.#words += text.length > MAX_RANGE ? tokenize(text).length : 1));
    this.#tokens.push({ kind: 'leaf', name, text, quoted, suffix, range, start, textStart, end });
    return end;
  }
}
