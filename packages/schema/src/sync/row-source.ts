import type { DocumentId } from 'xapling/core';
import { sql, textOf, type SqlDriver, type SqlText, type Statement } from 'xapling/core/internal';
import type { CompiledSchema } from '../model/compiled-schema.js';
import { idTypeOf } from '../model/id-type.js';
import type { AnyEntity } from '../model/types.js';
import { isolatingBadValues } from './bad-values.js';
import { tablesOf, type Binding } from './binding.js';
import { dialectOf } from './dialects/index.js';
import { kindOf, type ColumnKind, type ResultShape } from './dialects/sync-dialect.js';
import { readExactValues, type ExactValues } from './exact-values.js';
import { KEY_ALIAS, type SyncRowReader } from './row-reader.js';

const NO_KEYS = sql`(null)`;

/** An ORM's way to its entities, each of which has its id in the property `key`. */
export interface EntityLoader {
  readonly key: string;
  load(ids: readonly DocumentId[]): Promise<readonly object[]>;
}

/** A row as the driver or ORM gave it. */
export interface SourceRow {
  readonly row: AnyEntity;
  readonly exact?: ExactValues | undefined;
}

/** Reads the synced table by id. An id follows from the key alone, since a deleted row has nothing else. */
export class RowSource {
  readonly keyKind: ColumnKind;
  readonly #db: SqlDriver;
  readonly #binding: Binding;
  readonly #reader: SyncRowReader | EntityLoader;
  readonly #table: Statement;
  readonly #key: Statement;
  readonly #idType: 'number' | 'string' | undefined;
  #shape: ResultShape | undefined;
  /** The properties of the last row read. */
  #properties: string | undefined;

  constructor(db: SqlDriver, binding: Binding, schema: CompiledSchema, reader: SyncRowReader | EntityLoader) {
    const { table, column } = binding.root;
    this.keyKind = kindOf(binding.root);
    this.#db = db;
    this.#binding = binding;
    this.#reader = reader;
    this.#table = sql`${sql.id(table.schema, table.name)} as t`;
    this.#key = sql.id('t', column);
    this.#idType = idTypeOf(schema);
  }

  /** Looks at the query's result afresh, and fails if it cannot run. Gives its columns' names, where those are known. */
  async inspect(): Promise<string[] | undefined> {
    if ('load' in this.#reader) return undefined;
    await this.#reader.rows(NO_KEYS);
    const [db, tables] = [this.#db, tablesOf(this.#binding)];
    this.#shape = await dialectOf(db).resultOf(db, this.#reader.statement(NO_KEYS), tables);
    return this.#shape?.columns.map(({ name }) => name).filter((name) => name !== KEY_ALIAS);
  }

  /** A key that a number cannot hold exactly stays text, so that two rows never share an id. */
  idOf(encoded: string): DocumentId {
    const text = encoded.slice(1);
    const isNumeric = this.#idType ? this.#idType === 'number' : encoded.startsWith('i');
    const number = Number(text);
    return isNumeric && Math.abs(number) <= Number.MAX_SAFE_INTEGER && String(number) === text ? number : text;
  }

  /** The query's rows for each id, and the errors of the ids for which it fails. */
  async read(
    ids: readonly DocumentId[],
    { isExact }: { readonly isExact: boolean },
  ): Promise<{ rows: Map<DocumentId, SourceRow[]>; failures: Map<DocumentId, unknown> }> {
    const rows = new Map<DocumentId, SourceRow[]>();
    const failures = new Map<DocumentId, unknown>();
    const reader = this.#reader;
    const readSome = async (some: readonly DocumentId[]): Promise<void> => {
      const found = await ('load' in reader ? this.#entities(reader, some) : this.#rows(reader, some, isExact));
      // A collation may match other keys than those asked for.
      for (const id of some) rows.set(id, []);
      const asked = new Set(some);
      for (const [id, row] of found) if (asked.has(id)) rows.get(id)!.push(row);
    };
    // An ORM may refuse an id of the wrong type in a way of its own, so it is asked only for those that rows have.
    const absent = new Set('load' in reader ? await this.absent(ids) : []);
    const wanted = [...new Set(ids)].filter((id) => !absent.has(id));
    await isolatingBadValues(this.#db, wanted, readSome, (id, error) => failures.set(id, error));
    return { rows, failures };
  }

  /** The table's next keys in its own order, encoded. */
  keysAfter(last: string | undefined, count: number): Promise<string[]> {
    const after = last === undefined ? sql`true` : sql`${this.#key} > ${dialectOf(this.#db).decode(last)}`;
    return this.#keys(sql`${after} and ${this.#encodedKey} is not null order by ${this.#key} limit ${sql.lit(count)}`);
  }

  /** Those of the ids that no row of the table has. */
  async absent(ids: readonly DocumentId[]): Promise<DocumentId[]> {
    const present = new Set<DocumentId>();
    const look = async (some: readonly DocumentId[]): Promise<void> => {
      for (const key of await this.#keys(sql`${this.#key} in ${this.#keysOf(some)}`)) present.add(this.idOf(key));
    };
    await isolatingBadValues(this.#db, ids, look, () => undefined);
    return ids.filter((id) => !present.has(id));
  }

  async count(): Promise<number> {
    const [{ n }] = await this.#db.query<{ n: unknown }>(sql`select count(${this.#key}) as n from ${this.#table}`);
    return Number(n);
  }

  async #entities(loader: EntityLoader, ids: readonly DocumentId[]): Promise<[DocumentId, SourceRow][]> {
    const idsByText = new Map(ids.map((id) => [String(id), id]));
    const entities = (await this.#db.attempt(() => loader.load(ids))) as readonly AnyEntity[];
    return entities.map((row) => {
      const id = idsByText.get(String(row[loader.key]));
      return [id ?? String(row[loader.key]), { row }];
    });
  }

  async #rows(reader: SyncRowReader, ids: readonly DocumentId[], isExact: boolean): Promise<[DocumentId, SourceRow][]> {
    const keys = this.#keysOf(ids);
    const given = await reader.rows(keys);
    const found = given.flatMap(({ [KEY_ALIAS]: key, ...row }) =>
      key == null ? [] : [[textOf(key as SqlText), row] as const],
    );
    // `select *` gives other columns after a migration.
    const properties = isExact && given.length > 0 ? Object.keys(given[0]).join() : this.#properties;
    if (properties !== this.#properties) await this.inspect();
    this.#properties = properties;
    const shape = isExact ? this.#shape : undefined;
    const exact = shape && (await readExactValues(this.#db, shape, reader.statement(keys), new Map(found)));
    return found.map(([key, row]) => [this.idOf(key), { row, exact: exact?.get(key) }]);
  }

  #keysOf(ids: readonly DocumentId[]): Statement {
    return dialectOf(this.#db).keysOf(ids, this.keyKind);
  }

  get #encodedKey(): Statement {
    return dialectOf(this.#db).encode(this.#key, this.keyKind);
  }

  async #keys(condition: Statement): Promise<string[]> {
    const rows = await this.#db.query<{ encoded: SqlText }>(
      sql`select ${this.#encodedKey} as encoded from ${this.#table} where ${condition}`,
    );
    return rows.map(({ encoded }) => textOf(encoded));
  }
}
