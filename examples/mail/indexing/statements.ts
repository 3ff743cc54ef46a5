import type { Database, Statement } from 'better-sqlite3';

/** Runs SQL on one connection, and prepares each statement once. */
export class Statements {
  readonly #database: Database;
  readonly #prepared = new Map<string, Statement>();

  constructor(database: Database) {
    this.#database = database;
  }

  run(sql: string, ...values: unknown[]): void {
    this.#statement(sql).run(...values);
  }

  rows<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.#statement(sql).all(...values) as Row[];
  }

  /** The first column of every row. */
  column<Value>(sql: string, ...values: unknown[]): Value[] {
    return this.#statement(sql)
      .pluck()
      .all(...values) as Value[];
  }

  #statement(sql: string): Statement {
    if (!this.#prepared.has(sql)) this.#prepared.set(sql, this.#database.prepare(sql));
    return this.#prepared.get(sql)!;
  }
}
