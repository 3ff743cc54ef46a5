import { InvalidArgumentError, type DocumentId } from 'xapling/core';
import { optionReader, type SqlClient } from 'xapling/core/internal';
import {
  type IndexedModel,
  type MappedTable,
  type MapTableRequest,
  type RelationSource,
  type TableMapper,
} from 'xapling/internal';
import { allRelations, findEntity, select, type Catalogue, type Entity, type ColumnSelection } from './catalogue.js';

/** The options of `OrmClient.load`. */
export interface LoadOptions {
  /** The property that holds the hits' ids. The default is the primary key. */
  readonly key?: string;
  /** The relations to load too, as dotted paths such as `author.country`. */
  readonly include?: readonly string[];
}

/** The objects that an entity class, a Drizzle table or a Prisma model stands for. A name says nothing of them. */
type RowOf<Table> = Table extends abstract new (...values: never[]) => infer Instance
  ? Instance
  : Table extends { readonly $inferSelect: infer Row }
    ? Row
    : Table extends { findMany(): PromiseLike<(infer Row)[]> }
      ? Row
      : Record<string, unknown>;

/** An ORM's database handle, which serves as a target, or one of its transactions, which serves as `within`. */
export interface OrmClient extends SqlClient, TableMapper, RelationSource {
  /**
   * The ORM's own entity for each hit, in the order of the hits. A hit whose row is gone is left out.
   *
   * @example
   * for (const { hit, row } of await fromTypeorm(dataSource).load(Book, hits, { include: ['author'] })) show(hit, row);
   */
  load<Table extends string | object, Hit extends { readonly id: DocumentId }>(
    table: Table,
    hits: Iterable<Hit>,
    options?: LoadOptions,
  ): Promise<{ hit: Hit; row: RowOf<Table> }[]>;
}

const readLoadOptions = optionReader<LoadOptions>('load', { key: 0, include: 0 });
/** Each id is a parameter, and some ORMs allow SQLite only 999. */
const IDS_AT_A_TIME = 900;

function unknownEntity(catalogue: Catalogue, table: unknown): InvalidArgumentError {
  const given = typeof table === 'function' ? table.name : typeof table === 'string' ? `"${table}"` : 'that object';
  const names = catalogue.entities().map(({ name }) => name);
  return new InvalidArgumentError(
    `${catalogue.orm} knows no entity for ${given}. It knows ${names.length > 0 ? names.join(', ') : 'none by name'}.`,
  );
}

function isOnlyColumn({ columns }: Entity, name: string): boolean {
  return !columns.has(name) && [...columns.values()].includes(name);
}

function keyProperty({ name, columns }: Entity, key: string | undefined): string {
  if (key !== undefined && columns.has(key)) return key;
  const problem = key === undefined ? 'has no single primary key' : `has no property "${key}"`;
  throw new InvalidArgumentError(`${name} ${problem}. Name one of these as key: ${[...columns.keys()].join(', ')}.`);
}

async function loadAll(
  entity: Entity,
  key: string,
  ids: readonly DocumentId[],
  wanted: ColumnSelection,
): Promise<object[]> {
  const rows: object[] = [];
  for (let start = 0; start < ids.length; start += IDS_AT_A_TIME) {
    rows.push(...(await entity.load(key, ids.slice(start, start + IDS_AT_A_TIME), wanted)));
  }
  return rows;
}

function mapTable(catalogue: Catalogue, request: MapTableRequest): MappedTable | undefined {
  const entity = findEntity(catalogue, request.table);
  // A table that the ORM does not know, or whose model has a column's name for its id, is read by plain SQL.
  if (typeof request.table === 'string' && (!entity || isOnlyColumn(entity, request.key))) return undefined;
  if (!entity) throw unknownEntity(catalogue, request.table);
  const key = keyProperty(entity, request.key);
  const wanted = select(entity, request.paths, true);
  const relations = allRelations(wanted);
  const lazy = allRelations(select(entity, request.paths, false)).find(({ isLazy }) => isLazy);
  if (lazy) {
    throw new InvalidArgumentError(
      `${entity.name}.${lazy.path} is a lazy relation, which holds a promise and so cannot be indexed. Declare it without lazy and without Promise.`,
    );
  }
  return {
    table: entity.table,
    key: entity.columns.get(key)!,
    related: relations.flatMap(({ joins }) => joins),
    load: (ids) => loadAll(entity, key, ids, wanted),
  };
}

/** The entity that a model is of: by its class, by its name, or as the only one that has all its properties. */
function entityFor(catalogue: Catalogue, { entityClass, name, paths }: IndexedModel): Entity | undefined {
  const named = findEntity(catalogue, entityClass) ?? findEntity(catalogue, name);
  if (named) return named;
  const keys = paths.map((path) => path.split('.')[0]);
  const fitting = catalogue
    .entities()
    .filter(({ columns, relations }) => keys.every((key) => columns.has(key) || relations.has(key)));
  return fitting.length === 1 ? fitting[0] : undefined;
}

async function load<Hit extends { readonly id: DocumentId }>(
  catalogue: Catalogue,
  table: unknown,
  hits: readonly Hit[],
  { key, include = [] }: LoadOptions,
): Promise<{ hit: Hit; row: object }[]> {
  const entity = findEntity(catalogue, table);
  if (!entity) throw unknownEntity(catalogue, table);
  if (!Array.isArray(include)) throw new InvalidArgumentError("include is a list of relations, such as ['author'].");
  const property = keyProperty(entity, key ?? entity.primaryKey);
  const wanted = select(entity, include, true);
  const stray = include.find((given) => !allRelations(wanted).some(({ path }) => path === given));
  if (stray !== undefined) {
    const known = [...entity.relations.keys()].join(', ') || 'none';
    throw new InvalidArgumentError(`${entity.name} has no relation "${stray}" to include. It has ${known}.`);
  }
  const rows = await loadAll(entity, property, [...new Set(hits.map(({ id }) => id))], wanted);
  const byId = new Map(rows.map((row) => [String((row as Record<string, unknown>)[property]), row]));
  return hits.flatMap((hit) => (byId.has(String(hit.id)) ? [{ hit, row: byId.get(String(hit.id))! }] : []));
}

/** Joins the two halves of an ORM's support. */
export function ormClient(client: SqlClient, catalogue: Catalogue): OrmClient {
  return {
    ...client,
    mapTable: (request) => mapTable(catalogue, request),
    relationsOf(model): string[] {
      const entity = entityFor(catalogue, model);
      return entity ? allRelations(select(entity, model.paths, false)).map(({ path }) => path) : [];
    },
    load: async (table, hits, options) => (await load(catalogue, table, [...hits], readLoadOptions(options))) as never,
  };
}
