// An application in one process: two writers, a table that a sync worker follows, refreshing readers and a web server.
import { deepStrictEqual } from 'node:assert';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import SQLite from 'better-sqlite3';
import { Kysely, PostgresDialect, sql, SqliteDialect } from 'kysely';
import pg from 'pg';
import { defineSchema, IndexerConnection, SearchConnection, TableSync, type Schema } from 'xapling';
import { createHandler, toNodeListener } from 'xapling/web';
import { Random } from '../../test/support/random.js';
import { expectModel, ITEM_FIELDS, randomItem, SECTIONS, WORDS, type Item, type Model } from './items.js';

/** Options of a soak. */
export interface SoakOptions {
  /** The path of a new SQLite file, or the address of an empty PostgreSQL database. */
  readonly target: string;
  readonly seed: number;
  /** How many ids each index has room for. About nine in ten are in use at any time. */
  readonly documents: number;
  /** Milliseconds for which a replaced revision is kept. */
  readonly retention: number;
}

interface Parts {
  readonly db: Kysely<{ item: Item }>;
  readonly writers: readonly IndexerConnection<Item>[];
  readonly sync: TableSync<Item>;
  /** Only there to forget the synced index's deletions. */
  readonly janitor: IndexerConnection<Item>;
  /** Of the written index and of the synced one. */
  readonly readers: readonly SearchConnection<Item>[];
  readonly server: Server;
}

const WRITTEN = defineSchema({ name: 'written', fields: ITEM_FIELDS }) as Schema<Item>;
const SYNCED = defineSchema({ name: 'synced', fields: ITEM_FIELDS }) as Schema<Item>;
const REFRESH_MS = 100;
const FORGET_EVERY = 200;
const isPostgres = (target: string): boolean => target.startsWith('postgres');

function connect(target: string): Parts['db'] {
  if (isPostgres(target))
    return new Kysely({ dialect: new PostgresDialect({ pool: new pg.Pool({ connectionString: target }) }) });
  const database = new SQLite(target);
  database.pragma('journal_mode = wal');
  return new Kysely({ dialect: new SqliteDialect({ database }) });
}

export class Application {
  rounds = 0;
  readonly #options: SoakOptions;
  readonly #parts: Parts;
  readonly #models: readonly [written: Model, synced: Model] = [new Map(), new Map()];
  readonly #random: Random;
  readonly #syncErrors: Error[];

  private constructor(options: SoakOptions, parts: Parts, syncErrors: Error[]) {
    this.#options = options;
    this.#parts = parts;
    this.#random = new Random(options.seed);
    this.#syncErrors = syncErrors;
  }

  static async start(options: SoakOptions): Promise<Application> {
    const { target, retention } = options;
    const db = connect(target);
    await sql`create table item (id integer primary key, text text, section text, stock integer)`.execute(db);
    const writers = [
      await IndexerConnection.open(db, WRITTEN, { retention }),
      await IndexerConnection.open(db, WRITTEN, { retention }),
    ];
    const errors: Error[] = [];
    const sync = await TableSync.open(db, SYNCED, { table: 'item', retention, onError: (error) => errors.push(error) });
    const janitor = await IndexerConnection.open(db, SYNCED, { retention });
    const readers = await Promise.all(
      [WRITTEN, SYNCED].map((schema) => SearchConnection.open(target, schema, { refresh: REFRESH_MS })),
    );
    const server = createServer(toNodeListener(createHandler(readers[0]))).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const application = new Application(options, { db, writers, sync, janitor, readers, server }, errors);
    await application.#fill();
    sync.start({ interval: REFRESH_MS });
    return application;
  }

