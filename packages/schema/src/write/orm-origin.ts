import type { CompiledSchema } from '../model/compiled-schema.js';
import type { EntityClass } from '../model/types.js';

/** What an ORM is told of a model, so that it can find the entity that the model is of. */
export interface IndexedModel {
  readonly name: string;
  readonly entityClass: EntityClass | undefined;
  /** The dotted paths of the id and of every field. */
  readonly paths: readonly string[];
}

/** A target or a transaction that comes from an ORM. */
export interface RelationSource {
  /** The dotted paths of the ORM's relations that the model reads. */
  relationsOf(model: IndexedModel): readonly string[];
}

/** What follows from entities being an ORM's: their decimals may be strings, and their relations may not be loaded. */
export interface OrmOrigin {
  readonly relations: ReadonlySet<string>;
}

/** The origin of the entities that are written to a target or in a transaction, if that is an ORM's. */
export function ormOriginOf(place: unknown, schema: CompiledSchema): OrmOrigin | undefined {
  const source = [place].flat()[0] as Partial<RelationSource> | undefined;
  const relations = source?.relationsOf?.({
    name: schema.name,
    entityClass: schema.details?.classes.get(''),
    paths: [schema.definition.id, ...schema.fields.keys()],
  });
  return relations && { relations: new Set(relations) };
}
