import { isDeepStrictEqual } from 'node:util';
import {
  IndexerConnection,
  InvalidArgumentError,
  SearchConnection,
  TableSync,
  type SearchConnectionOptions,
} from 'xapling';
import type { FeatureOptions, RootOptions } from './options.js';

const DEFAULT_REFRESH_MS = 1000;

/** The connections of one index. */
export interface OpenConnections {
  readonly indexer: IndexerConnection<object> | undefined;
  readonly sync: TableSync | undefined;
  readonly search: SearchConnection<object>;
}

/** An index as a module lists it, with its name settled. */
export type NamedFeature = FeatureOptions & { readonly name: string };

/** The connections of one application. Nest calls its hooks. */
export class OpenIndexes {
  readonly #root: RootOptions;
  readonly #indexes = new Map<string, { feature: NamedFeature; connections: Promise<OpenConnections> }>();
  readonly #opened: { close(): Promise<void> }[] = [];
  #lastOpening: Promise<unknown> = Promise.resolve();

  constructor(root: RootOptions) {
    this.#root = root;
  }

  /** Opens an index once, however many modules list it. */
  connectionsOf(feature: NamedFeature): Promise<OpenConnections> {
    const known = this.#indexes.get(feature.name);
    if (known && isDeepStrictEqual(known.feature, feature)) return known.connections;
    if (known) {
      const message = `Index "${feature.name}" is listed twice, with different options. List it in one module, which exports XaplingModule for the others.`;
      return this.#inTurn(() => Promise.reject(new InvalidArgumentError(message)));
    }
    const connections = this.#inTurn(() => this.#open(feature));
    this.#indexes.set(feature.name, { feature, connections });
    return connections;
  }

  async onApplicationBootstrap(): Promise<void> {
    for (const { feature, connections } of this.#indexes.values()) {
      const { interval } = feature.sync ?? {};
      if (interval !== false) (await connections).sync?.start({ interval });
    }
  }

  /** An ORM's module disconnects in `onApplicationShutdown`, so what needs its connection has to be done before. */
  async beforeApplicationShutdown(): Promise<void> {
    for (const { connections } of this.#indexes.values()) {
      const { sync, indexer } = await connections;
      await sync?.stop();
      await indexer?.flush();
    }
  }

  /** Nest answers requests until just before this. */
  onApplicationShutdown(): Promise<void> {
    return this.#close();
  }

  async #close(): Promise<void> {
    const outcomes = await Promise.allSettled(this.#opened.splice(0).map((connection) => connection.close()));
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  }

  /** Indexes open in turn, so that after a failure none is left open to keep the process alive. */
  #inTurn(open: () => Promise<OpenConnections>): Promise<OpenConnections> {
    const connections = this.#lastOpening.then(open).catch(async (error: unknown) => {
      await this.#close().catch(() => undefined);
      throw error;
    });
    this.#lastOpening = connections;
    return connections;
  }

  async #open({
    model,
    name,
    indexer: writing,
    search: reading,
    sync: following,
  }: NamedFeature): Promise<OpenConnections> {
    const { target, schema, refresh = DEFAULT_REFRESH_MS } = this.#root;
    const kept = <Connection extends { close(): Promise<void> }>(connection: Connection): Connection => {
      this.#opened.push(connection);
      return connection;
    };
    let sync: TableSync | undefined;
    if (following) {
      if (Array.isArray(target)) {
        throw new InvalidArgumentError(
          `Index "${name}" cannot be synced here: the module's target is a list of shards.`,
        );
      }
      const { table = typeof model === 'function' && 'mapTable' in Object(target) ? model : name } = following;
      const { interval: _interval, ...options } = following;
      sync = kept(await TableSync.open(target as never, model, { ...options, table, name, schema } as never));
    }
    const indexer =
      writing === false ? undefined : kept(await IndexerConnection.open(target, model, { ...writing, name, schema }));
    const settings = { refresh: reading?.pinned ? undefined : refresh, ...reading } as SearchConnectionOptions<object>;
    // A searcher shares the indexer's database, which is the only way to reach one that is in memory.
    const search = indexer?.searcher(settings) ?? SearchConnection.open(target, model, { ...settings, name, schema });
    return { indexer, sync, search: kept(await search) };
  }
}
