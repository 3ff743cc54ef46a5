import { createRequire } from 'node:module';
import { InvalidArgumentError, type DocumentId } from 'xapling/core';
import { qualified, type Catalogue, type Entity, type OrmRelation, type ColumnSelection } from '../catalogue.js';
import type { Turn } from '../shared-connection.js';
import { kindOf, TABLE_COLUMNS, TABLE_NAME, TABLE_SCHEMA } from './shapes.js';
import type {
  DrizzleColumn,
  DrizzleDatabase,
  DrizzleRelation,
  Operators,
  DrizzleRow,
  DrizzleTable,
  TableConfig,
} from './shapes.js';

/** Each value is a parameter, of which SQLite takes 32,766 in a statement. */
const VALUES_AT_A_TIME = 10_000;

const tableOf = (table: DrizzleTable): string => qualified(table[TABLE_SCHEMA], table[TABLE_NAME]);
const propertyOf = (column: DrizzleColumn): string =>
  Object.entries(column.table[TABLE_COLUMNS]).find(([, other]) => other.name === column.name)![0];

/** An id in the type that Drizzle has for a column. One that the column cannot hold is left out. */
function asValue({ dataType }: DrizzleColumn, id: DocumentId): unknown[] {
  if (dataType === 'bigint') return /^-?\d+$/.test(String(id)) ? [BigInt(id)] : [];
  if (dataType === 'number') return Number.isNaN(Number(id)) ? [] : [Number(id)];
  return [String(id)];
}

/** The tables of a Drizzle database. Their relations are known if `drizzle()` was given the schema. */
export class DrizzleCatalogue implements Catalogue {
  readonly orm = 'Drizzle';
  readonly #db: DrizzleDatabase;
  readonly #turn: Turn;

  constructor(db: DrizzleDatabase, turn: Turn) {
    this.#db = db;
    this.#turn = turn;
  }

  entities(): Entity[] {
    const { schema = {}, fullSchema } = this.#db._;
    return Object.keys(schema).map((name) => this.#describe(fullSchema[name]));
  }

  entityOf(table: object): Entity | undefined {
    return TABLE_COLUMNS in table ? this.#describe(table as DrizzleTable) : undefined;
  }

  /** The table's name and relations in the schema that `drizzle()` was given, if it is there. */
  #registered(table: DrizzleTable): { name: string; config: TableConfig } | undefined {
    const { schema = {}, fullSchema } = this.#db._;
    const name = Object.keys(schema).find((key) => tableOf(fullSchema[key]) === tableOf(table));
    return name === undefined ? undefined : { name, config: schema[name] };
  }

  #columnName(column: DrizzleColumn): string {
    return this.#db.dialect.casing?.getColumnCasing(column) ?? column.name;
  }

  #describe(table: DrizzleTable): Entity {
    const { name = table[TABLE_NAME], config } = this.#registered(table) ?? {};
    const columns = table[TABLE_COLUMNS];
    const primary = config?.primaryKey ?? Object.values(columns).filter((column) => column.primary);
    const relations = Object.entries(config?.relations ?? {});
    return {
      name,
      table: tableOf(table),
      primaryKey: primary.length === 1 ? propertyOf(primary[0]) : undefined,
      columns: new Map(Object.entries(columns).map(([property, column]) => [property, this.#columnName(column)])),
      relations: new Map(relations.map(([key, relation]) => [key, (): OrmRelation => this.#relation(key, relation)])),
      load: (key, ids, wanted): Promise<DrizzleRow[]> => {
        const values = ids.flatMap((id) => asValue(columns[key], id));
        return this.#turn(() => this.#load(columns[key], values, wanted));
      },
    };
  }

  #relation(property: string, relation: DrizzleRelation): OrmRelation {
    const { near, far } = this.#keysOf(property, relation);
    const nameOf = (column: DrizzleColumn): string => `${tableOf(column.table)}.${this.#columnName(column)}`;
    return { target: this.#describe(relation.referencedTable), joins: [[nameOf(far[0]), nameOf(near[0])]] };
  }

  /** The columns that a relation joins. Drizzle has them on only one of its two sides. */
  #keysOf(property: string, relation: DrizzleRelation): Record<'near' | 'far', readonly DrizzleColumn[]> {
    const { config, sourceTable, referencedTable, relationName } = relation;
    if (config?.fields && config.references) return { near: config.fields, far: config.references };
    const opposite = Object.values(this.#registered(referencedTable)?.config.relations ?? {}).filter(
      (other) => other.config?.fields && other.referencedTable === sourceTable && other.relationName === relationName,
    );
    if (opposite.length === 1) return { near: opposite[0].config!.references!, far: opposite[0].config!.fields! };
    throw new InvalidArgumentError(
      `Drizzle's schema does not say how ${tableOf(sourceTable)}.${property} is joined. Give ${tableOf(referencedTable)} one relation back to it, with fields and references.`,
    );
  }

  /** Each relation is a query of its own, since MariaDB cannot run the lateral joins that Drizzle writes for `with`. */
  async #load(column: DrizzleColumn, values: readonly unknown[], wanted: ColumnSelection): Promise<DrizzleRow[]> {
    let rows: DrizzleRow[] = [];
    for (let start = 0; start < values.length; start += VALUES_AT_A_TIME) {
      rows = rows.concat(await this.#rowsWith(column, values.slice(start, start + VALUES_AT_A_TIME)));
    }
    for (const selected of wanted.relations) {
      await this.#attach(rows, selected.property, this.#registered(column.table)!.config, selected);
    }
    return rows;
  }

  #rowsWith(column: DrizzleColumn, values: readonly unknown[]): PromiseLike<DrizzleRow[]> {
    const registered = this.#registered(column.table);
    if (!registered) {
      const operators = createRequire(import.meta.url)('drizzle-orm') as Operators;
      return this.#db.select().from(column.table).where(operators.inArray(column, values));
    }
    return this.#db.query[registered.name].findMany({
      where: (columns, operators) => operators.inArray(columns[propertyOf(column)], values),
      orderBy: (columns) => registered.config.primaryKey.map((key) => columns[propertyOf(key)]),
    });
  }

  async #attach(
    rows: readonly DrizzleRow[],
    property: string,
    config: TableConfig,
    wanted: ColumnSelection,
  ): Promise<void> {
    const relation = config.relations[property];
    const { near, far } = this.#keysOf(property, relation);
    const [nearKeys, farKeys] = [near.map(propertyOf), far.map(propertyOf)];
    const keyOf = (row: DrizzleRow, keys: readonly string[]): string =>
      JSON.stringify(keys.map((key) => String(row[key])));
    const linked = new Set(rows.filter((row) => nearKeys.every((key) => row[key] != null)));
    const groups = new Map<string, DrizzleRow[]>([...linked].map((row) => [keyOf(row, nearKeys), []]));
    const values = new Set([...linked].map((row) => row[nearKeys[0]]));
    for (const row of await this.#load(far[0], [...values], wanted)) groups.get(keyOf(row, farKeys))?.push(row);
    for (const row of rows) {
      const found = linked.has(row) ? groups.get(keyOf(row, nearKeys))! : [];
      row[property] = kindOf(relation) === 'Many' ? found : (found[0] ?? null);
    }
  }
}
