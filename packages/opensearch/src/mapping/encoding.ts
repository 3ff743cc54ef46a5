// How ids, strings and words are spelt on the server.
import { createHash } from 'node:crypto';
import type { DocumentId } from 'xapling/core';

/** Joins the words that share a position. */
export const SAME_POSITION = '|';
/** Takes a position and is not indexed. No escaped word is spelt so. */
export const NO_WORD = '%';

const HIGH_UNITS = /[\ud800-\uffff]/g;
const SHIFT = 0x10000 - 0xd800;
// eslint-disable-next-line no-control-regex -- Java takes these four control characters for white space.
const RESERVED = /[%|\s\x1c-\x1f\p{Cs}]/gu;
/** The server's limit is 512 bytes. */
const LONGEST_KEY = 160;

/**
 * The server orders strings by code point, and we by UTF-16 code unit. Each unit from the surrogates up therefore
 * becomes a code point of its own, which also keeps half a pair whole.
 */
export function toKeyword(text: string): string {
  return text.replace(HIGH_UNITS, (unit) => String.fromCodePoint(unit.charCodeAt(0) + SHIFT));
}

/** The inverse of `toKeyword`. */
export function fromKeyword(keyword: string): string {
  return keyword.replace(/[\u{10000}-\u{10ffff}]/gu, (point) => String.fromCharCode(point.codePointAt(0)! - SHIFT));
}

/** A word as one token of the server's analyser. Nearly every word stays as it is. */
export function toToken(word: string): string {
  return word.replace(RESERVED, (character) => `%${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** The inverse of `toToken`. */
export function fromToken(token: string): string {
  return token.replace(/%([\da-f]{4})/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** An id as a string that tells the number 1 from the string '1'. */
export function idText(id: DocumentId): string {
  return typeof id === 'number' ? `n${id}` : `s${toKeyword(id)}`;
}

/** The inverse of `idText`. */
export function idOf(text: string): DocumentId {
  return text[0] === 'n' ? Number(text.slice(1)) : fromKeyword(text.slice(1));
}

/** A document's `_id`. */
export function keyOf(id: DocumentId): string {
  const text = idText(id);
  return text.length <= LONGEST_KEY ? text : `h${createHash('sha256').update(text).digest('base64url')}`;
}
