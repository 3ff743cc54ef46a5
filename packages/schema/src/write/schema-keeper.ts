import { NEWEST_WORD_RULES, type NewestRevision } from 'xapling/core/internal';
import type { CompiledSchema } from '../model/compiled-schema.js';
import { SchemaMismatchError } from '../model/errors.js';
import {
  checkCompatible,
  droppedActions,
  mergeSchemas,
  parseStoredSchema,
  SCHEMA_KEY,
  storedSchemaJson,
  widenSchema,
} from '../model/evolution.js';
import { DocumentEmbedder, type Embed } from '../vector/index.js';
import { needsInstances } from './validators.js';

/** Keeps one writer's model and the schema in its index in agreement, whatever other writers commit. */
export class SchemaKeeper {
  /** What new entities are indexed under. Its word rules follow those of the index, which a rebuild renews. */
  schema: CompiledSchema;
  /** `schema` with the fields that only old documents or other writers have, which an update has to carry over. */
  full: CompiledSchema;
  readonly needsInstances: boolean;
  readonly maxDocumentSize: number;
  readonly embedder: DocumentEmbedder;
  readonly #index: string;
  /** The stored schema that `full` was last worked out from, and `full` as JSON. */
  #seen: string | undefined;
  #json = '';
  #mayBeRebuilt = false;

  constructor(index: string, model: CompiledSchema, state: NewestRevision, maxDocumentSize: number, embed?: Embed) {
    this.embedder = new DocumentEmbedder(embed);
    this.#index = index;
    this.maxDocumentSize = maxDocumentSize;
    const stored = this.#binding(state);
    if (stored) checkCompatible(index, stored, model);
    this.full = this.schema = stored ? widenSchema(stored, model.under(stored.wordRules)) : model;
    this.needsInstances = needsInstances(model.shape);
  }

  /** The schema to store on top of `state`, as JSON. Throws `SchemaMismatchError` if this writer may not commit. */
  reconcile(state: NewestRevision): string {
    this.#mayBeRebuilt = this.schema.wordRules < NEWEST_WORD_RULES;
    const json = state.getMetadata(SCHEMA_KEY);
    if (json !== undefined && json === this.#seen) return this.#json;
    const stored = this.#binding(state);
    if (stored) {
      checkCompatible(this.#index, stored, this.schema);
      const fields = droppedActions(stored, this.schema).map(([name]) => name);
      if (fields.length > 0) {
        throw new SchemaMismatchError(
          `Index "${this.#index}" gained actions on ${fields.join(', ')} after this indexer opened. ` +
            'Open a new indexer and write the documents again.',
          fields,
        );
      }
      this.schema = this.schema.under(stored.wordRules);
    }
    this.full = stored ? mergeSchemas(stored, this.schema) : this.schema;
    this.#json = storedSchemaJson(this.full);
    // What holds for an empty index may not hold once another writer has filled it.
    this.#seen = stored ? json : undefined;
    return this.#json;
  }

  /** Whether to call `followWordRules` before the next write: the rules are old, and it is the first since a commit. */
  get mayBeRebuilt(): boolean {
    return this.#mayBeRebuilt;
  }

  /** Takes up the word rules of an index that has been rebuilt since this writer last committed. */
  followWordRules(state: Pick<NewestRevision, 'getMetadata'>): void {
    this.#mayBeRebuilt = false;
    const json = state.getMetadata(SCHEMA_KEY);
    if (json === undefined || json === this.#seen) return;
    const { wordRules } = parseStoredSchema(json);
    this.schema = this.schema.under(wordRules);
    this.full = this.full.under(wordRules);
  }

  /** The stored schema, if there are documents that depend on it. */
  #binding(state: NewestRevision): CompiledSchema | undefined {
    if (state.documentCount === 0) return undefined;
    const json = state.getMetadata(SCHEMA_KEY);
    if (json !== undefined) return parseStoredSchema(json);
    throw new SchemaMismatchError(
      `Index "${this.#index}" has documents but no schema: it was written through xapling/core. Choose another name.`,
      [],
    );
  }
}
