// All that is used of Drizzle.

export const TABLE_NAME = Symbol.for('drizzle:Name');
export const TABLE_SCHEMA = Symbol.for('drizzle:Schema');
export const TABLE_COLUMNS = Symbol.for('drizzle:Columns');
/** The static property in which each of Drizzle's classes keeps its name, safe from minifiers. */
export const KIND = Symbol.for('drizzle:entityKind');

export type DrizzleRow = Record<string, unknown>;

export interface DrizzleDatabase {
  readonly _: {
    /** It is there if `drizzle()` was given the schema. */
    readonly schema: Readonly<Record<string, TableConfig>> | undefined;
    readonly fullSchema: Readonly<Record<string, DrizzleTable>>;
  };
  readonly dialect: { readonly casing?: { getColumnCasing(column: DrizzleColumn): string } };
  readonly session: DrizzleSession;
  /** On SQLite, whether the driver answers without a promise. */
  readonly resultKind?: 'sync' | 'async';
  readonly query: Readonly<Record<string, { findMany(options: FindOptions): PromiseLike<DrizzleRow[]> }>>;
  /** Only a transaction has it. */
  readonly rollback?: unknown;
  select(): { from(table: DrizzleTable): { where(condition: unknown): PromiseLike<DrizzleRow[]> } };
  transaction<T>(work: (transaction: DrizzleDatabase) => Promise<T>, settings?: object): Promise<T>;
}

export interface DrizzleSession {
  /** The driver's own connection or pool. */
  readonly client?: Readonly<Record<string, unknown>>;
  prepareQuery(query: { sql: string; params: unknown[] }): Record<'all' | 'run' | 'execute', () => unknown>;
}

export interface Operators {
  inArray(column: DrizzleColumn, values: readonly unknown[]): unknown;
}

interface FindOptions {
  where(columns: Readonly<Record<string, DrizzleColumn>>, operators: Operators): unknown;
  orderBy(columns: Readonly<Record<string, DrizzleColumn>>): DrizzleColumn[];
}

export interface DrizzleTable {
  readonly [TABLE_NAME]: string;
  readonly [TABLE_SCHEMA]: string | undefined;
  readonly [TABLE_COLUMNS]: Readonly<Record<string, DrizzleColumn>>;
}

export interface DrizzleColumn {
  readonly table: DrizzleTable;
  readonly name: string;
  readonly primary: boolean;
  readonly dataType: string;
}

export interface TableConfig {
  readonly primaryKey: readonly DrizzleColumn[];
  readonly relations: Readonly<Record<string, DrizzleRelation>>;
}

export interface DrizzleRelation {
  readonly sourceTable: DrizzleTable;
  readonly referencedTable: DrizzleTable;
  readonly relationName: string | undefined;
  readonly config?: { readonly fields?: readonly DrizzleColumn[]; readonly references?: readonly DrizzleColumn[] };
}

/** The name that Drizzle gives an object's class. */
export function kindOf(object: object | undefined): string {
  return (object?.constructor as { [KIND]?: string } | undefined)?.[KIND] ?? '';
}
