import { ClosedError, type Query } from 'xapling/core';
import { isRemote, spyMakerOf, type SearchIndex } from 'xapling/core/internal';
import type { CompiledSchema } from '../model/compiled-schema.js';
import { checkCompatible, SCHEMA_KEY } from '../model/evolution.js';
import { storedSchemaOf } from '../opening/choose-index.js';
import { followSchema } from '../opening/follow-schema.js';
import { layoutOf } from '../opening/layout.js';
import { toQuery } from './query-input.js';
import { SearchModel, type SearchSettings } from './search-model.js';

/** What a search connection holds: an index in some engine, and the model that fits its present revision. */
export class SearchSession {
  readonly index: SearchIndex;
  readonly #declared: CompiledSchema | undefined;
  readonly #settings: SearchSettings;
  #model: SearchModel | undefined;
  /** The revision, and the stored schema, that `#model` is known to fit. */
  #revision = NaN;
  #storedSchema: string | undefined;
  #closing: Promise<void> | undefined;

  private constructor(index: SearchIndex, model: CompiledSchema | undefined, settings: SearchSettings) {
    this.index = index;
    this.#declared = model;
    this.#settings = settings;
  }

  /** Takes over a reader, and closes it if the model does not fit. */
  static async over(
    index: SearchIndex,
    model: CompiledSchema | undefined,
    settings: SearchSettings,
  ): Promise<SearchSession> {
    const session = new SearchSession(index, model, settings);
    try {
      session.#fit();
    } catch (error) {
      await index.close();
      throw error;
    }
    return session;
  }

  /** The model for the current revision. Throws `ClosedError`. */
  get model(): SearchModel {
    this.checkOpen();
    return this.index.revision === this.#revision ? this.#model! : this.#fit();
  }

  /** The index. Throws `ClosedError`. */
  get reader(): SearchIndex {
    this.checkOpen();
    return this.index;
  }

  /** The end of the first `close`, once that has been called. */
  get closing(): Promise<void> | undefined {
    return this.#closing;
  }

  checkOpen(): void {
    if (this.#closing)
      throw new ClosedError(`The search connection to index "${this.index.name}" is closed. Open a new one.`);
  }

  /** Checks what a caller gave as a query. */
  toQuery(input: unknown): Query {
    return toQuery(input, this.model.registry);
  }

  /** The query with a vector in place of each text that was given to `queryVector`. */
  ready(input: unknown): Query | Promise<Query> {
    return this.model.embedder.ready(this.toQuery(input));
  }

  /** This revision as if it held only the matches of a filter. */
  async within(filter: unknown): Promise<SearchSession> {
    const subset = await this.index.within(await this.ready(filter));
    return SearchSession.over(subset, this.model.schema, this.#settings);
  }

  /** Moves to the newest revision, and resolves to whether that is another one. */
  async reopen(): Promise<boolean> {
    const moved = await this.reader.reopen();
    this.#fit();
    return moved;
  }

  close(): Promise<void> {
    return (this.#closing ??= this.index.close());
  }

  /** A later revision may have new fields, or after a rebuild a different schema altogether. */
  #fit(): SearchModel {
    const { index } = this;
    const json = index.getMetadata(SCHEMA_KEY);
    if (!this.#model || json !== this.#storedSchema) {
      const declared = this.#declared;
      let schema = declared ?? storedSchemaOf(index);
      if (declared && index.documentCount > 0) {
        const stored = storedSchemaOf(index);
        if (this.#model) schema = followSchema(index.name, stored, declared);
        else checkCompatible(index.name, stored, declared);
        schema = schema.under(stored.wordRules);
      }
      if (this.#model?.schema !== schema) {
        this.#model = new SearchModel(schema, this.#settings, spyMakerOf(index));
        if (isRemote(index)) index.describe(layoutOf(schema));
      }
      // An empty index fits any model, so the check is still due when documents arrive.
      this.#storedSchema = index.documentCount > 0 ? json : undefined;
    }
    this.#revision = index.revision;
    return this.#model;
  }
}
