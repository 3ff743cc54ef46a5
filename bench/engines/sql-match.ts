import type { Clause } from '../corpus/workload.js';

/** How one SQL engine spells its full-text operators. */
export interface MatchSyntax {
  phrase(words: string[]): string;
  and: string;
  or: string;
  andNot: string;
}

/** A match expression for engines that have AND, OR and NOT but no optional clause. */
export function matchExpression(clauses: Clause[], syntax: MatchSyntax): string {
  const group = (signs: string, operator: string): string => {
    const parts = clauses.filter(({ sign }) => signs.includes(sign)).map(({ words }) => syntax.phrase(words));
    return parts.length > 0 ? `(${parts.join(` ${operator} `)})` : '';
  };
  const [required, optional, excluded] = [group('+', syntax.and), group('?', syntax.or), group('-', syntax.or)];
  // Optional words join an OR that the required ones already satisfy, so they are ranked but never needed.
  const wanted = required && optional ? `(${required} ${syntax.and} ${group('+?', syntax.or)})` : required || optional;
  return excluded ? `${wanted} ${syntax.andNot} ${excluded}` : wanted;
}
