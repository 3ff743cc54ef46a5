import type { Place } from 'xapling/core';
import type {
  FieldDefinition,
  FieldOptions,
  FieldType,
  FreetextOptions,
  SortableOptions,
  VectorOptions,
} from '../model/definition.js';
import { SchemaError } from '../model/errors.js';
import type { FacetOptions } from '../model/facet-field.js';
import { BOOLEAN, readSettings } from '../model/settings.js';
import type { EntityClass, Scalar } from '../model/types.js';
import { declarationsOf, declare, type Declaration } from './declarations.js';

/** An ORM may give a decimal as a string, so `number | string` passes for a number. */
type Declared<Actual> = number extends Actual ? Exclude<Actual, string> : Actual;

type Fits<Actual, Allowed> = [Declared<Actual>] extends [Allowed | null | undefined]
  ? unknown
  : { 'the property has the wrong type for this decorator, which takes': Allowed };

/** A decorator, legacy or standard, that compiles only on a property, getter or accessor of the type `Allowed`. */
export interface FieldDecorator<Allowed> {
  <T extends object, K extends string>(
    target: T,
    key: K & (K extends keyof T ? Fits<T[K], Allowed> : unknown),
    descriptor?: PropertyDescriptor,
  ): void;
  <This, V>(
    target: unknown,
    context: (
      | ClassFieldDecoratorContext<This, V>
      | ClassGetterDecoratorContext<This, V>
      | ClassAccessorDecoratorContext<This, V>
    ) &
      Fits<V, Allowed>,
  ): void;
}

type OneOrMany<V> = V | readonly (V | null | undefined)[];

interface Stated {
  string: OneOrMany<string>;
  number: OneOrMany<number | bigint | { toFixed(): string }>;
  date: OneOrMany<Date | string>;
  boolean: OneOrMany<boolean>;
  'string[]': readonly string[];
  'number[]': readonly number[];
  'date[]': readonly (Date | string)[];
  'boolean[]': readonly boolean[];
}

/** With no `type` here, another decorator on the property or its `design:type` may state any. */
type Allowed<Type extends FieldType, Otherwise = OneOrMany<Scalar>> = FieldType extends Type ? Otherwise : Stated[Type];

function decorator<V>(name: string, options: unknown, declaration: () => Declaration): FieldDecorator<V> {
  if (typeof options !== 'object' || options === null || Object.hasOwn(options, 'constructor')) {
    throw new SchemaError(`Write @${name}() with its parentheses, and with an object of options or nothing in them.`);
  }
  return (target: unknown, key: unknown): void => declare(target, key, declaration());
}

function action<V>(name: string, key: keyof FieldDefinition, options: FieldOptions): FieldDecorator<V> {
  return decorator(name, options, () => {
    const { type, store, timeZone, ...own } = options;
    return { definition: { type, store, timeZone, [key]: own } };
  });
}

/** The options of `@Searchable`. */
export interface SearchableOptions {
  /** More fields, as in `defineSchema`. Dotted paths reach into nested objects that have no class of their own. */
  readonly fields?: Readonly<Record<string, FieldDefinition>>;
  /** The scoped properties among those, as in `defineSchema`. */
  readonly scoped?: readonly string[];
}

/** Makes a class a model. `name` names its index, so that one database can hold several. */
export function Searchable(
  name: string,
  options: SearchableOptions = {},
): (target: EntityClass, context?: ClassDecoratorContext) => void {
  if (typeof name !== 'string') throw new SchemaError("Give @Searchable the index's name, as in @Searchable('book').");
  return (target, context): void => {
    Object.assign(declarationsOf(context?.metadata ?? target), {
      name,
      fields: options.fields,
      scoped: options.scoped,
    });
  };
}

/** Marks the property that holds the id. A missing id is generated: a number if that is the type, otherwise a UUID. */
export function Id<Type extends 'string' | 'number' = 'string' | 'number'>(
  options: { readonly type?: Type } = {},
): FieldDecorator<{ string: string; number: number | bigint }[Type]> {
  return decorator('Id', options, () => ({ definition: options, isId: true }));
}

