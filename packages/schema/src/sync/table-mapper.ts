import type { DocumentId } from 'xapling/core';

/** What table sync asks of an ORM. */
export interface MapTableRequest {
  /** The option `table` as it was given: a name, an entity class, or the ORM's table. */
  readonly table: unknown;
  /** The option `key`, or else the name of the model's id. */
  readonly key: string;
  /** The dotted paths of the model's properties, and those of the option `include`. */
  readonly paths: readonly string[];
}

/** What an ORM knows about a table. Tables and columns have the names that the database gives them. */
export interface MappedTable {
  /** It may have a schema, as in `shop.book`. */
  readonly table: string;
  readonly key: string;
  /** The joins that `paths` follow, in the form of the option `related`. */
  readonly related?: readonly (readonly [string, string])[] | undefined;
  /** The column of each property, for when there is no `load`. */
  readonly properties?: Readonly<Record<string, string>> | undefined;
  /** The ORM's entities with their relations, each with the property `key` of the request. It runs in no transaction of ours. */
  load?(ids: readonly DocumentId[]): Promise<readonly object[]>;
}

/** A `SqlClient` that has an ORM's metadata. */
export interface TableMapper {
  /** `undefined` for a table that the ORM does not know. */
  mapTable(request: MapTableRequest): MappedTable | undefined | Promise<MappedTable | undefined>;
}
