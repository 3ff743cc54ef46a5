// How many requests a second can each commit one document to PostgreSQL, beside requests that only insert a row.
import { parseArgs } from 'node:util';
import { Kysely, PostgresDialect, sql } from 'kysely';
import pg from 'pg';
import { defineSchema, IndexerConnection } from 'xapling';
import { PostgresServer } from '../../test/support/postgres.js';
import { Random } from '../../test/support/random.js';

interface Product {
  id: number;
  title: string;
  section: string;
}

const REQUESTS = 50;
const POOL_SIZE = 10;
const STARTING_DOCUMENTS = 5000;
const WARM_UP_MS = 2000;

const { values } = parseArgs({ options: { seconds: { type: 'string', default: '5' }, only: { type: 'string' } } });
const model = defineSchema({
  name: 'product',
  fields: { title: { INDEX_FREETEXT: { language: 'en' } }, section: { FACET: true } },
});
const random = new Random(1);
const words = random.array(5000, (n) => `word${n.toString(36)}`);
let lastId = 0;

function nextProduct(): Product {
  return { id: ++lastId, title: random.array(12, () => random.zipf(words)).join(' '), section: `s${lastId % 20}` };
}

/** Keeps `REQUESTS` requests under way for a time, and gives how many ended in a second. */
async function rate(request: (product: Product) => Promise<unknown>, milliseconds: number): Promise<number> {
  const start = performance.now();
  const first = lastId;
  const client = async (): Promise<void> => {
    while (performance.now() - start < milliseconds) await request(nextProduct());
  };
  await Promise.all(Array.from({ length: REQUESTS }, client));
  return (1000 * (lastId - first)) / (performance.now() - start);
}

async function measure(url: string, way: 'insert' | 'transaction' | 'within'): Promise<number> {
  const pool = new pg.Pool({ connectionString: url, max: POOL_SIZE });
  const db = new Kysely<{ product: Product }>({ dialect: new PostgresDialect({ pool }) });
  try {
    await sql`create table product (id integer primary key, title text, section text)`.execute(db);
    await using indexer = await IndexerConnection.open(db, model);
    lastId = 0;
    await indexer.addAll(random.array(STARTING_DOCUMENTS, nextProduct));
    await indexer.flush();
    const request = (product: Product): Promise<unknown> => {
      if (way === 'transaction') return indexer.transaction((batch) => batch.replace(product));
      return db.transaction().execute(async (within) => {
        await within.insertInto('product').values(product).execute();
        if (way === 'within') await indexer.transaction((batch) => batch.replace(product), { within });
      });
    };
    await rate(request, WARM_UP_MS);
    const perSecond = await rate(request, 1000 * Number(values.seconds));
    const [expected, found] = [way === 'insert' ? STARTING_DOCUMENTS : lastId, await indexer.getDoccount()];
    if (found !== expected) throw new Error(`The index has ${found} documents, not ${expected}.`);
    return perSecond;
  } finally {
    await db.destroy();
  }
}

const server = await PostgresServer.create();
try {
  let inserts: number | undefined;
  for (const way of ['insert', 'transaction', 'within'] as const) {
    if (values.only && way !== values.only) continue;
    const perSecond = await measure(await server.createDatabase(), way);
    inserts ??= perSecond;
    console.log(`${way}: ${Math.round(perSecond)} a second, ${(perSecond / inserts).toFixed(2)} of plain inserts`);
  }
} finally {
  await server.destroy();
}
