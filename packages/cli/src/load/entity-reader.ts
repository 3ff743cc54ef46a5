import type { FieldDefinition } from 'xapling';
import type { ColumnProfile } from '../infer/column-profile.js';
import { firstSeparator, holdsNames, listSeparator } from '../infer/column-type.js';
import { placeColumns, type PlaceColumns } from '../infer/structures.js';
import type { Survey } from '../infer/survey.js';
import { matchName } from '../values/column-names.js';
import { isObject, valueAt } from '../values/objects.js';
import { VARIANTS } from '../input/products.js';
import type { Notify } from '../input/rows.js';
import { quoted } from '../values/printable.js';
import { bracketedList, splitList, splitNames } from '../values/lists.js';
import { isNamedAs } from '../values/name-hints.js';
import type { FileSchema } from './choose-schema.js';
import { dateOrder, decimalMark, type NotationOptions } from './notation.js';
import * as readers from './value-readers.js';
import { BadValue, type FieldContext, type ValueReader } from './value-readers.js';

type Entity = Record<string, unknown>;

/** Where the value under one key of a record goes. */
interface Destination {
  /** The keys that lead to it in the entity, from the object that the record's key is in. */
  readonly keys: readonly string[];
  readonly path: string;
  /** Absent for an object with fields in it. */
  readonly read: ValueReader | undefined;
}

/** What an `EntityReader` works from. */
export interface EntityPlan {
  readonly label: string;
  readonly schema: FileSchema;
  readonly survey: Survey;
  /** The type of the ids, if they must have one. */
  readonly idType: string | undefined;
  /** What separated the items of each list when the index was last loaded. */
  readonly separators: ReadonlyMap<string, string>;
  /** The version of the rules that the file is read by. */
  readonly rules: number;
}

/** A row with a value that does not fit. */
export class BadRow extends Error {}

const MAX_CACHED_KEYS = 10_000;

function scalarType({ type, ...actions }: FieldDefinition): string | undefined {
  const inner = Object.values(actions).find((action) => isObject(action) && 'type' in action) as FieldDefinition;
  const isIndexed = Object.entries(actions).some(([key, value]) => value && /^(?!STORE_)[A-Z]/.test(key));
  return (type ?? inner?.type)?.replace('[]', '') ?? (actions.WEIGHT ? 'number' : isIndexed ? 'string' : undefined);
}

/** Turns the records of a file into entities: keys into the schema's names, and values into its types. */
export class EntityReader {
  /** What separates the items of each field whose cells are lists. */
  readonly separators: Map<string, string>;
  readonly #plan: EntityPlan;
  readonly #options: NotationOptions;
  readonly #notify: Notify;
  /** The column of the file that each field is read from. */
  readonly #columns = new Map<string, ColumnProfile>();
  readonly #readers = new Map<string, ValueReader>();
  /** The fields, and the objects on the way to them. */
  readonly #paths: string[];
  readonly #destinations = new Map<string, Destination | undefined>();
  /** The places that are made of two other fields. */
  readonly #places: PlaceColumns[];

  constructor(plan: EntityPlan, options: NotationOptions, notify: Notify) {
    const { schema, survey } = plan;
    this.#plan = plan;
    this.#options = options;
    this.#notify = notify;
    this.separators = new Map(plan.separators);
    const names = [...new Set([schema.id, ...Object.keys(schema.fields)])];
    const outer = names.flatMap((name) => [...name.matchAll(/\./g)].map(({ index }) => name.slice(0, index)));
    this.#paths = [...new Set([...names, ...outer])];
    for (const column of survey.columns.values()) {
      const name = matchName(column.path, names);
      if (name !== undefined && (name === column.path || !this.#columns.has(name))) this.#columns.set(name, column);
    }
    this.#places = placeColumns(names.filter((name) => !schema.fields[name]?.GEO)).filter(
      ({ name, lat }) => schema.fields[name]?.GEO && this.#columns.has(lat),
    );
    for (const [name, field] of Object.entries(schema.fields)) this.#readers.set(name, this.#fieldReader(name, field));
    this.#readers.set(schema.id, checked(schema.id, readers.idReader(plan.idType)));
  }

  /** Whether the file has a column for a field. */
  has(name: string): boolean {
    return this.#columns.has(name) || this.#places.some((place) => place.name === name);
  }

  /** Throws `BadRow`. */
  read(record: Readonly<Entity>, line: number): Entity {
    const entity = this.#readObject(record, '', line);
    for (const { name, ...columns } of this.#places) {
      const [lat, lon] = [valueAt(entity, columns.lat), valueAt(entity, columns.lon)];
      const dot = name.lastIndexOf('.');
      const owner = dot < 0 ? entity : valueAt(entity, name.slice(0, dot));
      if (lat !== undefined && lon !== undefined && isObject(owner)) owner[name.slice(dot + 1)] = { lat, lon };
    }
    return entity;
  }

  #readObject(record: Readonly<Entity>, prefix: string, line: number): Entity {
    const entity = Object.create(null) as Entity;
    for (const key of Object.keys(record)) {
      const given = record[key];
      const destination = given === null ? undefined : this.#destination(prefix, key);
      if (!destination) continue;
      const { keys, path, read } = destination;
      const value = read ? read(given, line) : this.#readNested(given, path, line);
      if (value === undefined) continue;
      let owner = entity;
      for (let i = 0; i < keys.length - 1 && isObject(owner); i++)
        owner = (owner[keys[i]] ??= Object.create(null)) as Entity;
      const last = keys.at(-1)!;
      if (!isObject(owner)) entity[keys.join('.')] = value;
      // A record may have both the key "a.b" and an object under "a".
      else owner[last] = isObject(owner[last]) && isObject(value) ? Object.assign(owner[last], value) : value;
    }
    return entity;
  }

