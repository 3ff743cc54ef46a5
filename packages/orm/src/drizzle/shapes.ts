// All that is used of Drizzle.

export const TABLE_NAME = Symbol.for('drizzle:Name');
export const TABLE_SCHEMA = Symbol.for('drizzle:Schema');
export const TABLE_COLUMNS = Symbol.for('drizzle:Columns');
/** The static property in which each of Drizzle's classes keeps its name, safe from minifiers. */
export const KIND = Symbol.for('drizzle:entityKind');

export type Row = Record<string, unknown>;

export interface Database {
  readonly _: {
    /** It is there if `drizzle()` was given the schema. */
    readonly schema: Readonly<Record<string, TableConfig>> | undefined;
    readonly fullSchema: Readonly<Record<string, Table>>;
  };
  readonly dialect: { readonly casing?: { getColumnCasing(column: Column): string } };
  readonly session: Session;
  /** On SQLite, whether the driver answers without a promise. */
  readonly resultKind?: 'sync' | 'async';
  readonly query: Readonly<Record<string, { findMany(options: FindOptions): PromiseLike<Row[]> }>>;
  /** Only a transaction has it. */
  readonly rollback?: unknown;
  select(): { from(table: Table): { where(condition: unknown): PromiseLike<Row[]> } };
  transaction<T>(work: (transaction: Database) => Promise<T>, settings?: object): Promise<T>;
}

export interface Session {
  /** The driver's own connection or pool. */
  readonly client?: Readonly<Record<string, unknown>>;
  prepareQuery(query: { sql: string; params: unknown[] }): Record<'all' | 'run' | 'execute', () => unknown>;
}

export interface Operators {
  inArray(column: Column, values: readonly unknown[]): unknown;
}

interface FindOptions {
  where(columns: Readonly<Record<string, Column>>, operators: Operators): unknown;
  orderBy(columns: Readonly<Record<string, Column>>): Column[];
}

export interface Table {
  readonly [TABLE_NAME]: string;
  readonly [TABLE_SCHEMA]: string | undefined;
  readonly [TABLE_COLUMNS]: Readonly<Record<string, Column>>;
}

export interface Column {
  readonly table: Table;
  readonly name: string;
  readonly primary: boolean;
  readonly dataType: string;
}

export interface TableConfig {
  readonly primaryKey: readonly Column[];
  readonly relations: Readonly<Record<string, DrizzleRelation>>;
}

export interface DrizzleRelation {
  readonly sourceTable: Table;
  readonly referencedTable: Table;
  readonly relationName: string | undefined;
  readonly config?: { readonly fields?: readonly Column[]; readonly references?: readonly Column[] };
}

/** The name that Drizzle gives an object's class. */
export function kindOf(object: object | undefined): string {
  return (object?.constructor as { [KIND]?: string } | undefined)?.[KIND] ?? '';
}
