import { InvalidArgumentError, Query, type DocumentId } from 'xapling/core';
import { describeValue, type SearchIndex } from 'xapling/core/internal';
import { checkIds, hasRules, readRule } from '../model/rules.js';
import type { UncheckedOptions } from './options.js';
import { searchedText } from './query-texts.js';

/** A query with its pinned documents let in and its hidden ones left out. */
export interface PinnedQuery {
  readonly query: Query;
  readonly pinned: readonly DocumentId[] | undefined;
}

/** Applies a search's own `pin` and `hide`, and after those the stored rule for its text. */
export function withPins(database: SearchIndex, query: Query, { pin, hide, rules }: UncheckedOptions): PinnedQuery {
  if (rules != null && typeof rules !== 'boolean' && typeof rules !== 'string') {
    throw new InvalidArgumentError(`rules is false, or the text whose rule applies, not ${describeValue(rules)}.`);
  }
  const isRuled = rules !== false && hasRules(database);
  const text = !isRuled ? undefined : typeof rules === 'string' ? rules : searchedText(query.node);
  const rule = text === undefined ? undefined : readRule(database, text);
  if (!rule && pin == null && hide == null) return { query, pinned: undefined };
  const pinned = [...new Set([...checkIds('pin', pin), ...(rule?.pin ?? [])])];
  const hidden = [...checkIds('hide', hide), ...(rule?.hide ?? [])];
  const admitted = Query.filter(Query.ids(pinned), query.filters());
  return { query: Query.or([query, admitted]).andNot(Query.ids(hidden)), pinned };
}
