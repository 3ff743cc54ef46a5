// Each tool is first run without the manual's step, to show that the step is what saves Xapling's tables.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PrismaLibSql } from '@prisma/adapter-libsql';
import { PrismaPg } from '@prisma/adapter-pg';
import { bindMigrationAwareSqlAdapterFactory } from '@prisma/driver-adapter-utils';
import * as engine from '@prisma/schema-engine-wasm/schema_engine_bg';
import pg from 'pg';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { defineSchema, listIndexes, TableSync, inSchema } from 'xapling';
import { ROOT } from '../../support/locations.js';
import { outputOf } from '../../support/programs.js';
import { newDatabase, plainSql, type Dialect } from '../databases.js';
import { tool, USER_ENV } from '../installed.js';

const Book = defineSchema({ name: 'book', id: 'id', fields: { title: { INDEX_FREETEXT: true } } });

/** Makes the table by `push`, syncs it, pushes again, and tells whether the index and its triggers are still whole. */
async function survives(dialect: Dialect, schema: string | undefined, push: (location: string) => Promise<unknown>) {
  const location = await newDatabase(dialect);
  await push(location);
  await plainSql(dialect, location, `insert into book values (1, 'Rye')`);
  await using sync = await TableSync.open(location, Book, { table: 'book', schema });
  await sync.drain();
  await push(location);
  if ((await listIndexes(inSchema(location, schema))).length === 0) return false;
  await plainSql(dialect, location, `insert into book values (2, 'Oats')`);
  expect(await sync.drain()).toMatchObject({ indexed: 1 });
  return true;
}

describe('drizzle-kit push', () => {
  const TABLES = {
    postgres: ['pg', 'pgTable', 'integer'],
    mysql: ['mysql', 'mysqlTable', 'int'],
    sqlite: ['sqlite', 'sqliteTable', 'integer'],
  };

  const pushWith = (dialect: Dialect, settings: object) => async (url: string) => {
    // The project is in this folder so that it finds Drizzle.
    const cache = join(import.meta.dirname, '..', '.cache');
    mkdirSync(cache, { recursive: true });
    const cwd = mkdtempSync(join(cache, 'kit-'));
    onTestFinished(() => rmSync(cwd, { recursive: true }));
    const [core, table, integer] = TABLES[dialect];
    writeFileSync(
      join(cwd, 'tables.ts'),
      `import { ${table}, ${integer}, text } from 'drizzle-orm/${core}-core';
       export const book = ${table}('book', { id: ${integer}().primaryKey(), title: text() });`,
    );
    const dbCredentials = { url: dialect === 'sqlite' ? `file:${url}` : url };
    const config = {
      dialect: dialect.replace('postgres', 'postgresql'),
      schema: 'tables.ts',
      dbCredentials,
      ...settings,
    };
    writeFileSync(join(cwd, 'drizzle.config.ts'), `export default ${JSON.stringify(config)};`);
    return outputOf(tool('drizzle-kit'), ['push', '--force'], { cwd, env: USER_ENV, timeout: 200_000 });
  };

  test('drops the index by default', async () => {
    expect(await survives('sqlite', undefined, pushWith('sqlite', {}))).toBe(false);
  });

  test.each(['postgres', 'mysql', 'sqlite'] as const)('keeps it with tablesFilter on %s', async (dialect) => {
    expect(await survives(dialect, undefined, pushWith(dialect, { tablesFilter: ['!xapling_*'] }))).toBe(true);
  });
});

/** Prisma's adapter cannot read the type "char", which its engine selects from the catalogue, so it is told of text. */
function poolForCatalogue(connectionString: string): pg.Pool {
  const pool = new pg.Pool({ connectionString, allowExitOnIdle: true });
  const query = pool.query.bind(pool);
  const { CHAR, TEXT } = pg.types.builtins;
  return Object.assign(pool, {
    async query(config: pg.QueryConfig, values?: unknown[]) {
      const result = await query(config, values);
      for (const field of result.fields ?? []) if (field.dataTypeID === CHAR) field.dataTypeID = TEXT;
      return result;
    },
  });
}

// Prisma's command downloads its migration engine as a native program. This is the same engine, from npm.
describe("Prisma's migration engine", () => {
  beforeAll(() => {
    const path = join(import.meta.dirname, '../node_modules/@prisma/schema-engine-wasm/schema_engine_bg.wasm');
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(path)), {
      './schema_engine_bg.js': engine,
    });
    engine.__wbg_set_wasm(exports);
    (exports.__wbindgen_start as () => void)();
  });

  const pushWith = (dialect: Dialect, externalTables: string[]) => async (location: string) => {
    const content = `datasource db {\n provider = "${dialect.replace('postgres', 'postgresql')}"\n}
      model book {\n id Int @id\n title String\n}`;
    const factory =
      dialect === 'postgres' ? new PrismaPg(poolForCatalogue(location)) : new PrismaLibSql({ url: `file:${location}` });
    const adapter = bindMigrationAwareSqlAdapterFactory(factory);
    const instance = await engine.SchemaEngine.new({ datamodels: [['schema.prisma', content]] }, () => {}, adapter);
    const schema = { files: [{ path: 'schema.prisma', content }] };
    return instance.schemaPush({ force: true, schema, filters: { externalTables, externalEnums: [] } });
  };

  test('drops the index by default', async () => {
    expect(await survives('sqlite', undefined, pushWith('sqlite', []))).toBe(false);
  });

  test('keeps it in a schema of its own', async () => {
    expect(await survives('postgres', 'search', pushWith('postgres', []))).toBe(true);
  });

  test('keeps it if its tables are listed as external, as the manual lists them', async () => {
    const manual = readFileSync(join(ROOT, 'docs', 'stacks.md'), 'utf8');
    const tables = /external: \[([^\]]*)\]/.exec(manual)![1].match(/\w+/g)!;
    expect(await survives('sqlite', undefined, pushWith('sqlite', tables))).toBe(true);
  });
});
