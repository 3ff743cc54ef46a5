// How many requests a second PostgreSQL commits when 50 run at once, and each inserts a row and makes it searchable.
// It times built packages: this checkout, or each folder that is named on the command line.
import { strictEqual } from 'node:assert';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { Kysely, PostgresDialect, sql } from 'kysely';
import pg from 'pg';
import type * as Xapling from 'xapling';
import { ROOT } from '../../test/support/locations.js';
import { PostgresServer } from '../../test/support/postgres.js';
import { Random } from '../../test/support/random.js';
import { ITEM_FIELDS, randomItem, type Item } from '../soak/items.js';

const CLIENTS = 50;
/** The rows and documents that are there before the clock starts. */
const DOCUMENTS = 10_000;
const WARM_UP_MS = 1000;
/** These two use no index. `counter` also updates one shared row, as anything must that is ordered with the commit. */
const BASELINES: readonly string[] = ['insert', 'counter'];
const WAYS = ['insert', 'counter', 'within', 'transaction', 'sync'] as const;

type Way = (typeof WAYS)[number];
type Shop = Kysely<{ item: Item }>;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: 'string', default: '3' },
    rounds: { type: 'string', default: '3' },
    pool: { type: 'string', default: '10' },
    way: { type: 'string', multiple: true, default: [...WAYS] },
  },
});

/** Requests a second, after a warm-up. */
async function rateOf(request: () => Promise<unknown>): Promise<number> {
  const start = performance.now() + WARM_UP_MS;
  const end = start + 1000 * Number(values.seconds);
  let done = 0;
  const client = async (): Promise<void> => {
    while (performance.now() < end) {
      await request();
      if (performance.now() > start && performance.now() < end) done++;
    }
  };
  await Promise.all(Array.from({ length: CLIENTS }, client));
  return done / Number(values.seconds);
}

async function measure(xapling: typeof Xapling, db: Shop, way: Way): Promise<number> {
  const random = new Random(1);
  let count = 0;
  const next = (): Item => randomItem(random, count++);
  const insert = (into: Shop, item: Item): Promise<unknown> => into.insertInto('item').values(item).execute();
  await sql`create table item (id integer primary key, text text, section text, stock integer)`.execute(db);
  const items = random.array(DOCUMENTS, next);
  await db.insertInto('item').values(items).execute();
  if (way === 'insert') return rateOf(() => insert(db, next()));
  if (way === 'counter') {
    return rateOf(() =>
      db.transaction().execute(async (within) => {
        await insert(within, next());
        await sql`update item set stock = stock + 1 where id = 0`.execute(within);
      }),
    );
  }

  const schema = xapling.defineSchema({ name: 'item', fields: ITEM_FIELDS }) as Xapling.Schema<Item>;
  await using indexer = await xapling.IndexerConnection.open(db, schema);
  let rate: number;
  if (way === 'sync') {
    await using sync = await xapling.TableSync.open(db, schema, { table: 'item' });
    await sync.backfill();
    sync.start();
    rate = await rateOf(() => insert(db, next()));
    await sync.drain();
  } else {
    await indexer.transaction((batch) => batch.addAll(items));
    rate = await rateOf(async () => {
      const item = next();
      if (way === 'transaction')
        return insert(db, item).then(() => indexer.transaction((batch) => batch.replace(item)));
      return db.transaction().execute(async (within) => {
        await insert(within, item);
        await indexer.transaction((batch) => batch.replace(item), { within });
      });
    });
  }
  strictEqual(await indexer.getDoccount(), count);
  return rate;
}

const server = await PostgresServer.create();
try {
  const rates = new Map<string, number[]>();
  const folders = positionals.length > 0 ? positionals : [ROOT];
  for (let round = 0; round < Number(values.rounds); round++) {
    for (const way of WAYS.filter((each) => values.way.includes(each))) {
      for (const folder of BASELINES.includes(way) ? folders.slice(0, 1) : folders) {
        const entry = pathToFileURL(join(resolve(folder), 'dist', 'schema', 'src', 'index.js'));
        const pool = new pg.Pool({ connectionString: await server.createDatabase(), max: Number(values.pool) });
        const db: Shop = new Kysely({ dialect: new PostgresDialect({ pool }) });
        const rate = await measure((await import(entry.href)) as typeof Xapling, db, way).finally(() => db.destroy());
        const name = BASELINES.includes(way) ? way : `${way}, ${folder}`;
        rates.set(name, [...(rates.get(name) ?? []), Math.round(rate)]);
      }
    }
  }
  for (const [name, all] of rates) {
    console.log(`${name}: ${all.toSorted((a, b) => a - b)[all.length >> 1]} a second (${all.join(', ')})`);
  }
} finally {
  await server.destroy();
}
