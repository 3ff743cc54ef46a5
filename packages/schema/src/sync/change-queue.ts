import { sql, textOf, type SqlDriver, type SqlText } from 'xapling/core/internal';
import { isolatingBadValues } from './bad-values.js';
import { dialectOf } from './dialects/index.js';
import { kindOf, QUEUE, type ColumnKind, type QueueEntry, type Relation } from './dialects/sync-dialect.js';

/**
 * One lane of the queue. An entry leaves only by its own id, once it has been dealt with. Nothing remembers the highest
 * id seen, because on a server a lower one may commit later.
 */
export class ChangeQueue {
  readonly lane: string;
  readonly #db: SqlDriver;
  readonly #batchSize: number;

  constructor(db: SqlDriver, lane: string, batchSize: number) {
    this.lane = lane;
    this.#db = db;
    this.#batchSize = batchSize;
  }

  /** Makes every change that is committed by now an entry. */
  async collect(): Promise<void> {
    await dialectOf(this.#db).collect?.(this.#db);
  }

  /** The oldest entries of a source, up to a batch. */
  async peek(source: string, kind: ColumnKind = 'other'): Promise<QueueEntry[]> {
    const rows = await this.#db.query<{ id: unknown; value: SqlText | null }>(
      sql`select q.id, ${dialectOf(this.#db).encodeQueued(sql`q.value`, kind)} as value from ${QUEUE} as q
        where q.lane = ${this.lane} and q.source = ${source} order by q.id limit ${sql.lit(this.#batchSize)}`,
    );
    return rows.map(({ id, value }) => ({ id: String(id), value: value === null ? null : textOf(value) }));
  }

  /** The sources that have entries, among these. */
  async waiting(sources: readonly string[]): Promise<Set<string>> {
    const tests = sources.map(
      (source, i) => sql`select ${sql.lit(i)} as place from (select 1 as one) as one
        where exists (select 1 from ${QUEUE} where lane = ${this.lane} and source = ${source})`,
    );
    const rows = await this.#db.query<{ place: unknown }>(sql.join(tests, ' union all '));
    return new Set(rows.map(({ place }) => sources[Number(place)]));
  }

  async count(sources: readonly string[]): Promise<number> {
    await this.collect();
    const [{ n }] = await this.#db.query<{ n: unknown }>(
      sql`select count(*) as n from ${QUEUE} where lane = ${this.lane} and source in (${sql.join(sources)})`,
    );
    return Number(n);
  }

  async remove(entries: readonly QueueEntry[], db = this.#db): Promise<void> {
    if (entries.length > 0) await db.execute(dialectOf(db).removal(entries.map(({ id }) => id)));
  }

  /**
   * Turns a related table's entries into those of the rows that join to them. A trigger could not do so: it does not
   * see a row that a concurrent transaction is adding. A join that has changed since has an entry of its own.
   */
  async passUp(relation: Relation): Promise<void> {
    const [db, dialect, { parent }] = [this.#db, dialectOf(this.#db), relation];
    const joins = await dialect.joinTo(db, relation);
    const column = sql.id('p', parent.column);
    const pass = (some: readonly QueueEntry[]): Promise<void> => {
      const insert = sql`insert into ${QUEUE} (lane, source, value)
        select ${sql.raw(`'${this.lane}', '${parent.source}'`)}, ${dialect.queued(column, kindOf(parent))}
        from ${sql.id(parent.table.schema, parent.table.name)} as p where (${joins(some)}) and ${column} is not null`;
      // At MySQL's default isolation, the statement would lock the application's rows. Our transactions do not.
      return db.inTransaction ? db.execute(insert) : db.transact((inside) => inside.execute(insert));
    };
    for (let isFull = true; isFull;) {
      const entries = await this.peek(relation.source, kindOf(relation));
      // A value that is not even of the other column's type joins to nothing.
      await isolatingBadValues(db, entries, pass, () => undefined);
      await this.remove(entries);
      isFull = entries.length === this.#batchSize;
    }
  }
}
