import type { SchemaDefinition } from './definition.js';

declare const entityType: unique symbol;

/** What `defineSchema` and `schemaOf` return: a checked definition that carries the type of its entities. */
export interface Schema<T extends object = AnyEntity> extends SchemaDefinition {
  readonly id: string;
  /** Never present: it only holds the type. */
  readonly [entityType]?: T;
}

/** A decorated class. */
export type EntityClass<T extends object = object> = abstract new (...parameters: never[]) => T;

/** What a connection is opened with: a decorated class or the result of `defineSchema`. */
export type Model<T extends object = AnyEntity> = EntityClass<T> | Schema<T>;

/** The entity of an index opened without its model, whose names and values are checked only at run time. */
export type AnyEntity = Record<string, unknown>;

/** The entity type of a model: `EntityOf<typeof book>`. */
export type EntityOf<M> = M extends EntityClass<infer T> ? T : M extends Schema<infer T> ? T : never;

/** One value of an indexed field. */
export type Scalar = string | number | boolean | Date;

type Method = (...parameters: never[]) => unknown;
type Element<V> = NonNullable<V extends readonly (infer E)[] ? E : V>;
type DataKey<T> = { [K in keyof T & string]-?: [NonNullable<T[K]>] extends [Method] ? never : K }[keyof T & string];

/** Paths stop at four levels, which also ends the walk through a type that contains itself. */
type Paths<T, Depth extends unknown[] = []> = Depth['length'] extends 4
  ? never
  : {
      [K in DataKey<T>]:
        | K
        | (Element<T[K]> extends Scalar | Float32Array
            ? never
            : Element<T[K]> extends object
              ? `${K}.${Paths<Element<T[K]>, [...Depth, 0]>}`
              : never);
    }[DataKey<T>];

type At<T, Path> = Path extends keyof T
  ? T[Path]
  : Path extends `${infer Head extends keyof T & string}.${infer Rest}`
    ? At<Element<T[Head]>, Rest>
    : never;

/** The name of a property of `T`, or the dotted path of a nested one. */
export type FieldName<T> = string extends keyof T ? string : Paths<T> & string;

/** The type of one value of a field, with arrays and `null` taken away. */
export type FieldValue<T, F> = string extends keyof T ? Scalar : unknown extends At<T, F> ? Scalar : Element<At<T, F>>;

/** Every field's name with the type of one of its values. */
export type FieldValues<T> = { [F in FieldName<T>]: FieldValue<T, F> };

/** A value in a query. A date may also be ISO 8601 text: an instant, or a whole day, month or year. */
export type QueryValue<V> = V extends Date ? Date | string : V;

/** A number may also come as a `bigint`, or as a decimal object such as Prisma's. */
type InputValue<V> = V extends Scalar | Float32Array
  ? QueryValue<V> | (number extends V ? bigint | { toFixed(): string } : never)
  : V extends readonly (infer E)[]
    ? readonly InputValue<E>[]
    : V extends object
      ? EntityInput<V>
      : V;

/** What can be written: an instance or a plain object, in which any property may have no value. */
export type EntityInput<T> = string extends keyof T ? object : { readonly [K in DataKey<T>]?: InputValue<T[K]> | null };

/** What `update` takes: whole properties by name, or parts of nested objects by dotted path. */
export type EntityChanges<T> = string extends keyof T
  ? object
  : { readonly [F in FieldName<T>]?: InputValue<At<T, F>> | null };
