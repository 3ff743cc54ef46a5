import { Database, IndexNotFoundError, InvalidArgumentError, type SchemaOption } from 'xapling/core';
import { describeValue, isRecord, type SearchIndex } from 'xapling/core/internal';
import { compileModel } from '../decorators/schema-of.js';
import type { CompiledSchema } from '../model/compiled-schema.js';
import { SchemaError } from '../model/errors.js';
import { parseStoredSchema, SCHEMA_KEY } from '../model/evolution.js';
import type { Model } from '../model/types.js';
import { rebuiltIndexOf } from './side-name.js';
import { openCluster, sqlTarget, type IndexTarget } from './targets.js';

/** Tells `open(target, model, options)` from `open(target, options)`. */
export function readOpenArguments<Options extends { readonly name?: string }>(
  second: unknown,
  third: unknown,
): { model: CompiledSchema | undefined; options: Partial<Options> } {
  if (typeof second === 'function' || (isRecord(second) && 'fields' in second)) {
    return { model: compileModel(second as Model), options: (third ?? {}) as Options };
  }
  if (second != null && !isRecord(second)) {
    throw new InvalidArgumentError(
      `A connection is opened with a class, a schema or options such as { name }, not ${describeValue(second)}.`,
    );
  }
  return { model: undefined, options: { ...second, ...(third as Options | undefined) } as Options };
}

/** The names of the indexes in a database, without those that a rebuild is filling. */
export async function listIndexes(target: IndexTarget, { schema }: SchemaOption = {}): Promise<string[]> {
  const sql = sqlTarget(target, schema);
  if (sql !== undefined) return (await Database.list(sql)).filter((name) => rebuiltIndexOf(name) === undefined);
  const { engine, cluster } = await openCluster(target, schema);
  return engine.listNames(cluster).finally(() => cluster.release());
}

/** The name of the index to open when none is given. */
export async function onlyIndexName(target: IndexTarget, options?: SchemaOption): Promise<string> {
  const names = await listIndexes(target, options);
  if (names.length === 1) return names[0];
  if (names.length === 0) {
    throw new IndexNotFoundError('The database holds no index. Open an IndexerConnection with a model to create one.');
  }
  throw new InvalidArgumentError(`The database holds several indexes: ${names.join(', ')}. Choose one with { name }.`);
}

/** The schema that an index stores. */
export function storedSchemaOf(database: Pick<SearchIndex, 'name' | 'getMetadata'>): CompiledSchema {
  const json = database.getMetadata(SCHEMA_KEY);
  if (json !== undefined) return parseStoredSchema(json);
  throw new SchemaError(`Index "${database.name}" stores no schema. Open it with a model, or through xapling/core.`);
}
