import { refuse } from '../argument.js';
import { InvalidArgumentError } from '../errors.js';
import { Query } from '../query/query.js';

/** Makes the query for what follows a field's colon. It is given that text as typed, without any quotes. */
export type FieldProcessor = (text: string) => Query;

/** What a name before a colon stands for. */
export interface ParserField {
  readonly kind: 'text' | 'filter';
  readonly prefixes: readonly string[];
  readonly processor: FieldProcessor | undefined;
  /** Filters of one group are alternatives. The empty group is none: each of its filters must match. */
  readonly grouping: string;
}

export function textField(prefixes: readonly string[]): ParserField {
  return { kind: 'text', prefixes, processor: undefined, grouping: '' };
}

/** The fields that a parser knows. */
export class FieldTable {
  readonly #fields = new Map<string, ParserField>();

  get(name: string): ParserField | undefined {
    return this.#fields.get(name);
  }

  add(name: string, kind: ParserField['kind'], target: string | FieldProcessor, grouping: string): void {
    if (typeof name !== 'string' || /[\s:()"]/.test(name) || (name === '' && kind === 'filter')) {
      refuse("A field's name", 'a word without its colon', name);
    }
    if (typeof target !== 'string' && typeof target !== 'function')
      refuse('A prefix', 'a string or a function', target);
    const known = this.#fields.get(name);
    if (known && (known.kind !== kind || known.processor || typeof target === 'function')) {
      throw new InvalidArgumentError(
        `The field "${name}" is already defined. It can only gain more prefixes of the same kind; use another name.`,
      );
    }
    const prefixes = typeof target === 'string' ? [...new Set([...(known?.prefixes ?? []), target])] : [];
    const processor = typeof target === 'function' ? target : undefined;
    this.#fields.set(name, { kind, prefixes, processor, grouping: known?.grouping ?? grouping });
  }
}

export function runProcessor(processor: FieldProcessor, text: string): Query {
  const query = processor(text);
  return query instanceof Query ? query : refuse('What a field processor returns', 'a Query', query);
}

/** By Xapian's convention, a colon parts a longer prefix from a value that could be taken for more of the prefix. */
export function filterQuery({ prefixes, processor }: ParserField, value: string): Query {
  if (processor) return runProcessor(processor, value);
  const terms = prefixes.map((prefix) => {
    const isAmbiguous = prefix.length > 1 && !prefix.endsWith(':') && /^[A-Z:]/.test(value);
    return prefix + (isAmbiguous ? ':' : '') + value;
  });
  return Query.or(terms.filter((term) => term !== ''));
}