/** Finds the property by its words. A number that is also exact, sortable or a facet is found by its digits. */
export function IndexFreetext<Type extends 'string' | 'string[]' | 'number' | 'number[]' = 'string'>(
  options: FreetextOptions & FieldOptions<Type> = {},
): FieldDecorator<NoInfer<OneOrMany<Type extends 'number' | 'number[]' ? number : string>>> {
  return action('IndexFreetext', 'INDEX_FREETEXT', options);
}

/** Finds the property by its whole value, exactly as written. */
export function IndexExact<Type extends FieldType = FieldType>(
  options: FieldOptions<Type> = {},
): FieldDecorator<NoInfer<Allowed<Type>>> {
  return action('IndexExact', 'INDEX_EXACT', options);
}

/** Lets results be sorted on the property, and lets it be searched by range. */
export function Sortable<Type extends FieldType = FieldType>(
  options: SortableOptions & FieldOptions<Type> = {},
): FieldDecorator<NoInfer<Allowed<Type>>> {
  return action('Sortable', 'SORTABLE', options);
}

/** Lets the property's values be counted among the matches, and refined on. */
export function Facet<Type extends FieldType = FieldType>(
  options: FacetOptions & FieldOptions<Type> = {},
): FieldDecorator<NoInfer<Allowed<Type>>> {
  return action('Facet', 'FACET', options);
}

/** Lets results be collapsed or grouped by the property's value. */
export function Collapse<Type extends FieldType = FieldType>(
  options: FieldOptions<Type> = {},
): FieldDecorator<NoInfer<Allowed<Type>>> {
  return action('Collapse', 'COLLAPSE', options);
}

/** Makes the property, a number from 0 up, a weight that `queryField(name)` gives to each document. */
export function Weight(options: FieldOptions<'number'> = {}): FieldDecorator<number> {
  return action('Weight', 'WEIGHT', options);
}

/** Makes the property a place, or several, to find within an area and to sort and rank by distance. */
export function Geo(options: Pick<FieldOptions, 'store'> = {}): FieldDecorator<OneOrMany<Place>> {
  return action('Geo', 'GEO', options);
}

/**
 * Makes the property a vector, for `queryVector` and `querySimilar`.
 *
 * @example
 * class Book { @Vector({ dimensions: 384, from: ['title', 'blurb'] }) meaning?: number[]; }
 */
export function Vector(
  options: VectorOptions & Pick<FieldOptions, 'store'>,
): FieldDecorator<readonly number[] | Float32Array | Float64Array> {
  return action('Vector', 'VECTOR', options);
}

/** Keeps the property without indexing it. Unless a `type` is stated it may hold any JSON, and dates. */
export function StoreContent<Type extends FieldType = FieldType>(
  options: Omit<FieldOptions<Type>, 'store'> = {},
): FieldDecorator<NoInfer<Allowed<Type, unknown>>> {
  return action('StoreContent', 'STORE_CONTENT', options);
}

/**
 * Takes in the fields of another decorated class under dotted paths. The property holds one such object or an array.
 * With `scoped`, the objects are kept apart, so that `refine` and `queryNested` hold within one of them.
 *
 * @example
 * class Book { @Nested(() => Author) author!: Author; } // has the field 'author.name'
 */
export function Nested<T extends object>(
  nested: () => EntityClass<T>,
  options: { readonly scoped?: boolean } = {},
): FieldDecorator<OneOrMany<T>> {
  if (typeof nested !== 'function' || nested.prototype?.constructor === nested) {
    throw new SchemaError('Give @Nested an arrow function that returns the class, as in @Nested(() => Author).');
  }
  const { scoped } = readSettings('@Nested', options, { scoped: BOOLEAN });
  return decorator('Nested', {}, () => ({ definition: {}, nested, isScoped: scoped === true }));
}
