import { InvalidArgumentError, Query, type StoredDocument, type WordRules } from 'xapling/core';
import { nameList, NEWEST_WORD_RULES } from 'xapling/core/internal';
import { TextScope } from '../text/index.js';
import { FieldUsageError, UnknownFieldError } from './errors.js';
import { Field } from './field.js';
import { valuesAt } from './properties.js';
import { ScopedProperty } from './scope.js';
import { buildShape, type ShapeNode } from './shape.js';
import { readStored, restoreEntity } from './stored-entity.js';
import { isReturned, restoreVectors } from './stored-vectors.js';
import type { AnyEntity, EntityClass, Schema } from './types.js';

/** Which fields to use: only those allowed, or all but those denied. A single name stands for a list of one. */
export interface FieldChoice<Name extends string = string> {
  readonly allow?: Name | readonly Name[] | undefined;
  readonly deny?: Name | readonly Name[] | undefined;
}

/** What a decorated class knows that its JSON does not. */
export interface ClassDetails {
  /** The class of the entity under `''`, and those of nested objects under their paths. */
  readonly classes: ReadonlyMap<string, EntityClass>;
  /** The id's `design:type` is `Number`. */
  readonly hasNumericId: boolean;
}

/** Scopes come from callers' field lists, so their number has to be bounded. */
const MAX_SCOPES = 256;

/** A schema with everything worked out that writing and searching need for each document and query. */
export class CompiledSchema {
  readonly definition: Schema;
  readonly details: ClassDetails | undefined;
  /** How text is cut into terms. That belongs to the index, and is no part of a model. */
  readonly wordRules: WordRules;
  readonly name: string;
  /** What error messages call an entity: the class's name, or the schema's. */
  readonly label: string;
  readonly fields: ReadonlyMap<string, Field>;
  readonly fieldList: readonly Field[];
  /** The `INDEX_FREETEXT` fields. */
  readonly textFields: readonly Field[];
  /** The scoped properties, by path. */
  readonly scopes: ReadonlyMap<string, ScopedProperty>;
  /** The `VECTOR` fields. */
  readonly vectorFields: readonly Field[];
  /** Whether any value is kept, apart from the id. */
  readonly storesFields: boolean;
  /** The entity's declared properties. */
  readonly shape: ShapeNode;
  readonly #textScopes = new Map<string, TextScope>();

  /** `definition` has been through `normaliseSchema`. */
  constructor(definition: Schema, details?: ClassDetails, wordRules = NEWEST_WORD_RULES) {
    this.wordRules = wordRules;
    this.definition = definition;
    this.details = details;
    this.name = definition.name;
    this.label = details?.classes.get('')?.name || definition.name;
    const ruled = { ...definition, wordRules };
    this.fieldList = Object.entries(definition.fields).map(
      ([name, field], index) => new Field(name, field, ruled, index, details !== undefined),
    );
    this.fields = new Map(this.fieldList.map((field) => [field.name, field]));
    this.textFields = this.fieldList.filter((field) => field.text);
    this.scopes = new Map(definition.scoped?.map((path) => [path, new ScopedProperty(path, this.fieldList)]));
    this.vectorFields = this.fieldList.filter((field) => field.vector);
    this.shape = buildShape(definition.id, this.fieldList, details?.classes);
    this.storesFields = this.shape.stored;
  }

  /** The same schema for an index that has these word rules. */
  under(wordRules: WordRules): CompiledSchema {
    return wordRules === this.wordRules ? this : new CompiledSchema(this.definition, this.details, wordRules);
  }

  /** The field of that name. Throws `UnknownFieldError`. */
  field(name: string): Field {
    const field = this.fields.get(name);
    if (field) return field;
    if (name === this.definition.id) {
      throw new FieldUsageError(
        name,
        `"${name}" is only the id. To use it as a field, give it an action such as SORTABLE.`,
      );
    }
    throw new UnknownFieldError(this.name, String(name), this.fields.keys());
  }

  /** The scoped property at a path. Throws `FieldUsageError`. */
  scope(path: string): ScopedProperty {
    const scope = this.scopes.get(path);
    if (scope) return scope;
    const mend = `Declare it with @Nested(…, { scoped: true }), or list it in the schema's scoped.`;
    throw new FieldUsageError(path, `"${path}" is not scoped, so its elements are not kept apart. ${mend}`);
  }

  /** Matches the documents that have no value in a field, or no element in a scoped property. It adds no weight. */
  missing(name: string): Query {
    const scope = this.fields.has(name) ? undefined : this.scopes.get(name);
    return Query.matchAll().andNot(scope ? Query.valueRange(scope.countSlot, null, null) : this.field(name).present());
  }

  /** Narrows `fields`. As in Xappy, names that are not among them are ignored, and giving both lists is an error. */
  choose(fields: readonly Field[], { allow, deny }: FieldChoice): readonly Field[] {
    const [allowed, denied] = [allow, deny].map((names) =>
      names == null ? undefined : nameList('A choice of fields', names),
    );
    if (allowed?.length && denied?.length) {
      throw new InvalidArgumentError('Give either the fields to allow or the fields to deny, not both.');
    }
    if (denied?.length) return fields.filter((field) => !denied.includes(field.name));
    return allowed ? fields.filter((field) => allowed.includes(field.name)) : fields;
  }

  /** The text fields among `fields`, to be searched as one text. */
  textScope(fields: readonly Field[]): TextScope {
    const key = fields.map((field) => field.exactPrefix).join('');
    let scope = this.#textScopes.get(key);
    if (!scope) {
      if (this.#textScopes.size >= MAX_SCOPES) this.#textScopes.clear();
      scope = new TextScope(fields.flatMap((field) => field.text ?? []));
      this.#textScopes.set(key, scope);
    }
    return scope;
  }

  /** The entity that was stored, or only the `select`ed fields of it, with its id. */
  entity(stored: StoredDocument, select?: ReadonlySet<Field>): AnyEntity {
    const entity = restoreEntity(this.shape, stored.id, readStored(stored), select);
    if (stored.parts)
      restoreVectors(
        this.shape,
        entity,
        this.vectorFields.filter((field) => isReturned(field, select)),
        stored,
      );
    return entity;
  }

  /** A field's values in an entity, with arrays flattened and `null` left out. */
  valuesOf(entity: object, field: Field): unknown[] {
    return valuesAt(entity, field.name);
  }
}
