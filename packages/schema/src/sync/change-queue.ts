import { sql } from 'kysely';
import { isolatingBadValues, type ApplicationSql } from './application-sql.js';
import type { Relation } from './binding.js';
import { QUEUE, type ColumnKind, type QueueEntry } from './sync-dialect.js';

const queue = sql.id(QUEUE);

/**
 * One lane of the queue. An entry leaves only by its own id, once it has been dealt with. Nothing remembers the highest
 * id seen, because in PostgreSQL a lower one may commit later.
 */
export class ChangeQueue {
  readonly lane: string;
  readonly #db: ApplicationSql;
  readonly #batchSize: number;

  constructor(db: ApplicationSql, lane: string, batchSize: number) {
    this.lane = lane;
    this.#db = db;
    this.#batchSize = batchSize;
  }

  /** The oldest entries of a source, up to a batch. */
  peek(source: string, kind: ColumnKind = 'other'): Promise<QueueEntry[]> {
    return this.#db.query(
      sql`select cast(q.id as text) as id, ${this.#db.dialect.encode(sql`q.value`, kind)} as value from ${queue} as q
        where q.lane = ${this.lane} and q.source = ${source} order by q.id limit ${sql.lit(this.#batchSize)}`,
    );
  }

  /** The sources that have entries, among these. */
  async waiting(sources: readonly string[]): Promise<Set<string>> {
    const tests = sources.map(
      (source) => sql`select ${sql.lit(source)} as source
        where exists (select 1 from ${queue} where lane = ${this.lane} and source = ${source})`,
    );
    const rows = await this.#db.query<{ source: string }>(sql.join(tests, sql` union all `));
    return new Set(rows.map(({ source }) => source));
  }

  async count(sources: readonly string[]): Promise<number> {
    const [{ n }] = await this.#db.query<{ n: unknown }>(
      sql`select count(*) as n from ${queue} where lane = ${this.lane} and source in (${sql.join(sources)})`,
    );
    return Number(n);
  }

  async remove(entries: readonly QueueEntry[], db = this.#db): Promise<void> {
    if (entries.length === 0) return;
    await db.query(sql`delete from ${queue} where id in (${sql.join(entries.map(({ id }) => id))})`);
  }

  /**
   * Turns a related table's entries into those of the rows that join to them. A trigger could not do so: it does not
   * see a row that a concurrent transaction is adding. A join that has changed since has an entry of its own.
   */
  async passUp({ source, parent, parentColumn }: Relation): Promise<void> {
    const { dialect } = this.#db;
    const { schema, name } = parent.table;
    const [table, column] = [schema === undefined ? sql.id(name) : sql.id(schema, name), sql.id('p', parent.column)];
    const pass = (some: readonly QueueEntry[]): Promise<unknown> =>
      this.#db.query(
        sql`insert into ${queue} (lane, source, value)
          select ${sql.lit(this.lane)}, ${sql.lit(parent.source)}, ${dialect.queued(column)} from ${table} as p
          where ${sql.id('p', parentColumn)} in ${dialect.valuesOf(some)} and ${column} is not null`,
      );
    for (let isFull = true; isFull;) {
      const entries = await this.peek(source);
      // A value that is not even of the other column's type joins to nothing.
      await isolatingBadValues(entries, pass, () => undefined);
      await this.remove(entries);
      isFull = entries.length === this.#batchSize;
    }
  }
}
