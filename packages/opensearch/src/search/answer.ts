// This folder reads an index: it sends what the compiler made, and turns the answers into plain results.
import type { Value } from 'xapling/core';
import { ClusterError, describeFault, type ServerFault } from '../cluster/errors.js';
import type { DocumentSource } from '../mapping/source.js';

/** One hit, as the server gives it. */
export interface AnswerHit {
  readonly _score: number | null;
  readonly _source?: DocumentSource;
  readonly sort?: readonly (Value | null)[];
  readonly fields?: Readonly<Record<string, readonly Value[] | undefined>>;
  readonly matched_queries?: readonly string[];
  readonly inner_hits?: Readonly<Record<string, Pick<Answer, 'hits'> | undefined>>;
  readonly _nested?: { readonly offset: number };
}

/** An aggregation's result, or one of its buckets. Those within it lie under their own names. */
export interface Aggregate {
  readonly doc_count: number;
  readonly key: Value & Readonly<Record<string, Value | null>>;
  readonly buckets: readonly Aggregate[];
  readonly value?: number;
  readonly sum_other_doc_count?: number;
  readonly after_key?: object;
  /** The name that we give to an aggregation within another. */
  readonly within?: Aggregate;
}

/** The answer to a search. */
export interface Answer {
  readonly timed_out: boolean;
  readonly _shards: {
    readonly total: number;
    readonly successful: number;
    readonly failed: number;
    readonly failures?: ServerFault['failed_shards'];
  };
  readonly _scroll_id?: string;
  readonly hits: {
    readonly total: { readonly value: number; readonly relation: 'eq' | 'gte' };
    readonly max_score: number | null;
    readonly hits: readonly AnswerHit[];
  };
  readonly aggregations: Readonly<Record<string, Aggregate>>;
  readonly suggest?: Readonly<
    Record<string, readonly { readonly options: readonly { readonly text: string; readonly freq: number }[] }[]>
  >;
}

/** The status of a cluster that lacks a shard for now. */
const UNAVAILABLE = 503;

/** Whether every shard answered in time. */
export function isWhole({ timed_out: isLate, _shards: { total, successful, failed } }: Answer): boolean {
  return !isLate && failed === 0 && successful === total;
}

/** Throws unless an answer is whole. The server would otherwise give what the others found. */
export function checkWhole(label: string, answer: Answer): Answer {
  if (isWhole(answer)) return answer;
  const { total, successful, failures } = answer._shards;
  const fault = { type: 'incomplete_search', failed_shards: failures };
  const cause = answer.timed_out ? 'A shard ran out of time' : `Only ${successful} of ${total} shards answered`;
  const details = failures?.length ? ` (${describeFault(failures[0].reason)})` : '';
  throw new ClusterError(`${label}: ${cause}${details}, so the results would be incomplete.`, UNAVAILABLE, fault);
}
