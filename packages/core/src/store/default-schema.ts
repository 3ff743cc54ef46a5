import type { SqlDriver } from '../sql/driver.js';
import { sql } from '../sql/statement.js';
import { textOf, type SqlText } from '../sql/values.js';
import { newFileId } from './paged-file.js';
import { Store } from './store.js';
import { FILES, listIndexes } from './tables.js';

// Version 0.1 ignored `withSchema`, and put every index in the default schema. Such an index stays in use there. The
// first schema to write to it claims it, by a row of the table of files, and any other gets an index of its own.

const CLAIM = 'claimed by ';

/** The schema that an index of the default schema belongs to, `null` if any may claim it, or `undefined` if none may. */
async function claimant(store: Store): Promise<string | null | undefined> {
  const claims = await store.handle.query<{ state: SqlText }>(
    sql`select state from ${FILES} where index_name = ${store.name} and state like ${`${CLAIM}%`}`,
  );
  if (claims.length > 0) return textOf(claims[0].state).slice(CLAIM.length);
  return (await store.read()).manifest.startsWith('{"format":1,') ? null : undefined;
}

async function claim(store: Store, schema: string): Promise<string | undefined> {
  return store.locked(async ({ store: locked }) => {
    const first = await claimant(locked);
    if (first !== null) return first;
    await locked.handle.execute(
      sql`insert into ${FILES} (id, index_name, state) values (${newFileId()}, ${store.name}, ${CLAIM + schema})`,
    );
    return schema;
  });
}

/**
 * The driver for an index whose schema comes from `withSchema`: the one given, unless version 0.1 left the index in the
 * default schema. Without a name, that is so if the schema has no index and may use one of those.
 */
export async function placeOfIndex(
  driver: SqlDriver,
  { name, isWriter }: { readonly name: string | undefined; readonly isWriter: boolean },
): Promise<SqlDriver> {
  const [schema, unqualified] = [driver.schema as string, driver.inSchema(undefined)];
  const wanted = async (place: SqlDriver): Promise<string[]> =>
    ((await listIndexes(place)) ?? []).filter((found) => found === (name ?? found));
  if (driver.dialect.name === 'mysql' || (await wanted(driver)).length > 0) return driver;
  for (const found of await wanted(unqualified)) {
    const store = new Store(unqualified, found, 0);
    let owner = await claimant(store);
    if (owner === null && isWriter) owner = await claim(store, schema);
    if (owner !== null && owner !== schema) continue;
    if (name !== undefined) {
      process.emitWarning(
        `${store.where} is in the default schema, where Xapling 0.1 put it, and not in "${schema}". To move it, stop its writers, call backupIndex(db, inSchema(db, ${JSON.stringify(schema)}), { name: ${JSON.stringify(name)} }), and then dropIndex(db, { name: ${JSON.stringify(name)} }), both on a db without withSchema.`,
        { code: 'XAPLING_SCHEMA' },
      );
    }
    return unqualified;
  }
  return driver;
}
