import type { Place } from 'xapling/core';
import type { FieldDefinition } from './definition.js';
import { normaliseSchema } from './normalise.js';
import type { Schema } from './types.js';

interface Scalars {
  string: string;
  number: number;
  date: Date;
  boolean: boolean;
}

type Has<Definition, Action extends keyof FieldDefinition> = Action extends keyof Definition
  ? Definition[Action] extends false | undefined
    ? never
    : Action
  : never;

type Unstated<Definition> = [Has<Definition, 'WEIGHT'>] extends [never]
  ? [Has<Definition, 'INDEX_FREETEXT' | 'SORTABLE' | 'COLLAPSE'>] extends [never]
    ? [Has<Definition, 'INDEX_EXACT' | 'FACET'>] extends [never]
      ? [Has<Definition, 'GEO'>] extends [never]
        ? [Has<Definition, 'VECTOR'>] extends [never]
          ? unknown
          : number[] | Float32Array
        : Place | Place[]
      : string | string[]
    : string
  : number;

type ValueOf<Definition> = Definition extends { readonly type: infer Type }
  ? Type extends `${infer Item extends keyof Scalars}[]`
    ? Scalars[Item][]
    : Scalars[Type & keyof Scalars]
  : Unstated<Definition>;

type Head<Path> = Path extends `${infer First}.${string}` ? First : Path;
type Below<Flat, Key extends string> = {
  [Path in keyof Flat as Path extends `${Key}.${infer Rest}` ? Rest : never]: Flat[Path];
};
type Nest<Flat, Scoped = never> = {
  -readonly [Key in Head<keyof Flat & string>]?: [keyof Below<Flat, Key>] extends [never]
    ? Flat[Key & keyof Flat]
    : Elements<
        Nest<Below<Flat, Key>, ScopedBelow<Scoped, Key>> & (Key extends keyof Flat ? Record<string, unknown> : unknown),
        Key extends Scoped ? true : false
      >;
};
type ScopedBelow<Scoped, Key extends string> = Scoped extends `${Key}.${infer Rest}` ? Rest : never;
type Elements<Element, IsScoped> = IsScoped extends true ? Element[] : Element;

type IdOf<Fields, Id> = Id extends keyof Fields
  ? unknown extends ValueOf<Fields[Id]>
    ? string | number
    : Extract<ValueOf<Fields[Id]>, string | number>
  : string | number;

/** An inferred type argument escapes the compiler's check for misspelt keys, so it is made here. */
type KnownKeys<Given, Known> = {
  [Key in keyof Given]: Key extends keyof Known
    ? Given[Key] extends readonly unknown[]
      ? unknown
      : Given[Key] extends object
        ? KnownKeys<Given[Key], Extract<Known[Key], object>>
        : unknown
    : never;
};

type Flatten<T> = { [Key in keyof T]: T[Key] } & {};

/** The entity that a definition describes. Every property but the id is optional, since any may have no value. */
export type InferredEntity<Fields, Id extends string, Scoped extends string = never> = string extends keyof Fields | Id
  ? Record<string, unknown>
  : Flatten<
      Nest<
        { [Path in keyof Fields | Id]: Path extends Id ? IdOf<Fields, Id> : ValueOf<Fields[Path & keyof Fields]> },
        Scoped
      > &
        (Id extends `${string}.${string}` ? unknown : { [Key in Id]: IdOf<Fields, Id> })
    >;

/**
 * Describes a model without decorators. The result is plain JSON, and the compiler infers the entity's type from it.
 *
 * @example
 * const book = defineSchema({
 *   name: 'book',
 *   id: 'isbn',
 *   fields: { title: { INDEX_FREETEXT: { language: 'en' } }, price: { type: 'number', SORTABLE: true } },
 * });
 */
export function defineSchema<
  const Fields extends Readonly<Record<string, FieldDefinition>>,
  const Id extends string = 'id',
  const Scoped extends string = never,
>(definition: {
  readonly name: string;
  readonly id?: Id;
  readonly scoped?: readonly Scoped[];
  readonly fields: Fields & NoInfer<{ [Path in keyof Fields]: KnownKeys<Fields[Path], FieldDefinition> }>;
}): Schema<NoInfer<InferredEntity<Fields, Id, Scoped>>> {
  return normaliseSchema(definition) as Schema<InferredEntity<Fields, Id, Scoped>>;
}