  #readNested(value: unknown, path: string, line: number): unknown {
    if (value === null || value === '') return undefined;
    const given = typeof value === 'string' ? readers.readJsonCell(value, line) : value;
    if (Array.isArray(given)) return given.flatMap((item) => this.#readNested(item, path, line) ?? []);
    if (isObject(given)) return this.#readObject(given, `${path}.`, line);
    throw new BadRow(`${path} has ${quoted(value)}, but the schema expects an object there.`);
  }

  #destination(prefix: string, key: string): Destination | undefined {
    const cacheKey = `${prefix}\0${key}`;
    let destination = this.#destinations.get(cacheKey);
    if (destination || this.#destinations.has(cacheKey)) return destination;
    const path = matchName(prefix + key, this.#paths);
    if (path?.startsWith(prefix)) {
      const rest = path.slice(prefix.length);
      const keys = rest.split('.');
      destination = { keys: keys.includes('') ? [rest] : keys, path, read: this.#readers.get(path) };
    }
    if (this.#destinations.size < MAX_CACHED_KEYS) this.#destinations.set(cacheKey, destination);
    return destination;
  }

  #fieldReader(name: string, field: FieldDefinition): ValueReader {
    const isTable = this.#plan.survey.delimiter !== undefined;
    if (field.GEO) return checked(name, readers.readPlaces);
    if (field.VECTOR) return checked(name, readers.readVector);
    const type = scalarType(field);
    if (type === undefined) return isTable ? readers.readJsonCell : (value): unknown => value;
    const readOne = checked(name, this.#scalarReader(name, field, type));
    const readAll = (items: unknown[], line: number): unknown[] =>
      items.flatMap((item) => (item === null ? [] : (readOne(item, line) ?? [])));
    const separator = isTable ? this.#separator(name, field) : undefined;
    const isList = field.type?.endsWith('[]') === true || separator !== undefined;
    const hasBrackets = isTable && (isList || this.#columns.get(name)?.isList === true);
    const split = this.#splitter(name, separator);
    // Such a field is a list because a product has several variants, and each of those has one value.
    const isInVariant =
      this.#plan.rules > 1 && name.startsWith(`${VARIANTS}.`) && this.#plan.survey.columns.has(VARIANTS);
    return (value, line) => {
      if (Array.isArray(value)) return readAll(value, line);
      const listed = hasBrackets && typeof value === 'string' ? bracketedList(value) : undefined;
      if (listed) return readAll(listed, line);
      if (!isTable || !isList || isInVariant) return readOne(value, line);
      return readAll(typeof value === 'string' ? split(value) : [value], line);
    };
  }

  #splitter(name: string, separator: string | undefined): (cell: string) => string[] {
    const column = this.#columns.get(name);
    if (separator === undefined) return (cell) => [cell];
    const isGuess = separator === ',' && this.#options.listSeparator === undefined && !isNamedAs('list', name);
    if (!isGuess || this.#plan.rules === 1 || !column || !holdsNames(column))
      return (cell) => splitList(cell, separator);
    return (cell) => splitNames(cell, (item) => column.values.lines.has(item));
  }

  /** A field that states no type may hold lists, if its cells look like them. */
  #separator(name: string, field: FieldDefinition): string | undefined {
    const column = this.#columns.get(name);
    if (!column || column.isList) return undefined;
    const given = this.#options.listSeparator;
    const isLabel = field.FACET === true || (field.INDEX_EXACT === true && !field.FACET);
    let separator: string | undefined;
    if (field.type?.endsWith('[]')) {
      const found = firstSeparator(column);
      // A comma alone is weak evidence against what an earlier file used.
      separator = given ?? (found === ',' ? (this.separators.get(name) ?? found) : found);
    } else if (field.type === undefined && isLabel && scalarType(field) === 'string') {
      separator = given ?? this.separators.get(name) ?? listSeparator(column, this.#plan.rules);
    } else if (this.separators.has(name)) separator = given ?? this.separators.get(name);
    if (separator !== undefined) this.separators.set(name, separator);
    return separator;
  }

  #scalarReader(name: string, field: FieldDefinition, type: string): ValueReader {
    const { label, schema, survey } = this.#plan;
    const told = new Set<string>();
    const context: FieldContext = {
      label,
      name,
      notifyOnce: (kind, note) => {
        if (!told.has(kind)) this.#notify(note());
        told.add(kind);
      },
    };
    const column = this.#columns.get(name);
    const peers = Object.entries(schema.fields).flatMap(([other, definition]) =>
      other !== schema.id && scalarType(definition) === type ? (this.#columns.get(other) ?? []) : [],
    );
    if (type === 'number') {
      const mark = this.#options.decimal ?? (column && decimalMark(column, peers, survey));
      const proof = mark && peers.map((peer) => peer.numbers.proofs.get(mark)).find(Boolean);
      return readers.numberReader(context, mark, proof, { isGuess: !this.#options.decimal && !proof });
    }
    if (type === 'date') {
      const order = this.#options.dateOrder ?? (column && dateOrder(column, peers));
      const unit = this.#plan.rules > 1 ? column?.epochUnit : undefined;
      return readers.dateReader(context, order, order && column?.dates.proofs.get(order), unit);
    }
    if (type === 'boolean') return readers.booleanReader(context);
    return field.FACET || field.INDEX_EXACT || field.COLLAPSE ? readers.readLabel : readers.readText;
  }
}

function checked(name: string, read: ValueReader): ValueReader {
  return (value, line) => {
    try {
      return read(value, line);
    } catch (error) {
      throw error instanceof BadValue ? new BadRow(`${name} has ${quoted(value)}, which ${error.message}`) : error;
    }
  };
}
