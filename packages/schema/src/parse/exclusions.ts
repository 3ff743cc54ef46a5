import { InvalidArgumentError, Query, type QueryNode } from 'xapling/core';
import { describeValue, eachNode } from 'xapling/core/internal';
import { type CompiledSchema } from '../model/index.js';
import { hasValue } from './filters.js';
import type { ParserSettings } from './settings.js';

/** Calls `found` with a name for each term, and each single value, that a query asks about. */
function eachMention(root: QueryNode, found: (mention: string) => void): void {
  eachNode(root, (node) => {
    if (node.kind === 'term') found(`term ${node.term}`);
    else if (node.kind === 'valueRange') found(JSON.stringify([node.slot, node.begin, node.end]));
    else if (node.kind === 'blend') for (const { term } of node.parts) found(`term ${term}`);
  });
}

/** Values that keep documents out of a query unless it names them. */
export class Exclusions {
  readonly #excluded: { readonly query: Query; readonly mention: string; readonly field: string }[] = [];

  constructor(schema: CompiledSchema, values: NonNullable<ParserSettings['defaultExclusions']>) {
    for (const [field, list = []] of Object.entries(values)) {
      if (!Array.isArray(list)) {
        throw new InvalidArgumentError(
          `The default exclusions of "${field}" are an array, not ${describeValue(list)}.`,
        );
      }
      for (const value of list) {
        const query = hasValue(schema.field(field), value);
        eachMention(query.node, (mention) => this.#excluded.push({ query, mention, field }));
      }
    }
  }

  /** The fields that have exclusions. A query string searches them by value, so that it can name one. */
  get fields(): ReadonlySet<string> {
    return new Set(this.#excluded.map(({ field }) => field));
  }

  /** It is the built query that is looked at, so a value that a macro or an alias reaches counts as named. */
  apply(query: Query): Query {
    const mentions = new Set<string>();
    eachMention(query.node, (mention) => mentions.add(mention));
    const unnamed = this.#excluded.filter(({ mention }) => !mentions.has(mention));
    return query.andNot(Query.or(unnamed.map((exclusion) => exclusion.query)));
  }
}
