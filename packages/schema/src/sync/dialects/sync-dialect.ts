import { createHash } from 'node:crypto';
import type { DocumentId } from 'xapling/core';
import { sql, type SqlDriver, type Statement } from 'xapling/core/internal';

/** A table as the database names it. */
export interface TableName {
  readonly schema: string | undefined;
  readonly name: string;
}

/** What matters here of a column's type. A `clock` is a date or a time of day without a zone. */
export type ColumnKind = 'integer' | 'clock' | 'instant' | 'array' | 'json' | 'binary' | 'other';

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

/** A related table. A change to one of its rows is a change to the rows of `parent` whose `parentColumn` matches. */
export interface Relation extends Watch {
  readonly parent: Watch;
  readonly parentColumn: string;
}

/** A trigger, whose name ends in a digest of its definition. */
export interface Trigger {
  readonly name: string;
  /** The table that it fires on, with its schema. It is empty if the trigger cannot do its work. */
  readonly table: string;
  /** When it fires, such as `after insert`. */
  readonly event: string;
}

/** A trigger that the database has. */
export interface InstalledTrigger extends Trigger {
  readonly definition: string;
  /** Whether version 0.1 made it. Such a trigger queues the same changes, but can make a write fail. */
  readonly isOutdated: boolean;
  readonly drop: Statement;
}

/** A trigger that a watch needs. */
export interface WantedTrigger extends Trigger {
  readonly source: string;
  readonly create: readonly Statement[];
}

/** An entry of the queue. `value` is in the form of `SyncDialect.encode`, or `null` if it can be no key. */
export interface QueueEntry {
  readonly id: string;
  readonly value: string | null;
}

/** A column of a query's result. */
export interface ResultColumn {
  readonly name: string;
  /** When drivers misread it: always, when they give text for an array, or when they give a `Date`. */
  readonly misread?: 'always' | 'asText' | 'asDate' | undefined;
  /** The column in the result under the name `q`, and its value as JSON text. */
  readonly reference?: Statement | undefined;
  readonly json?: Statement | undefined;
}

/** The columns of a query's result, and the name `q` for it, as it follows the query in `from`. */
export interface ResultShape {
  readonly columns: readonly ResultColumn[];
  readonly alias: Statement;
}

/** The source of the entries that say that every row has to be read again. */
export const EVERYTHING = '*';

export const QUEUE_NAME = 'xapling_sync_queue';
export const QUEUE = sql.ownTable(QUEUE_NAME);
export const QUEUE_INDEX = { name: `${QUEUE_NAME}_order`, columns: sql`lane, source, id` };

/** All that differs between databases in table sync. */
export interface SyncDialect {
  /** Whether JSON comes as text. */
  readonly hasJsonText: boolean;
  /** `undefined` if there is no such table. It throws for a table whose changes cannot be followed. */
  describe(db: SqlDriver, table: TableName): Promise<Table | undefined>;
  /** Text that changes when these tables are replaced or their triggers change. It is quick to get. */
  stamp(db: SqlDriver, tables: readonly TableName[]): Promise<string>;
  /** The first of these tables whose rows may be hidden from this connection. */
  findHidden?(db: SqlDriver, tables: readonly TableName[]): Promise<TableName | undefined>;
  /** Whether the application's transaction is a migration, in which a sync may be opened. */
  isMigrating?(db: SqlDriver): Promise<boolean>;
  /** Runs `work` in a transaction, while other installers wait. It must first call `createQueue`. */
  exclusively<T>(db: SqlDriver, work: (inside: SqlDriver) => Promise<T>): Promise<T>;
  /** Creates the queue unless it is there, and resolves to whether it did. */
  createQueue(db: SqlDriver): Promise<boolean>;
  dropQueue(db: SqlDriver): Promise<void>;
  /** Moves into the queue what triggers have written elsewhere. */
  collect?(db: SqlDriver): Promise<void>;
  /** The triggers that queue a column's values in a lane. */
  triggersFor(db: SqlDriver, lane: string, watch: Watch): Promise<WantedTrigger[]>;
  /** Every trigger that writes to this driver's queue. */
  listTriggers(db: SqlDriver): Promise<InstalledTrigger[]>;
  /** A value as text that no driver or plugin will convert: `i` for an integer or another letter, then the value. */
  encode(value: Statement, kind: ColumnKind): Statement;
  /** The same, for the `value` of an entry. */
  encodeQueued(value: Statement, kind: ColumnKind): Statement;
  /** The inverse of `encode`, to compare with a column. */
  decode(encoded: string): Statement;
  /** A list, for `in`, of the keys that these ids may have. */
  keysOf(ids: readonly DocumentId[], kind: ColumnKind): Statement;
  /** Makes the condition under which a row of a relation's parent, named `p`, joins to one of some entries. */
  joinTo(db: SqlDriver, relation: Relation): Promise<(entries: readonly QueueEntry[]) => Statement>;
  /** A value as the queue holds it. */
  queued(value: Statement, kind: ColumnKind): Statement;
  /** Deletes entries without touching any other, which the application's open transaction may hold. */
  removal(ids: readonly string[]): Statement;
  /** Looks at a query without reading its rows. `tables` are those that it is known to read. */
  resultOf(db: SqlDriver, query: Statement, tables: readonly Table[]): Promise<ResultShape | undefined>;
}

/** Eight characters that tell one definition from another in a name. */
export function digest(definition: unknown): string {
  return createHash('sha256').update(JSON.stringify(definition)).digest('hex').slice(0, 8);
}

/** The lane that a trigger writes to. */
export function laneOfTrigger({ name }: Pick<Trigger, 'name'>): string {
  return name.slice(0, name.lastIndexOf('_'));
}

/** The kind of a table's column. */
export function kindOf({ table, column }: Pick<Watch, 'table' | 'column'>): ColumnKind {
  return table.columns.get(column) ?? 'other';
}

/** A name in standard SQL, with those of its qualifiers that are given. */
export function quoted(...parts: (string | undefined)[]): string {
  return parts.flatMap((part) => (part === undefined ? [] : `"${part.replaceAll('"', '""')}"`)).join('.');
}

/** The one row, all of nulls, that has the columns of a query. */
export function emptyRowOf(query: Statement, alias = sql`q`, columns = sql`q.*`): Statement {
  return sql`select ${columns} from (select 1 as one) as one left join (${query}) as ${alias} on 1 = 0`;
}

/** Queues a new backfill in some lanes. */
export async function queueEverything(db: SqlDriver, lanes: Iterable<string>): Promise<void> {
  for (const lane of new Set(lanes)) {
    await db.execute(sql`insert into ${QUEUE} (lane, source) values (${lane}, ${EVERYTHING})`);
  }
}
