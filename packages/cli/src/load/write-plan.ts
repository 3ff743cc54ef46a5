import { setImmediate } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import {
  defineSchema,
  IndexerConnection,
  SchemaMismatchError,
  UnsupportedError,
  type Model,
  type SchemaDefinition,
} from 'xapling';
import { isOnOpenSearch } from '../target.js';
import { HISTORY_KEY, type ExistingIndex, type History } from './existing-index.js';
import type { IndexRun } from './index-run.js';
import { loadRows, type Load, type RowOptions } from './load-rows.js';
import type { Plan } from './plan.js';

/** What a run has committed. */
export interface Outcome {
  readonly rows: number;
  readonly skipped: number;
  readonly documents: number;
  readonly revision: number;
}

function entityWriter(
  indexer: IndexerConnection,
  { schema, load, existing }: Plan,
  { keepLast }: RowOptions,
): Load['write'] {
  const isEmpty = !existing?.documents;
  if (load.id !== undefined) return (entity) => (isEmpty && !keepLast ? indexer.add(entity) : indexer.replace(entity));
  // An index never generates a number twice, but a rebuild from the same file should give the same ids.
  const numbersRows = isEmpty && schema.fields[schema.id]?.type === 'number';
  let row = 0;
  return (entity) => indexer.add(numbersRows ? { ...entity, [schema.id]: ++row } : entity);
}

/** Writes every row in one commit, or none. */
export async function writePlan(
  target: string | readonly string[],
  plan: Plan,
  { options, terminal, signal }: IndexRun,
): Promise<Outcome> {
  const { schema, origin, load, existing } = plan;
  // Opening an indexer commits its schema, so a change of schema must not come before a bad row is found.
  // OpenSearch cannot take back the rows before a bad one either.
  const isRemote = isOnOpenSearch(target);
  if (existing && !options.skipBadRows && (isRemote || (origin !== 'index' && changes(existing, schema)))) {
    await loadRows({ ...load, write: undefined }, options);
  }
  const indexer = await IndexerConnection.open(target, schema as Model, {
    mode: options.overwrite || (isRemote && plan.isNew) ? 'overwrite' : 'createOrOpen',
    memoryBudget: options.memory * 2 ** 20,
  }).catch((error: unknown) => {
    if (!(error instanceof SchemaMismatchError)) throw error;
    const cause = error.message.replace(/ (?:If the index has just been|Give the new field).*/s, '');
    throw new SchemaMismatchError(`${cause} Pass --overwrite to build the index anew.`, error.fields);
  });
  try {
    const counts = await loadRows({ ...load, write: entityWriter(indexer, plan, options) }, options);
    const inferred = origin === 'index' ? existing?.history.inferred : origin !== 'file';
    await indexer.setMetadata(
      HISTORY_KEY,
      JSON.stringify({ inferred, rules: plan.rules, separators: [...load.entities.separators] } satisfies History),
    );
    terminal.progress('Saving');
    // Counting writes out what is buffered, which leaves little time between the last look at Ctrl-C and the commit.
    const documents = await indexer.getDoccount();
    await setImmediate();
    signal.throwIfAborted();
    const revision = await indexer.flush();
    await indexer.close();
    return { ...counts, documents, revision };
  } catch (error) {
    // Closing commits, so it happens only once the changes are gone. The first error explains what went wrong.
    await indexer
      .cancel()
      .then(
        () => indexer.close(),
        (refusal: unknown) => {
          if (!(refusal instanceof UnsupportedError)) return undefined;
          terminal.tell('OpenSearch already has some of the rows, and keeps them.');
          return indexer.close();
        },
      )
      .catch(() => undefined);
    throw error;
  }
}

function changes(existing: ExistingIndex, schema: SchemaDefinition): boolean {
  return !isDeepStrictEqual(existing.schema.fields, defineSchema(schema as never).fields);
}
