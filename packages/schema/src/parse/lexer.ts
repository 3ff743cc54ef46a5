import { tokenize } from 'xapling/core';
import { checkClauses, checkLength, closingQuote } from 'xapling/core/internal';
import type { FaultHandler, Leaf, Mark, RangeSyntax, SyntaxToken } from './syntax.js';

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
const QUOTED_NAME = /["“”„]([^"“”„]{1,256})["“”„]:/y;
const PHRASE_OR_CHUNK = /["“”„]([^"“”„]*)["“”„]|[^\s()"“”„]+/g;
/** After an opening bracket, a number or a one-letter flag, as in `exit code (-1)` and `recursive (-r)`. */
const SIGNED_WORD = /\.?\d|[A-Za-z]\)/y;
/** No end of a range is this long, and the bound keeps the patterns above from being tried on a whole long text. */
const MAX_RANGE = 1000;

function isSpace(code: number): boolean {
  return code <= 32 || (code >= 0xa0 && /\s/.test(String.fromCharCode(code)));
}

function isCurly(code: number): boolean {
  return code >= 0x201c && code <= 0x201e;
}

function isQuote(code: number): boolean {
  return code === 34 || isCurly(code);
}

/** Whether a field's name holds a character that would end it in a query string. */
export function needsQuotes(name: string): boolean {
  return /[\s()]/.test(name);
}

function rangeEnd(written: string): string | undefined {
  if (written === '') return undefined;
  const first = written.charCodeAt(0);
  return first === OPEN || isQuote(first) ? written.slice(1, -1).replaceAll('""', '"') : written;
}

/** Cuts a query string into operators, brackets and leaves. */
export function lex(text: string, names: Names, fault: FaultHandler): SyntaxToken[] {
  checkLength(text.length);
  return new Lexer(text, names, fault).run();
}

/** Cuts a value into leaves alone. Nothing in it is syntax, but for a pair of quotes, which keeps a phrase together. */
export function lexWords(text: string): Leaf[] {
  checkLength(text.length);
  const leaves: Leaf[] = [];
  for (const { 0: found, 1: phrase, index: start } of text.matchAll(PHRASE_OR_CHUNK)) {
    const quoted = phrase !== undefined;
    const [textStart, end] = [quoted ? start + 1 : start, start + found.length];
    const words = phrase ?? found;
    leaves.push({
      kind: 'leaf',
      name: undefined,
      text: words,
      quoted,
      suffix: '',
      range: undefined,
      start,
      textStart,
      end,
    });
    checkClauses(leaves.length);
  }
  return leaves;
}

class Lexer {
  readonly #text: string;
  readonly #names: Names;
  readonly #fault: FaultHandler;
  readonly #tokens: SyntaxToken[] = [];
  /** The name that leaves inherit here, and those of the brackets further out. */
  #name: string | undefined;
  #outerNames: (string | undefined)[] | undefined;
  /** How deep this is in the brackets of something like `history.go(-1)`, where a sign is no operator. */
  #callDepth = 0;
  #lastStraight: number | undefined;
  /** Counted here, so that a query that is too large is refused before any of it is built. */
  #words = 0;

  constructor(text: string, names: Names, fault: FaultHandler) {
    this.#text = text;
    this.#names = names;
    this.#fault = fault;
  }

  run(): SyntaxToken[] {
    const text = this.#text;
    let afterGap = true;
    for (let at = 0; at < text.length;) {
      const code = text.charCodeAt(at);
      if (isSpace(code)) at++;
      else if (code === OPEN) at = this.#open(at, this.#name);
      else if (code === CLOSE) at = this.#close(at);
      else if ((code === PLUS || code === MINUS) && afterGap && this.#isSign(at)) {
        at = this.#mark(code === PLUS ? '+' : '-', at, at + 1);
      } else at = this.#operand(at);
      const last = text.charCodeAt(at - 1);
      afterGap = last === OPEN || isSpace(last);
    }
    return this.#tokens;
  }

  /** Whether a `+` or `-` after a gap is an operator, and not part of something that is quoted from elsewhere. */
  #isSign(at: number): boolean {
    const text = this.#text;
    const code = text.charCodeAt(at + 1);
    if (at + 1 >= text.length || isSpace(code) || code === PLUS || code === MINUS || code === CLOSE) return false;
    if (this.#callDepth > 0) return false;
    SIGNED_WORD.lastIndex = at + 1;
    return text.charCodeAt(at - 1) !== OPEN || !SIGNED_WORD.test(text);
  }

  #mark(kind: Mark['kind'], start: number, end: number): number {
    this.#tokens.push({ kind, start, end });
    return end;
  }

  #open(at: number, name: string | undefined): number {
    const last = this.#tokens.at(-1);
    if (this.#callDepth > 0 || (last?.kind === 'leaf' && !last.quoted && last.end === at)) this.#callDepth++;
    (this.#outerNames ??= []).push(this.#name);
    this.#name = name;
    return this.#mark('(', at, at + 1);
  }

  #close(at: number): number {
    if (this.#outerNames?.length) {
      this.#name = this.#outerNames.pop();
      if (this.#callDepth > 0) this.#callDepth--;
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
    if (end === start) return this.#quotedName(start) || this.#quoted(this.#name, start, start);
    return this.#operator(start, end) || this.#chunk(this.#name, start, start, end);
  }

  /** The offset after an operand such as `"Major Genre":Horror`, or 0 if none starts here. */
  #quotedName(start: number): number {
    QUOTED_NAME.lastIndex = start;
    const name = QUOTED_NAME.exec(this.#text)?.[1];
    const kind = name !== undefined && needsQuotes(name) ? this.#names.kindOf(name) : undefined;
    return name && kind ? this.#named(name, kind, start, start + name.length + 3) : 0;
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
    const range: RangeSyntax = {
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
    const lastStraight = (this.#lastStraight ??= text.lastIndexOf('"'));
    const close = closingQuote(text, quote, { isCurly, doubled: name !== undefined, lastStraight });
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

  #leaf(
    { name, text, quoted, suffix, start, textStart, end }: Omit<Leaf, 'kind' | 'range'>,
    range?: RangeSyntax,
  ): number {
    checkClauses((this.#words += text.length > MAX_RANGE ? tokenize(text).length : 1));
    this.#tokens.push({ kind: 'leaf', name, text, quoted, suffix, range, start, textStart, end });
    return end;
  }
}
