import type { DocumentId } from 'xapling/core';

/** What an ORM knows of its tables. */
export interface Catalogue {
  /** The ORM's name, for messages. */
  readonly orm: string;
  entities(): readonly Entity[];
  /** The entity that one of the ORM's own objects stands for, such as a class. */
  entityOf(object: object): Entity | undefined;
}

/** One of an ORM's entities, models or tables. */
export interface Entity {
  /** Its name in the application's code. */
  readonly name: string;
  /** Its name in the database, after its schema if it has one. */
  readonly table: string;
  /** The property that is its primary key, if one alone is. */
  readonly primaryKey: string | undefined;
  /** The column of each property. */
  readonly columns: ReadonlyMap<string, string>;
  /** By property. Each is worked out only if it is used, so a fault in another does no harm. */
  readonly relations: ReadonlyMap<string, () => OrmRelation>;
  /** The relations that the ORM loads without being asked. */
  readonly eager?: readonly string[];
  /** The ORM's own objects whose property `key` is one of `ids`. Their lists are in a steady order. */
  load(key: string, ids: readonly DocumentId[], wanted: ColumnSelection): Promise<object[]>;
}

/** How a property leads to another entity. */
export interface OrmRelation {
  readonly target: Entity;
  /** The joins on the way, each as `table.column` of the further table and then of the nearer one. */
  readonly joins: readonly [string, string][];
  /** Whether the property holds a promise. */
  readonly isLazy?: boolean;
}

/** The parts of an entity that some dotted paths reach. */
export interface ColumnSelection {
  readonly paths: readonly string[];
  readonly relations: readonly SelectedRelation[];
}

/** A relation that some paths pass through, with what they reach beyond it. */
export interface SelectedRelation extends OrmRelation, ColumnSelection {
  readonly property: string;
  /** The dotted path to it from the first entity. */
  readonly path: string;
}

/** Follows dotted paths through an entity's relations. With `withEager`, it also follows those that the ORM adds. */
export function select(entity: Entity, paths: readonly string[], withEager: boolean, prefix = ''): ColumnSelection {
  const all = withEager ? [...paths, ...(entity.eager ?? [])] : paths;
  const relations = [...entity.relations].flatMap(([property, describe]) => {
    const through = all.filter((path) => path === property || path.startsWith(`${property}.`));
    if (through.length === 0) return [];
    const [relation, path] = [describe(), prefix + property];
    const beyond = through.map((whole) => whole.slice(property.length + 1)).filter((rest) => rest !== '');
    return [{ ...relation, ...select(relation.target, beyond, withEager, `${path}.`), property, path }];
  });
  return { paths, relations };
}

/** Every relation of a selection, each before those beyond it. */
export function allRelations({ relations }: ColumnSelection): SelectedRelation[] {
  return relations.flatMap((relation) => [relation, ...allRelations(relation)]);
}

/** Finds an entity by one of the ORM's objects, by its name in the code, or by its table's. */
export function findEntity(catalogue: Catalogue, given: unknown): Entity | undefined {
  if (typeof given !== 'string') return Object(given) === given ? catalogue.entityOf(given as object) : undefined;
  const entities = catalogue.entities();
  return (
    entities.find(({ table }) => table === given) ??
    entities.find(({ name }) => name === given) ??
    entities.find(({ table }) => table.endsWith(`.${given}`)) ??
    entities.find(({ name }) => name.toLowerCase() === given.toLowerCase())
  );
}

/** A table's name after its schema's, if it has one. */
export function qualified(schema: string | undefined, table: string): string {
  return schema ? `${schema}.${table}` : table;
}
