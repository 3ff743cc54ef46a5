import type { IndexerOptions, Model, SearchConnectionOptions, TableSyncOptions, Target } from 'xapling';

/** The options of `XaplingModule.forRoot`. */
export interface RootOptions {
  /** Where the indexes are: a path, a URL, or an ORM's handle through `xapling/orm`. */
  readonly target: Target;
  /** The PostgreSQL schema for Xapling's tables. */
  readonly schema?: string;
  /** How many milliseconds a search connection waits between looks for new commits: 1,000 by default. */
  readonly refresh?: number;
}

/** The options of `XaplingModule.forRootAsync`, which are those of any factory provider. */
export interface AsyncRootOptions {
  readonly imports?: readonly unknown[];
  readonly inject?: readonly unknown[];
  readonly useFactory: (...injected: never[]) => RootOptions | Promise<RootOptions>;
}

/** One index, with the options of its connections. */
export interface FeatureOptions {
  readonly model: Model<object>;
  /** The name of the index, if it is not the model's. The connections are then injected by this name. */
  readonly name?: string;
  /** `false` opens no indexer, for a process that only searches. The index then has to exist, or to be synced. */
  readonly indexer?: Omit<IndexerOptions, 'name' | 'schema'> | false;
  readonly search?: Omit<SearchConnectionOptions, 'name' | 'schema'>;
  /** Follows a table of the target's database, from when the application has started until it closes. */
  readonly sync?: Omit<TableSyncOptions, 'name' | 'schema' | 'target' | 'table'> & {
    /** The table's name, or the ORM's entity. The default is the model. */
    readonly table?: string | object;
    /** How many milliseconds to wait between drains, or `false` to leave draining to you. */
    readonly interval?: number | false;
  };
}

/** A model, or a model with options. */
export type Feature = Model<object> | FeatureOptions;
