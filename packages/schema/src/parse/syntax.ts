import { QuerySyntaxError } from 'xapling/core';

/** The ends of `5..20`, `>5` or `..20`. An open end is `undefined`. */
export interface RangeSyntax {
  readonly begin: string | undefined;
  readonly end: string | undefined;
  readonly excludeBegin?: boolean;
  readonly excludeEnd?: boolean;
}

/** One thing to look for: what stands between two spaces, or between quotes. */
export interface Leaf {
  readonly kind: 'leaf';
  /** The name before its colon, or before the brackets that it is in. */
  readonly name: string | undefined;
  /** As typed, without the name, the quotes and the suffix. */
  readonly text: string;
  readonly quoted: boolean;
  /** `*`, `~`, `~2` or nothing. */
  readonly suffix: string;
  /** How the text reads as a range, if it has a name and can. */
  readonly range: RangeSyntax | undefined;
  /** Offsets in the query string: of the whole, of the text, and after the whole. */
  readonly start: number;
  readonly textStart: number;
  readonly end: number;
}

export interface Mark {
  readonly kind: '(' | ')' | '+' | '-' | 'AND' | 'OR' | 'XOR' | 'NOT' | 'NEAR' | 'ADJ';
  readonly start: number;
  readonly end: number;
  /** The `n` of `NEAR/n`. */
  readonly distance?: number;
}

export type SyntaxToken = Leaf | Mark;

/** Operands with an operator between them, or with none (`sequence`). */
export interface GroupSyntax {
  readonly kind: 'sequence' | 'AND' | 'OR' | 'XOR';
  readonly children: readonly Syntax[];
}

export interface Signed {
  readonly kind: 'required' | 'excluded';
  readonly child: Syntax;
}

export interface Proximity {
  readonly kind: 'proximity';
  readonly children: readonly Leaf[];
  readonly distance: number;
  readonly ordered: boolean;
}

/** What a query string says, before any field gives it a meaning. */
export type Syntax = Leaf | GroupSyntax | Signed | Proximity;

/** Told of each fault in a query string. If it returns, the reader makes the best of what is there. */
export type FaultHandler = (offset: number, message: string) => void;

export const overlook: FaultHandler = () => undefined;

export const refuse: FaultHandler = (offset, message) => {
  throw new QuerySyntaxError(`At character ${offset + 1} of the query: ${message}`);
};
