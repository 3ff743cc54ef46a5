import { Query } from 'xapling';
import { RequestError, shown } from '../request-error.js';
import { not, type Comparison, type Conditions } from './conditions.js';

const MAX_DEPTH = 32;
const QUOTED = /\s*("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')/sy;
const NAME = /\s*([^\s()"':<>=!]+)/y;
/** A bare value may hold colons, as `game::strategy` and times do. */
const VALUE = /\s*([^\s()"'<>=!][^\s()<>=]*)/y;
const COMPARISON = /\s*(<=|>=|!=|<|>|=)/y;
const SIGNS = {
  '(': /\s*(\()/y,
  ')': /\s*(\))/y,
  ':': /\s*(:)/y,
  AND: /\s*(AND)(?=[\s("']|$)/iy,
  OR: /\s*(OR)(?=[\s("']|$)/iy,
  NOT: /\s*(NOT)(?=[\s("']|$)/iy,
  TO: /\s*(TO)(?=[\s"'])/iy,
  end: /\s*($)/y,
};

/**
 * Reads a `filters` string, such as `tags:myth AND (price < 10 OR NOT author:"Ann Lee")`. NOT binds tightest. AND and
 * OR side by side need brackets, because search services do not agree on which comes first.
 */
export function parseFilterString(text: string, conditions: Conditions): Query {
  let at = 0;

  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = at;
    const found = pattern.exec(text);
    if (found) at = pattern.lastIndex;
    return found?.[1];
  }

  const has = (sign: keyof typeof SIGNS): boolean => take(SIGNS[sign]) !== undefined;

  function fail(expected: string): never {
    const rest = text.slice(at).trim();
    const place = rest === '' ? 'at its end' : `before ${shown(rest)}`;
    throw new RequestError('FILTER_SYNTAX', `The filter ${shown(text)} needs ${expected} ${place}.`);
  }

  function word(bare: RegExp, expected: string): string {
    return take(QUOTED)?.slice(1, -1).replace(/\\(.)/gs, '$1') ?? take(bare) ?? fail(expected);
  }

  function condition(): Query {
    const name = word(NAME, 'the name of a field');
    const comparison = take(COMPARISON) as Comparison | undefined;
    if (comparison) return conditions.compare(name, comparison, word(VALUE, 'a number'));
    if (!has(':')) fail('a colon or a comparison');
    const value = word(VALUE, 'a value');
    return has('TO') ? conditions.between(name, value, word(VALUE, 'a number')) : conditions.equals(name, value);
  }

  function operand(depth: number): Query {
    if (depth > MAX_DEPTH) fail(`at most ${MAX_DEPTH} levels of brackets and NOT`);
    if (has('NOT')) return not(operand(depth + 1));
    if (!has('(')) return condition();
    return sequence(depth + 1, ')');
  }

  function sequence(depth: number, closing: ')' | 'end'): Query {
    const operands = [operand(depth)];
    const operator = (['AND', 'OR'] as const).find(has);
    if (operator) {
      do operands.push(operand(depth));
      while (has(operator));
    }
    if (has(closing)) return operator === 'OR' ? Query.or(operands) : Query.and(operands);
    const before = at;
    const isMixed = has('AND') || has('OR');
    at = before;
    return fail(
      isMixed ? 'brackets to set AND apart from OR' : `AND, OR or ${closing === ')' ? '")"' : 'nothing more'}`,
    );
  }

  return has('end') ? Query.matchAll() : sequence(0, 'end');
}
