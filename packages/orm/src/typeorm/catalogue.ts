import { qualified, type Catalogue, type Entity, type OrmRelation, type ColumnSelection } from '../catalogue.js';
import type { ColumnMetadata, DataSource, EntityMetadata, QueryBuilder, RelationMetadata } from './shapes.js';
import type { WithRunner } from './shapes.js';

const tableOf = ({ schema, tableName }: EntityMetadata): string => qualified(schema, tableName);
const nameOf = (column: ColumnMetadata): string => `${tableOf(column.entityMetadata)}.${column.databaseName}`;

/** Of a key with several columns, the first is enough to find every row that a change may concern. */
function joinsOf(relation: RelationMetadata): [string, string][] {
  const { joinColumns, inverseJoinColumns } = relation.isOwning ? relation : relation.inverseRelation!;
  const toForeignKey = ([key]: readonly ColumnMetadata[]): [string, string] => [
    nameOf(key),
    nameOf(key.referencedColumn!),
  ];
  const fromForeignKey = ([key]: readonly ColumnMetadata[]): [string, string] => [
    nameOf(key.referencedColumn!),
    nameOf(key),
  ];
  if (!relation.isManyToMany) return [relation.isOwning ? fromForeignKey(joinColumns) : toForeignKey(joinColumns)];
  const [near, far] = relation.isOwning ? [joinColumns, inverseJoinColumns] : [inverseJoinColumns, joinColumns];
  return [toForeignKey(near), fromForeignKey(far)];
}

function addSelection(query: QueryBuilder, metadata: EntityMetadata, alias: string, wanted: ColumnSelection): void {
  for (const { isSelect, propertyPath } of metadata.columns) {
    if (!isSelect && wanted.paths.includes(propertyPath)) query.addSelect(`${alias}.${propertyPath}`);
  }
  for (const { propertyPath } of metadata.primaryColumns) query.addOrderBy(`${alias}.${propertyPath}`);
  for (const [i, relation] of wanted.relations.entries()) {
    const { inverseEntityMetadata } = metadata.relations.find(
      ({ propertyPath }) => propertyPath === relation.property,
    )!;
    query.leftJoinAndSelect(`${alias}.${relation.property}`, `${alias}r${i}`);
    addSelection(query, inverseEntityMetadata, `${alias}r${i}`, relation);
  }
}

function describe(metadata: EntityMetadata, withRunner: WithRunner): Entity {
  const { name, columns, primaryColumns, relations, target } = metadata;
  const relationOf = (relation: RelationMetadata): OrmRelation => ({
    target: describe(relation.inverseEntityMetadata, withRunner),
    joins: joinsOf(relation),
    isLazy: relation.isLazy,
  });
  return {
    name,
    table: tableOf(metadata),
    primaryKey: primaryColumns.length === 1 ? primaryColumns[0].propertyPath : undefined,
    columns: new Map(columns.map(({ propertyPath, databaseName }) => [propertyPath, databaseName])),
    relations: new Map(relations.map((relation) => [relation.propertyPath, (): OrmRelation => relationOf(relation)])),
    eager: relations.filter(({ isEager }) => isEager).map(({ propertyPath }) => propertyPath),
    load: (key, ids, wanted) =>
      withRunner(({ manager }) => {
        const query = manager.createQueryBuilder(target, 'e').cache(false);
        addSelection(query, metadata, 'e', { ...wanted, paths: [key, ...wanted.paths] });
        return query.where(`e.${key} IN (:...ids)`, { ids }).getMany();
      }),
  };
}

/** The entities of a data source. */
export function typeormCatalogue(source: DataSource, withRunner: WithRunner): Catalogue {
  return {
    orm: 'TypeORM',
    entities: () => source.entityMetadatas.map((metadata) => describe(metadata, withRunner)),
    entityOf: (target) => (source.hasMetadata(target) ? describe(source.getMetadata(target), withRunner) : undefined),
  };
}
