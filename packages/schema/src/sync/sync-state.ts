import { XaplingError } from 'xapling/core';
import type { DocumentId } from 'xapling/core';
import type { NewestRevision } from 'xapling/core/internal';
import { areSiblings } from './installation.js';

/** The metadata key under which an index keeps its `SyncState`. */
export const STATE_KEY = 'xapling.sync';

/** A backfill that has not finished. */
export interface Backfill {
  /** The `Round.mark` of its start. It writes every row, so a document that is still older at its end has none. */
  readonly since: number;
  readonly total: number;
  readonly done: number;
  /** The last key read, encoded. */
  readonly last?: string;
  /** Whether every row has been read. */
  readonly isSweeping?: true;
}

/** It is in the index, so it commits with the documents, and an index that is replaced or restored brings its own. */
export interface SyncState {
  /** Another in every commit. */
  readonly token: string;
  /** The lane whose entries it is up to date with. After a swap, that is the rebuild's. */
  readonly lane: string;
  readonly backfill?: Backfill | undefined;
  /** The rows that `embed` failed for. Their documents stay as they were, and a later drain tries them again. */
  readonly deferred?: readonly DocumentId[] | undefined;
}

/** Another worker committed after this one began to read its rows, which may therefore be older than the index's. */
export class Overtaken extends XaplingError {
  constructor() {
    super('REVISION_CONFLICT', 'Another worker of this table sync committed first.');
  }
}

/** A copy of another index has that index's state, which says nothing about this lane. */
export function stateOf(index: Pick<NewestRevision, 'getMetadata'>, lane: string): SyncState | undefined {
  const json = index.getMetadata(STATE_KEY);
  const state = json === undefined ? undefined : (JSON.parse(json) as SyncState);
  return state && areSiblings(state.lane, lane) ? state : undefined;
}
