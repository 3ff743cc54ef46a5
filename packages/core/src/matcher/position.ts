import { array, bounded, record, refuse, whole } from '../argument.js';
import { checkId, isValue, type DocumentId, type Value } from '../document/value.js';
import { checkStatistics, type QueryStatistics } from '../plan/shared-statistics.js';

/** Where a page of results ends, as plain data. Give it to the same search as `after`, at any later revision. */
export interface Position {
  /** Names the index. A rebuild changes it. */
  readonly lineage: string;
  /** How many results came before. */
  readonly rank: number;
  /** How many of the pinned ids have had their turn. */
  readonly pinned: number;
  /** The last result that was not pinned, if there has been one. */
  readonly last?: LastResult | undefined;
  /** Later pages are weighted by these, so that a commit does not reorder the documents that it leaves alone. */
  readonly statistics: QueryStatistics;
}

/** What a result was sorted by. */
export interface LastResult {
  /** For each key of the sort: its value, `null` for none, or the weight. */
  readonly keys: readonly (Value | null)[];
  readonly revision: number;
  /** The file of its segment and its number there, which last until a merge. In shards, -1 and its place in all writes. */
  readonly address: readonly [file: number, doc: number];
  /** Its id and those of the results just before it that tie with it, the latest first. They outlast merges. */
  readonly ties: readonly DocumentId[];
}

/** Throws `InvalidArgumentError` unless a position is sound, and fits a sort with that many keys. */
export function checkPosition(position: Position, keyCount: number): void {
  const { rank, pinned, last, statistics } = record('after', position);
  whole('after.rank', rank);
  whole('after.pinned', pinned);
  checkStatistics(statistics);
  if (last === undefined) return;
  const { keys, revision, address, ties } = record('after.last', last);
  if (array('after.last.keys', keys).length !== keyCount || !keys.every((key) => key === null || isValue(key))) {
    refuse('after', 'a position from a search with the same sort', position);
  }
  whole('after.last.revision', revision);
  for (const i of [0, 1]) bounded('after.last.address', array('after.last.address', address)[i], -Infinity);
  array('after.last.ties', ties).forEach(checkId);
}
