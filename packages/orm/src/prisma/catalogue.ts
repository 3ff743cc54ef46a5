import type { DocumentId } from 'xapling/core';
import { qualified, type Catalogue, type Entity, type OrmRelation, type ColumnSelection } from '../catalogue.js';
import { modelsIn, type PrismaField, type PrismaModel } from './schema-text.js';
import type { Delegate, WithClient } from './shapes.js';

const fieldOf = (model: PrismaModel, name: string): PrismaField => model.fields.find((field) => field.name === name)!;

/** An id in the type that Prisma has for a field. One that the field cannot hold is left out. */
function asValue({ type }: PrismaField, id: DocumentId): unknown[] {
  if (type !== 'Int' && type !== 'BigInt') return [type === 'Float' ? Number(id) : String(id)];
  return /^-?\d+$/.test(String(id)) ? [type === 'Int' ? Number(id) : BigInt(id)] : [];
}

/** The models of a Prisma client. */
export class PrismaCatalogue implements Catalogue {
  readonly orm = 'Prisma';
  readonly #models: ReadonlyMap<string, PrismaModel>;
  readonly #defaultSchema: string | undefined;
  readonly #withClient: WithClient;

  constructor(schemaText: string, defaultSchema: string | undefined, withClient: WithClient) {
    this.#models = modelsIn(schemaText);
    this.#defaultSchema = defaultSchema;
    this.#withClient = withClient;
  }

  entities(): Entity[] {
    return [...this.#models.values()].map((model) => this.#describe(model));
  }

  entityOf(delegate: object): Entity | undefined {
    const model = this.#models.get((delegate as Delegate).$name ?? '');
    return model && this.#describe(model);
  }

  #describe(model: PrismaModel): Entity {
    const { name, key, fields } = model;
    const relations = fields.filter(({ type }) => this.#models.has(type));
    const columns = fields.filter((field) => !relations.includes(field));
    return {
      name,
      table: this.#tableIn(model, model.table),
      primaryKey: key.length === 1 ? key[0] : undefined,
      columns: new Map(columns.map((field) => [field.name, field.column])),
      relations: new Map(relations.map((field) => [field.name, (): OrmRelation => this.#relation(model, field)])),
      load: (property, ids, wanted) =>
        this.#withClient((client) =>
          (client as unknown as Record<string, Delegate>)[name[0].toLowerCase() + name.slice(1)].findMany({
            where: { [property]: { in: ids.flatMap((id) => asValue(fieldOf(model, property), id)) } },
            ...this.#including(model, wanted),
          }),
        ),
    };
  }

  /** A field that the client omits by default is asked for, if a path names it. */
  #including(model: PrismaModel, { paths, relations }: ColumnSelection): object {
    const include = relations.map((relation) => {
      const { type, isList } = fieldOf(model, relation.property);
      const target = this.#models.get(type)!;
      const order = isList && { orderBy: target.key.map((key) => ({ [key]: 'asc' })) };
      return [relation.property, { ...this.#including(target, relation), ...order }] as const;
    });
    const named = model.fields.filter(({ name, type }) => paths.includes(name) && !this.#models.has(type));
    return {
      ...(include.length > 0 && { include: Object.fromEntries(include) }),
      ...(named.length > 0 && { omit: Object.fromEntries(named.map(({ name }) => [name, false])) }),
    };
  }

  #tableIn({ schema }: PrismaModel, table: string): string {
    return qualified(schema ?? this.#defaultSchema, table);
  }

  #column(model: PrismaModel, field: string): string {
    return `${this.#tableIn(model, model.table)}.${fieldOf(model, field).column}`;
  }

  #relation(model: PrismaModel, field: PrismaField): OrmRelation {
    const other = this.#models.get(field.type)!;
    return { target: this.#describe(other), joins: this.#joins(model, field, other) };
  }

  #joins(model: PrismaModel, field: PrismaField, other: PrismaModel): [string, string][] {
    if (field.from.length > 0) return [[this.#column(other, field.to[0]), this.#column(model, field.from[0])]];
    const back = other.fields.find(
      (one) => one !== field && one.type === model.name && one.relationName === field.relationName,
    )!;
    if (back.from.length > 0) return [[this.#column(other, back.from[0]), this.#column(model, back.to[0])]];
    // Prisma keeps an implicit many-to-many relation in a table with the columns A and B, in the order of the names.
    const isFirst = model === other ? field.name < back.name : model.name < other.name;
    const [first, second] = isFirst ? [model, other] : [other, model];
    const table = this.#tableIn(first, `_${field.relationName ?? `${first.name}To${second.name}`}`);
    return [
      [`${table}.${isFirst ? 'A' : 'B'}`, this.#column(model, model.key[0])],
      [this.#column(other, other.key[0]), `${table}.${isFirst ? 'B' : 'A'}`],
    ];
  }
}
