import { InvalidArgumentError, Query, type DocumentId } from 'xapling';
import { RequestError, shown } from '../request-error.js';
import { isNumeric, type Attribute } from './attributes.js';
import type { RequestContext } from './context.js';
import type { ScopedCondition } from './scoped-filters.js';

export type Comparison = '<' | '<=' | '=' | '!=' | '>=' | '>';

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** The ids that an `objectID` can stand for. */
export function idsOf(objectID: string): DocumentId[] {
  const number = Number(objectID);
  return Number.isFinite(number) && String(number) === objectID ? [objectID, number] : [objectID];
}

export function not(query: Query): Query {
  return Query.matchAll().andNot(query);
}

/** Makes the single conditions of one search's filters, whichever syntax they came in. None adds weight. */
export class Conditions {
  /** For each field, the values that filters ask for. */
  readonly selected = new Map<string, string[]>();
  readonly #context: RequestContext;
  #count = 0;
  #scopes = new Set<string | undefined>();

  constructor(context: RequestContext) {
    this.#context = context;
  }

  /** Builds one condition, and notes the scopes of the fields that it names. */
  one(build: () => Query): ScopedCondition {
    const scopes = (this.#scopes = new Set());
    return { query: build(), scopes };
  }

  /** Whether a filter can have this name. */
  knows(name: string): boolean {
    return this.#isId(name) || this.#context.attributes.find(name) !== undefined;
  }

  equals(name: string, text: string): Query {
    const { conn, attributes } = this.#context;
    this.#note(name);
    if (this.#isId(name)) return conn.queryId(text === '' ? [] : idsOf(text));
    const attribute = attributes.get(name, 'filtered on', ({ filterable }) => filterable);
    const { field } = attribute;
    const value = isNumeric(attribute) && NUMBER.test(text) ? Number(text) : text;
    return checked(attribute, text, () =>
      attribute.separator === undefined && !attribute.facet?.options.fold
        ? conn.queryField(field, value, { exact: true })
        : conn.queryFacet(field, text),
    );
  }

  /** Like `equals`, for a value that must stay in its facet's list however rare it is. */
  select(name: string, text: string): Query {
    const field = this.#context.attributes.find(name)?.field ?? name;
    this.selected.set(field, [...(this.selected.get(field) ?? []), text]);
    return this.equals(name, text);
  }

  compare(name: string, comparison: Comparison, text: string): Query {
    if (comparison === '!=') return this.compare(name, '<', text).or(this.compare(name, '>', text));
    const [low, high] = [comparison[0] === '<' ? null : text, comparison[0] === '>' ? null : text];
    return this.between(name, low, high, { excludeBegin: comparison === '>', excludeEnd: comparison === '<' });
  }

  between(name: string, low: string | null, high: string | null, options?: object): Query {
    const { conn, attributes } = this.#context;
    this.#note(name);
    const attribute = attributes.get(name, 'compared with a number', (other) => isNumeric(other) && other.slot);
    const read = (text: string | null): string | number | null => (text && NUMBER.test(text) ? Number(text) : text);
    const given = [...new Set([low, high])].filter((end) => end !== null).join(' TO ');
    return checked(attribute, given, () => conn.queryRange(attribute.field, read(low), read(high), options));
  }

  #isId(name: string): boolean {
    const { attributes } = this.#context;
    return name === 'objectID' || (name === attributes.id && !attributes.find(name)?.filterable);
  }

  #note(name: string): void {
    this.#scopes.add(this.#context.attributes.find(name)?.scope);
    const { filters } = this.#context.limits;
    if (++this.#count <= filters) return;
    throw new RequestError('QUERY_LIMIT', `The filters have more than ${filters} conditions. Use fewer.`);
  }
}

function checked({ name, type }: Attribute, given: string, build: () => Query): Query {
  try {
    return build();
  } catch (error) {
    if (!(error instanceof InvalidArgumentError || (error as { code?: string }).code === 'FIELD_USAGE')) throw error;
    throw new RequestError('FILTER_SYNTAX', `"${name}" holds ${type}s, and cannot be filtered by ${shown(given)}.`);
  }
}