  /** Every actor does one thing, all at once. Each writer has ids of its own, so their order does not matter. */
  async round(): Promise<void> {
    const { writers, readers, janitor } = this.#parts;
    const seeded = (): Random => new Random(this.#random.int(0, 2 ** 30));
    await Promise.all([
      ...writers.map((_, n) => this.#write(n, seeded())),
      this.#changeTable(seeded()),
      ...readers.map((reader) => this.#search(reader, seeded())),
      this.#request(seeded()),
    ]);
    if (this.#syncErrors.length > 0) throw this.#syncErrors[0];
    if (++this.rounds % FORGET_EVERY > 0) return;
    // The record of deletions is kept for incremental exports, and grows until the application lets it go.
    for (const writer of [writers[0], janitor])
      await writer.transaction((batch) => batch.forgetDeletions(Number.MAX_SAFE_INTEGER));
  }

  /** The size of the whole database, with SQLite's log. */
  async databaseBytes(): Promise<number> {
    const { target } = this.#options;
    if (!isPostgres(target)) return statSync(target).size + statSync(`${target}-wal`).size;
    const { rows } = await sql<{ bytes: string }>`select pg_database_size(current_database()) as bytes`.execute(
      this.#parts.db,
    );
    return Number(rows[0].bytes);
  }

  /** Throws unless both indexes are sound and equal to their models. */
  async verify(): Promise<void> {
    const { sync, readers, writers, janitor } = this.#parts;
    await sync.drain();
    for (const [i, reader] of readers.entries()) await expectModel(reader, this.#models[i]);
    for (const writer of [writers[0], janitor]) deepStrictEqual((await writer.check()).faults, []);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    const { server, readers, sync, writers, janitor, db } = this.#parts;
    server.close().closeAllConnections();
    for (const part of [...readers, sync, ...writers, janitor]) await part.close();
    await db.destroy();
  }

  async #fill(): Promise<void> {
    const { db, writers, sync } = this.#parts;
    const items = this.#random.array(this.#options.documents, (id) => randomItem(this.#random, id));
    await writers[0].transaction((batch) => batch.addAll(items));
    for (let from = 0; from < items.length; from += 500)
      await db
        .insertInto('item')
        .values(items.slice(from, from + 500))
        .execute();
    await sync.backfill();
    for (const model of this.#models) for (const item of items) model.set(item.id, item);
  }

  async #write(n: number, random: Random): Promise<void> {
    const { writers, db } = this.#parts;
    const [writer, [model]] = [writers[n], this.#models];
    const ownId = (): number =>
      writers.length * random.int(0, Math.floor(this.#options.documents / writers.length) - 1) + n;
    const item = randomItem(random, ownId());
    const old = model.get(item.id);
    const action = random.pick(['replace', 'several', 'within', 'rollBack', 'delete', 'relabel', 'settings'] as const);
    if (action === 'delete') {
      await writer.delete(item.id);
      model.delete(item.id);
    } else if (action === 'relabel' && old) {
      await writer.relabel(item.id, { set: { section: item.section } });
      model.set(item.id, { ...old, section: item.section });
    } else if (action === 'settings') {
      await writer.setMetadata(`key ${item.id}`, random.chance(0.1) ? '' : item.section);
      await (random.chance(0.5)
        ? writer.addSynonym(`typed${item.stock}`, item.section)
        : writer.clearSynonyms(`typed${item.stock}`));
    } else if (action === 'within' || action === 'rollBack') {
      const transaction = await db.startTransaction().execute();
      await writer.transaction((batch) => batch.replace(item), { within: transaction });
      await (action === 'within' ? transaction.commit() : transaction.rollback()).execute();
      if (action === 'within') model.set(item.id, item);
    } else {
      const items = action === 'several' ? random.array(8, () => randomItem(random, ownId())) : [item];
      await writer.transaction((batch) => batch.addAll(items, { replace: true }));
      for (const each of items) model.set(each.id, each);
    }
    await writer.flush();
  }

  async #changeTable(random: Random): Promise<void> {
    const { db } = this.#parts;
    const [, model] = this.#models;
    const item = randomItem(random, random.int(0, this.#options.documents - 1));
    if (random.chance(0.1)) {
      await db.deleteFrom('item').where('id', '=', item.id).execute();
      model.delete(item.id);
      return;
    }
    await db
      .insertInto('item')
      .values(item)
      .onConflict((conflict) => conflict.column('id').doUpdateSet(item))
      .execute();
    model.set(item.id, item);
  }

  /** Whatever revision it reads, every hit must have the word, and the facets must add up. */
  async #search(reader: SearchConnection<Item>, random: Random): Promise<void> {
    const word = random.zipf(WORDS);
    const { hits, facets, matchesEstimated } = await reader.search(reader.queryParse(word), {
      facets: ['section'],
      sortBy: random.pick([undefined, '-stock'] as const),
    });
    deepStrictEqual(
      hits.filter(({ entity }) => !entity.text.split(' ').includes(word)),
      [],
    );
    deepStrictEqual(
      facets.section.values.reduce((sum, { count }) => sum + count, 0),
      matchesEstimated,
    );
  }

  async #request(random: Random): Promise<void> {
    const { port } = this.#parts.server.address() as AddressInfo;
    const query = `${random.zipf(WORDS)} ${random.pick(WORDS).slice(0, 3)}`;
    const params = {
      query,
      facets: ['section'],
      facetFilters: random.chance(0.3) ? [`section:${random.pick(SECTIONS)}`] : [],
    };
    const response = await fetch(`http://127.0.0.1:${port}/`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ requests: [{ indexName: WRITTEN.name, params }] }),
    });
    const body = await response.text();
    if (!response.ok) throw new Error(`A web request was answered ${response.status}: ${body}`);
  }
}
