import { createHash } from 'node:crypto';
import type { RawBuilder } from 'kysely';
import type { DocumentId } from 'xapling/core';

/** Runs one statement. */
export interface Runner {
  query<Row>(statement: RawBuilder<unknown>): Promise<Row[]>;
}

/** A table as the database names it. */
export interface TableName {
  readonly schema: string | undefined;
  readonly name: string;
}

/** What matters here of a column's type. */
export type ColumnKind = 'integer' | 'day' | 'binary' | 'other';

/** A table that the catalogue has. */
export interface Table extends TableName {
  readonly columns: ReadonlyMap<string, ColumnKind>;
}

/** A column whose old and new values are queued whenever a row of its table changes. */
export interface Watch {
  /** Names it in the queue. */
  readonly source: string;
  readonly table: Table;
  readonly column: string;
}

/** A trigger, whose name ends in a digest of its definition. */
export interface Trigger {
  readonly name: string;
  readonly table: string;
}

export interface WantedTrigger extends Trigger {
  readonly create: readonly RawBuilder<unknown>[];
}

/** An entry of the queue. `value` is in the form of `SyncDialect.encode`, or `null` if it can be no key. */
export interface QueueEntry {
  readonly id: string;
  readonly value: string | null;
}

/** The source of the entries that say that every row has to be read again. */
export const EVERYTHING = '*';

export const QUEUE = 'xapling_sync_queue';

/** All that differs between table sync on SQLite and on PostgreSQL. */
export interface SyncDialect {
  readonly name: 'SQLite' | 'PostgreSQL';
  readonly isolation?: 'read committed';
  /** Run first in a transaction. It creates the queue if need be, and makes installers take turns. */
  lockQueue(runner: Runner): Promise<void>;
  /** `undefined` if there is no such table. */
  describe(runner: Runner, table: TableName): Promise<Table | undefined>;
  /** The triggers that queue a column's values in a lane. */
  triggersFor(runner: Runner, lane: string, watch: Watch): Promise<WantedTrigger[]>;
  /** Every trigger of any table sync. */
  listTriggers(runner: Runner): Promise<Trigger[]>;
  dropTrigger(name: string): RawBuilder<unknown>;
  /** A value as text that no driver or plugin will convert: `i` for an integer or another letter, then the value. */
  encode(value: RawBuilder<unknown>, kind: ColumnKind): RawBuilder<unknown>;
  /** The inverse of `encode`, to compare with a column. */
  decode(encoded: string): RawBuilder<unknown>;
  /** A list, for `in`, of the keys that these ids may have. */
  keysOf(ids: readonly DocumentId[]): RawBuilder<unknown>;
  /** A list, for `in`, of the values of these entries. */
  valuesOf(entries: readonly QueueEntry[]): RawBuilder<unknown>;
  /** A value as the queue holds it. */
  queued(value: RawBuilder<unknown>): RawBuilder<unknown>;
}

/** Eight characters that tell one definition from another in a name. */
export function digest(definition: unknown): string {
  return createHash('sha256').update(JSON.stringify(definition)).digest('hex').slice(0, 8);
}

/** An identifier for SQL text. */
export function quoted(...parts: (string | undefined)[]): string {
  return parts.flatMap((part) => (part === undefined ? [] : `"${part.replaceAll('"', '""')}"`)).join('.');
}
