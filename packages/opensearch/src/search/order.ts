import type { EnquireOptions, Value, ValueSort } from 'xapling/core';
import { comparatorFor } from 'xapling/core/internal';
import type { Clause } from '../compile/clauses.js';
import type { CompileContext } from '../compile/context.js';
import { script } from '../compile/scripts.js';
import { idOf, idText } from '../mapping/encoding.js';
import { ID, ORDER, type SlotField } from '../mapping/fields.js';
import { fromFieldValue, toFieldValue } from '../mapping/source.js';
import type { AnswerHit } from './answer.js';

/** One key of the server's sort, with how to read a hit's value for it. */
interface Key {
  readonly sort: object;
  readonly read: (raw: Value | null) => Value | undefined;
}

function scripted(name: 'rank' | 'distance', params: object): object {
  return { _script: { type: 'number', script: script(name, params) } };
}

/** Sorts by where a field's values stand in a list. Documents with none of them come last. */
function byRank(field: string, ranks: readonly (readonly [Value, number])[]): object {
  return scripted('rank', { field, ranks: Object.fromEntries(ranks.map(([value, rank]) => [`=${value}`, rank])) });
}

/** The server has no collations of ours, so it is sent the order of all the values that the matches have. */
function byLocale(
  { lookups }: CompileContext,
  field: SlotField,
  { locale, descending }: ValueSort,
  matches: Clause,
): Key {
  const compare = comparatorFor(locale);
  const values = lookups.values(field, matches).toSorted((a, b) => (descending ? compare(b, a) : compare(a, b)));
  let rank = 0;
  const ranks = values.map(
    (value, i) => [toFieldValue(value), i > 0 && compare(values[i - 1], value) === 0 ? rank : (rank = i)] as const,
  );
  return { sort: byRank(field.name, ranks), read: (raw) => values.at(raw as number) };
}

function byValue(context: CompileContext, key: ValueSort, matches: Clause): Key | undefined {
  const field = context.fields.slot(key.slot);
  if (!field) return undefined;
  if (key.near) {
    const sort = scripted('distance', { field: field.name, ...key.near });
    return { sort, read: (raw) => (raw === Number.MAX_VALUE ? undefined : (raw as number)) };
  }
  const isText = field.holds === 'strings';
  if (isText && key.locale !== undefined) return byLocale(context, field, key, matches);
  return {
    sort: {
      [field.name]: {
        order: key.descending ? 'desc' : 'asc',
        missing: '_last',
        unmapped_type: isText ? 'keyword' : 'double',
      },
    },
    // A number that is missing is given as the text "Infinity".
    read: (raw) => (raw !== null && (typeof raw === 'string') === isText ? fromFieldValue(raw) : undefined),
  };
}

/** The order of one search's hits. Ties fall to the order of last write, and then to the id, so that it is total. */
export class Order {
  /** The `sort` of the request. */
  readonly sort: readonly unknown[];
  /** Whether a hit's sort values mean the same in a later request. */
  readonly canResume: boolean;
  readonly isByWeight: boolean;
  readonly #values: ((hit: AnswerHit) => Value | undefined)[] = [];
  readonly #weightAt: number;

  constructor(context: CompileContext, options: EnquireOptions, matches: Clause, isWeighted: boolean) {
    const { pinned = [], sort: keys = ['relevance'], documentOrder } = options;
    const sort: unknown[] = [];
    const pins = [...new Set(pinned)].map((id, rank) => [idText(id), rank] as const);
    if (pins.length > 0) sort.push(byRank(ID, pins));
    for (const key of keys) {
      if (key === 'relevance') {
        if (isWeighted && !sort.includes('_score')) sort.push('_score');
        continue;
      }
      const own = byValue(context, key, matches);
      const at = own ? sort.push(own.sort) - 1 : -1;
      this.#values.push((hit) => own?.read(hit.sort![at]));
    }
    this.sort = [...sort, { [ORDER]: documentOrder === 'descending' ? 'desc' : 'asc' }, ID];
    this.#weightAt = sort.indexOf('_score');
    this.isByWeight = this.#weightAt === 0;
    this.canResume = !options.collapse && keys.every((key) => key === 'relevance' || key.locale === undefined);
  }

  /** Whether each hit's weight is among its sort values. */
  get hasWeights(): boolean {
    return this.#weightAt >= 0;
  }

  idOf({ sort }: AnswerHit): string | number {
    return idOf(sort![sort!.length - 1] as string);
  }

  weightOf({ sort, _score: score }: AnswerHit): number {
    return this.#weightAt >= 0 ? (sort![this.#weightAt] as number) : (score ?? 0);
  }

  valuesOf(hit: AnswerHit): (Value | undefined)[] {
    return this.#values.map((read) => read(hit));
  }
}
