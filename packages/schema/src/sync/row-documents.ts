import { createHash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import type { Document, DocumentId } from 'xapling/core';
import { describeValue, isRecord, type UncountedView } from 'xapling/core/internal';
import type { Field } from '../model/field.js';
import { getProperty } from '../model/properties.js';
import type { AnyEntity } from '../model/types.js';
import { prepareDocument } from '../write/prepare-document.js';
import type { SchemaKeeper } from '../write/schema-keeper.js';
import { DIGEST_SLOT } from '../write/written-layout.js';
import { InvalidRowError } from './errors.js';
import type { RowSource, SourceRow } from './row-source.js';
import { fromSqlValues, withProperties, type RowOrigin } from './sql-values.js';

/** How long to analyse rows before letting the event loop run. */
const SLICE_MS = 10;

/** What the index should hold for an id: a document, or none if the row is gone, left out or invalid. */
export interface Wanted {
  readonly id: DocumentId;
  readonly document?: Document;
  readonly digest?: number | undefined;
  readonly error?: InvalidRowError;
  /** The text of each vector field that the document still lacks. */
  readonly texts?: ReadonlyMap<Field, string> | undefined;
}

/** How what the index holds for an id differs from what it should. */
export type Difference = 'missing' | 'stale' | 'extra' | undefined;

interface Settings {
  readonly table: string;
  readonly keeper: SchemaKeeper;
  readonly origin: Omit<RowOrigin, keyof SourceRow>;
  readonly map: ((row: AnyEntity) => unknown) | undefined;
}

/** Makes documents from the live rows. */
export class RowDocuments {
  readonly #rows: RowSource;
  readonly #settings: Settings;

  constructor(rows: RowSource, settings: Settings) {
    this.#rows = rows;
    this.#settings = settings;
  }

  /** The name by which errors call the table. */
  get table(): string {
    return this.#settings.table;
  }

  /** It throws only if the database fails, never for what is in a row. */
  async load(ids: readonly DocumentId[]): Promise<Wanted[]> {
    const { rows, failures } = await this.#rows.read(ids, { isExact: true });
    const all: Wanted[] = [];
    let rested = performance.now();
    for (const id of ids) {
      try {
        if (failures.has(id)) throw failures.get(id);
        all.push(await this.#wanted(id, rows.get(id) ?? []));
      } catch (cause) {
        all.push({ id, error: new InvalidRowError(this.#settings.table, id, cause) });
      }
      if (performance.now() - rested > SLICE_MS) rested = await setImmediate().then(() => performance.now());
    }
    return all;
  }

  /** Compares each with what an index holds. */
  async compare(index: Pick<UncountedView, 'getStored' | 'getValues'>, all: readonly Wanted[]): Promise<Difference[]> {
    const ids = all.map(({ id }) => id);
    const stored = await index.getStored(ids);
    const digests = await index.getValues(ids, DIGEST_SLOT);
    return all.map(({ document, digest }, i) => {
      const held = stored[i];
      if (!held || !document) return held ? 'extra' : document && 'missing';
      return held.data === document.data && held.annotation === '' && digests[i].at(0) === digest ? undefined : 'stale';
    });
  }

  /**
   * Gives documents the vectors that `embed` makes, and returns the error of each for which it failed. A vector is taken
   * from the first of the indexes that has the document, if its text is the same there.
   */
  async embed(all: readonly Wanted[], indexes: readonly UncountedView[]): Promise<Map<DocumentId, unknown>> {
    const { embedder, schema } = this.#settings.keeper;
    const failures = new Map<DocumentId, unknown>();
    const lacking = all.filter(({ texts }) => texts);
    if (lacking.length === 0) return failures;
    const earlier = await Promise.all(indexes.map((index) => index.getStored(lacking.map(({ id }) => id))));
    const outcomes = await Promise.allSettled(
      lacking.map(async ({ id, document, texts }, i) => {
        const previous = earlier.map((stored) => stored[i]).find(Boolean);
        (await embedder.vectorsFor({ label: schema.label, id, texts: texts!, previous }))(document!);
      }),
    );
    outcomes.forEach((outcome, i) => outcome.status === 'rejected' && failures.set(lacking[i].id, outcome.reason));
    return failures;
  }

  async #wanted(id: DocumentId, rows: readonly SourceRow[]): Promise<Wanted> {
    const { keeper, origin, map } = this.#settings;
    if (rows.length > 1) {
      throw new Error(
        `The query gives ${rows.length} rows for it. Make the key unique, and gather related rows into arrays.`,
      );
    }
    const mapped = rows.length === 0 ? null : map ? map(rows[0].row) : rows[0].row;
    if (mapped === null) return { id };
    if (!isRecord(mapped) || mapped instanceof Promise) {
      if (mapped instanceof Promise) mapped.catch(() => undefined);
      throw new Error(`map gave ${describeValue(mapped)}. It has to give an object or null, without waiting.`);
    }
    const { schema } = keeper;
    const entity = this.#withId(fromSqlValues(schema.shape, mapped, { ...origin, ...rows[0] }) as object, id);
    const { document, reading } = await prepareDocument(keeper, entity, id);
    const { texts } = reading;
    const unstored = schema.fieldList.filter((field) => (!field.stored || field.vector) && reading.values[field.index]);
    if (unstored.length === 0) return { id, document, texts };
    const values = unstored.map(({ name, index }) => JSON.stringify([name, reading.values[index]])).sort();
    const digest = createHash('sha256').update(values.join()).digest().readUIntBE(0, 6);
    return { id, document: document.setValue(DIGEST_SLOT, [digest]), digest, texts };
  }

  #withId(entity: object, id: DocumentId): object {
    const property = this.#settings.keeper.schema.definition.id;
    const given = getProperty(entity, property) as DocumentId | null | undefined;
    if (
      this.#settings.map &&
      given != null &&
      !((given as unknown) instanceof Date) &&
      String(given).trimEnd() !== String(id).trimEnd()
    ) {
      throw new Error(`map gave ${describeValue(given)} as "${property}", but the id is the row's key. Leave it out.`);
    }
    return given === id ? entity : withProperties(entity, [[property, id]]);
  }
}
