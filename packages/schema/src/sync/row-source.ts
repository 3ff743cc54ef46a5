import { sql, type RawBuilder, type SelectQueryBuilder } from 'kysely';
import { InvalidArgumentError, type DocumentId } from 'xapling/core';
import type { CompiledSchema } from '../model/compiled-schema.js';
import type { AnyEntity } from '../model/types.js';
import { isolatingBadValues, type ApplicationSql } from './application-sql.js';
import type { ColumnKind, Watch } from './sync-dialect.js';

type Selection = SelectQueryBuilder<Record<string, AnyEntity>, string, AnyEntity>;

/** One word, so that no plugin spells it another way. */
const KEY_ALIAS = 'xaplingkey';

/** The type that the model gives its id, if it gives one. */
function idTypeOf({ fields, definition, details }: CompiledSchema): 'number' | 'string' | undefined {
  const field = fields.get(definition.id);
  if (field && !field.holdsJson) return field.type === 'number' ? 'number' : 'string';
  if (!details) return undefined;
  if (details.hasNumericId) return 'number';
  const hint: unknown = Reflect.getMetadata('design:type', details.classes.get('')!.prototype as object, definition.id);
  return hint === String ? 'string' : undefined;
}

/** Reads the synced table by id. An id follows from the key alone, since a deleted row has nothing else. */
export class RowSource {
  readonly keyKind: ColumnKind;
  readonly #db: ApplicationSql;
  readonly #query: Selection;
  /** The key in the application's query, and the table and key in our own. */
  readonly #reference: RawBuilder<unknown>;
  readonly #table: RawBuilder<unknown>;
  readonly #key: RawBuilder<unknown>;
  readonly #idType: 'number' | 'string' | undefined;

  constructor(
    db: ApplicationSql,
    { table, column }: Watch,
    schema: CompiledSchema,
    options: { readonly table: string; readonly key: string; readonly query?: unknown },
  ) {
    const query = (options.query ?? db.db.selectFrom(options.table).selectAll()) as Selection;
    if (typeof query.clearOrderBy !== 'function' || !query.isSelectQueryBuilder) {
      throw new InvalidArgumentError(
        "query is a Kysely select that has not been run, such as db.selectFrom('book').selectAll().",
      );
    }
    const { limit, offset, fetch, setOperations } = query.toOperationNode();
    if (limit || offset || fetch || setOperations?.length) {
      throw new InvalidArgumentError(
        'query is run for a few keys at a time, so it can have no limit, offset or union.',
      );
    }
    this.keyKind = table.columns.get(column) ?? 'other';
    this.#db = db;
    this.#reference = sql.ref(`${options.table}.${options.key}`);
    this.#query = query.select(db.dialect.encode(this.#reference, this.keyKind).as(KEY_ALIAS));
    this.#table = sql`${table.schema === undefined ? sql.id(table.name) : sql.id(table.schema, table.name)} as t`;
    this.#key = sql.id('t', column);
    this.#idType = idTypeOf(schema);
  }

  /** Fails now if the query cannot run. */
  async verify(): Promise<void> {
    await this.#db.attempt(() => this.#query.where(sql<boolean>`${this.#reference} in (null)`).execute());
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
  ): Promise<{ rows: Map<DocumentId, AnyEntity[]>; failures: Map<DocumentId, unknown> }> {
    const rows = new Map<DocumentId, AnyEntity[]>();
    const failures = new Map<DocumentId, unknown>();
    const readSome = async (some: readonly DocumentId[]): Promise<void> => {
      const query = this.#query.where(sql<boolean>`${this.#reference} in ${this.#db.dialect.keysOf(some)}`);
      const found = await this.#db.attempt(() => query.execute());
      // A collation may match other keys than those asked for.
      for (const id of some) rows.set(id, []);
      const asked = new Set(some);
      for (const { [KEY_ALIAS]: key, ...row } of found) {
        const id = typeof key === 'string' ? this.idOf(key) : undefined;
        if (id !== undefined && asked.has(id)) rows.get(id)!.push(row);
      }
    };
    await isolatingBadValues([...new Set(ids)], readSome, (id, error) => failures.set(id, error));
    return { rows, failures };
  }

  /** The table's next keys in its own order, encoded. */
  keysAfter(last: string | undefined, count: number): Promise<string[]> {
    const after = last === undefined ? sql`true` : sql`${this.#key} > ${this.#db.dialect.decode(last)}`;
    return this.#keys(sql`${after} and ${this.#encodedKey} is not null order by ${this.#key} limit ${sql.lit(count)}`);
  }

  /** Those of the ids that no row of the table has. */
  async absent(ids: readonly DocumentId[]): Promise<DocumentId[]> {
    const present = new Set<DocumentId>();
    const look = async (some: readonly DocumentId[]): Promise<void> => {
      for (const key of await this.#keys(sql`${this.#key} in ${this.#db.dialect.keysOf(some)}`))
        present.add(this.idOf(key));
    };
    await isolatingBadValues(ids, look, () => undefined);
    return ids.filter((id) => !present.has(id));
  }

  async count(): Promise<number> {
    const [{ n }] = await this.#db.query<{ n: unknown }>(sql`select count(${this.#key}) as n from ${this.#table}`);
    return Number(n);
  }

  get #encodedKey(): RawBuilder<unknown> {
    return this.#db.dialect.encode(this.#key, this.keyKind);
  }

  async #keys(condition: RawBuilder<unknown>): Promise<string[]> {
    const rows = await this.#db.query<{ encoded: string }>(
      sql`select ${this.#encodedKey} as encoded from ${this.#table} where ${condition}`,
    );
    return rows.map(({ encoded }) => encoded);
  }
}
