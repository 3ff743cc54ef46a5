import { InvalidArgumentError } from 'xapling/core';
import { describeValue } from 'xapling/core/internal';
import { lex } from './lexer.js';
import { overlook, type Leaf, type SyntaxToken } from './syntax.js';

/** A query string without its directives, and the last value that it gave for each. */
export interface TakenDirectives<Name extends string> {
  readonly text: string;
  readonly directives: { readonly [Key in Name]?: string };
}

function joins(token: SyntaxToken | undefined): token is SyntaxToken {
  return token?.kind === 'AND' || token?.kind === 'OR' || token?.kind === 'XOR';
}

/**
 * Takes out of a query string the parts that tell the application what to do rather than what to find. Text in quotes
 * is left alone, and an operator goes with its operand.
 *
 * @example
 * takeDirectives('from:ann limit:5', ['limit']); // { text: 'from:ann', directives: { limit: '5' } }
 */
export function takeDirectives<const Name extends string>(text: string, names: readonly Name[]): TakenDirectives<Name> {
  if (typeof text !== 'string' || !Array.isArray(names)) {
    throw new InvalidArgumentError(
      `takeDirectives takes a string and an array of names, not ${describeValue(text)} and ${describeValue(names)}.`,
    );
  }
  const tokens = lex(text, { kindOf: (name) => (names.includes(name) ? 'value' : undefined) }, overlook);
  const found: [string, string][] = [];
  let rest = '';
  let copied = 0;
  tokens.forEach((token, i) => {
    const { name, text: value, suffix, start } = token as Leaf;
    if (name === undefined || !text.startsWith(`${name}:`, start)) return;
    found.push([name, value + suffix]);
    let first = i;
    while (first > 0 && ['+', '-', 'NOT'].includes(tokens[first - 1].kind)) first--;
    const [before, after] = [tokens[first - 1], tokens[i + 1]];
    const takesBefore = joins(before) && before.start >= copied && after?.kind !== 'leaf' && after?.kind !== '(';
    const takesAfter = joins(after) && (!before || before.kind === '(' || before.start < copied);
    rest += text.slice(copied, takesBefore ? before.start : tokens[first].start).trimEnd();
    copied = takesAfter && !takesBefore ? after.end : token.end;
  });
  // White space at the very end is kept: it tells a partial query that its last word is finished.
  const remaining = found.length === 0 ? text : (rest + text.slice(copied)).trimStart();
  return { text: remaining, directives: Object.fromEntries(found) as TakenDirectives<Name>['directives'] };
}
