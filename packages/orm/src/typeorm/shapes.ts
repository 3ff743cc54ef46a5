// All that is used of TypeORM, which is the same in 0.3 and 1.

export interface DataSource {
  readonly options: { readonly type: string; readonly schema?: string };
  readonly isInitialized: boolean;
  readonly entityMetadatas: readonly EntityMetadata[];
  hasMetadata(target: object): boolean;
  getMetadata(target: object): EntityMetadata;
  createQueryRunner(mode: 'master'): QueryRunner;
}

export interface QueryRunner {
  readonly isTransactionActive: boolean;
  readonly manager: { createQueryBuilder(target: unknown, alias: string): QueryBuilder };
  query(text: string, parameters: unknown[], structured: true): Promise<{ records?: object[]; affected?: number }>;
  startTransaction(isolation?: 'READ COMMITTED'): Promise<void>;
  commitTransaction(): Promise<void>;
  rollbackTransaction(): Promise<void>;
  release(): Promise<void>;
}

export interface QueryBuilder {
  leftJoinAndSelect(property: string, alias: string): this;
  addSelect(property: string): this;
  addOrderBy(property: string): this;
  where(condition: string, parameters: object): this;
  cache(enabled: false): this;
  getMany(): Promise<object[]>;
}

export interface EntityMetadata {
  readonly target: unknown;
  readonly name: string;
  readonly tableName: string;
  readonly schema?: string;
  readonly columns: readonly ColumnMetadata[];
  readonly primaryColumns: readonly ColumnMetadata[];
  readonly relations: readonly RelationMetadata[];
}

export interface ColumnMetadata {
  readonly entityMetadata: EntityMetadata;
  readonly propertyPath: string;
  readonly databaseName: string;
  readonly isSelect: boolean;
  readonly referencedColumn?: ColumnMetadata;
}

export interface RelationMetadata {
  readonly propertyPath: string;
  readonly isLazy: boolean;
  readonly isEager: boolean;
  readonly isOwning: boolean;
  readonly isManyToMany: boolean;
  readonly inverseEntityMetadata: EntityMetadata;
  readonly inverseRelation?: RelationMetadata;
  readonly joinColumns: readonly ColumnMetadata[];
  readonly inverseJoinColumns: readonly ColumnMetadata[];
}

/** Lends a query runner for as long as `work` takes. */
export type WithRunner = <T>(work: (runner: QueryRunner) => Promise<T>) => Promise<T>;
