import { setImmediate } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { defineSchema, IndexerConnection, SchemaMismatchError, type Model, type SchemaDefinition } from 'xapling';
import { AmbiguousInputError, InputError, UsageError } from '../errors.js';
import type { InferOptions } from '../infer/infer-schema.js';
import { Survey } from '../infer/survey.js';
import { openRows } from '../input/open-rows.js';
import type { Notify, ReadOptions, RowReader } from '../input/rows.js';
import { Source } from '../input/source.js';
import { chooseSchema, namesOf, unknownColumns, type RerunOptions, type SchemaChoice } from '../load/choose-schema.js';
import { EntityReader } from '../load/entity-reader.js';
import {
  HISTORY_KEY,
  indexNames,
  readExistingIndex,
  type ExistingIndex,
  type History,
} from '../load/existing-index.js';
import { loadRows, type Load, type RowOptions } from '../load/load-rows.js';
import { buildNewIndex } from '../load/new-index.js';
import type { NotationOptions } from '../load/notation.js';
import { formatSchema, readSchemaFile } from '../load/schema-file.js';
import { describeTarget, severalIndexes, targetOf, type TargetOptions } from '../target.js';
import { counted, grouped, printable } from '../terminal/printable.js';
import type { Terminal } from '../terminal/terminal.js';

export interface IndexOptions
  extends Partial<TargetOptions>, ReadOptions, InferOptions, NotationOptions, RerunOptions, RowOptions {
  readonly schema?: string;
  readonly dryRun?: boolean;
  /** In MiB. */
  readonly memory: number;
}

/** What the steps of one run share. */
interface Run {
  readonly options: IndexOptions;
  readonly terminal: Terminal;
  readonly signal: AbortSignal;
  readonly notify: Notify;
}

/** All that is decided before anything is written. */
interface Plan extends SchemaChoice {
  readonly load: Omit<Load, 'write'>;
  readonly existing: ExistingIndex | undefined;
  readonly isNew: boolean;
}

interface Outcome {
  readonly rows: number;
  readonly skipped: number;
  readonly documents: number;
  readonly revision: number;
}

async function withSource<Result>(path: string, run: Run, work: (source: Source) => Promise<Result>): Promise<Result> {
  const source = await Source.open(path, run.terminal.surroundings.stdin, run.signal);
  try {
    return await work(source);
  } finally {
    await source.close();
  }
}

/** Says which columns are left out and which fields stay empty, since either may be a misspelling. */
function compareColumns(
  label: string,
  survey: Survey,
  entities: EntityReader,
  { schema, origin }: SchemaChoice,
  run: Run,
): void {
  const unknown = unknownColumns(survey, schema);
  const absent = Object.keys(schema.fields).filter((name) => name !== schema.id && !entities.has(name));
  if (survey.rows > 0 && origin !== 'inferred' && !namesOf(schema).some((name) => entities.has(name))) {
    throw new InputError(
      `${label} has none of the schema's fields (${namesOf(schema).join(', ')}). It has: ${unknown.join(', ')}.`,
    );
  }
  if (unknown.length > 0) run.notify(`Not in the schema, and so left out: ${unknown.join(', ')}.`);
  if (absent.length > 0 && survey.rows > 0) run.notify(`In the schema, but not in the file: ${absent.join(', ')}.`);
}

async function surveyOf(source: Source, rows: RowReader, { terminal }: Run): Promise<Survey> {
  const survey = await Survey.of(source.label, rows, (count) =>
    terminal.progress('Reading', source.fraction, counted(count, 'row')),
  );
  if (survey.rows + survey.badRows > 0) return survey;
  throw new InputError(`${source.label} has no rows${rows.delimiter === undefined ? '' : ' below its header'}.`);
}

async function makePlan(source: Source, given: Partial<SchemaDefinition> | undefined, run: Run): Promise<Plan> {
  const { options, terminal, notify } = run;
  const { label } = source;
  const places = options.db ?? [];
  const names = places.length > 0 ? await indexNames(targetOf(places)) : [];
  const named = options.name ?? given?.name;
  if (named === undefined && names.length > 1) throw severalIndexes(places, names);
  const name = named ?? names.at(0) ?? 'default';
  const isNew = !names.includes(name);
  if (isNew && names.length > 0) {
    notify(`The database already holds ${names.join(', ')}, so other commands will need --name ${name}.`);
  }
  // An index that is to be replaced need not be readable.
  const reading = isNew ? undefined : readExistingIndex(targetOf(places), name);
  const existing = await (options.overwrite ? reading?.catch(() => undefined) : reading);
  const kept = options.overwrite ? undefined : existing;

  const stated = given && { name, id: given.id ?? 'id', fields: given.fields! };
  const expected = stated ?? (options.overwrite && existing?.history.inferred ? undefined : existing?.schema);
  const rows = await openRows(source, options, expected ? namesOf(expected) : [], notify);
  const survey = await surveyOf(source, rows, run);
  const choice: SchemaChoice = stated
    ? { schema: stated, origin: 'file' }
    : chooseSchema({ label, name, survey, existing }, options, notify);
  const { schema } = choice;
  defineSchema(schema as never);

  const idType = (Object.hasOwn(schema.fields, schema.id) ? schema.fields[schema.id].type : undefined) ?? kept?.idType;
  const separators = new Map(choice.origin === 'inferred' || stated ? [] : existing?.history.separators);
  const entities = new EntityReader({ label, schema, survey, idType, separators }, options, notify);
  compareColumns(label, survey, entities, choice, run);
  const hasIds = entities.has(schema.id);
  if (!hasIds && survey.rows > 0) {
    if (kept?.documents && !options.append) {
      throw new AmbiguousInputError(
        `${label} has no "${schema.id}" column, so its rows cannot be told from the ${counted(kept.documents, 'document')} ` +
          'that the index has. Pass --append to add them, or --overwrite to replace the index.',
      );
    }
    if (choice.origin === 'file') notify(`The file has no "${schema.id}" column, so ids are generated.`);
  }
  const load: Plan['load'] = {
    label,
    rows,
    entities,
    id: hasIds ? schema.id : undefined,
    report: (problem) => terminal.tell(problem),
    onProgress: (count) =>
      terminal.progress(options.dryRun ? 'Checking' : 'Indexing', source.fraction, counted(count, 'row')),
  };
  return { ...choice, load, existing: kept, isNew };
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

async function write(
  target: string | readonly string[],
  plan: Plan,
  { options, terminal, signal }: Run,
): Promise<Outcome> {
  const { schema, origin, load, existing } = plan;
  // Opening an indexer commits its schema, so a change of schema must not come before a bad row is found.
  if (existing && origin !== 'index' && !options.skipBadRows && changes(existing, schema)) {
    await loadRows({ ...load, write: undefined }, options);
  }
  const indexer = await IndexerConnection.open(target, schema as Model, {
    mode: options.overwrite ? 'overwrite' : 'createOrOpen',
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
      JSON.stringify({ inferred, separators: [...load.entities.separators] } satisfies History),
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
      .then(() => indexer.close())
      .catch(() => undefined);
    throw error;
  }
}

function changes(existing: ExistingIndex, schema: SchemaDefinition): boolean {
  return !isDeepStrictEqual(existing.schema.fields, defineSchema(schema as never).fields);
}

async function report(
  plan: Plan,
  outcome: Outcome,
  notes: readonly string[],
  { options, terminal }: Run,
): Promise<void> {
  const { schema, origin, existing } = plan;
  const { rows, skipped, documents, revision } = outcome;
  const added = Math.min(rows, Math.max(0, documents - (existing?.documents ?? 0)));
  const replaced = rows - added;
  if (options.json) {
    return terminal.printJson({
      name: schema.name,
      rows,
      added,
      replaced,
      skipped,
      documents,
      revision,
      schema,
      notes,
    });
  }
  if (origin === 'inferred' || origin === 'extended') {
    terminal.tell(
      `${origin === 'inferred' ? 'This schema was inferred' : 'The schema has gained fields for new columns'}. ` +
        'To change it, save it as schema.json, edit it, and run again with --schema schema.json --overwrite.',
    );
    await terminal.print(printable(formatSchema(schema)));
  }
  const details = [
    replaced > 0 ? `${grouped(added)} added and ${grouped(replaced)} replaced` : '',
    skipped > 0 ? `${counted(skipped, 'bad row')} skipped` : '',
  ].filter(Boolean);
  const total = documents === rows ? '' : ` It now has ${counted(documents, 'document')}.`;
  const place = describeTarget(options.db!);
  await terminal.print(
    printable(
      `Indexed ${counted(rows, 'row')} into ${place}${details.length > 0 ? ` (${details.join('; ')})` : ''}.${total}`,
    ),
  );
}

/** `xapling index`. */
export async function indexFile(file: string, options: IndexOptions, terminal: Terminal): Promise<void> {
  const { db, dryRun } = options;
  if (file === '-' && options.schema === '-')
    throw new UsageError('Only one of the file and the schema can be piped in.');
  const notes = new Set<string>();
  const notify: Notify = (note) => {
    if (!notes.has(note)) terminal.tell(`Note: ${note}`);
    notes.add(note);
  };
  const run: Run = { options, terminal, signal: terminal.surroundings.catchInterrupt(), notify };
  const given =
    options.schema === undefined
      ? undefined
      : await withSource(options.schema, run, (source) => readSchemaFile(source, notify));
  await withSource(file, run, async (source) => {
    const plan = await makePlan(source, given, run);
    const { schema } = plan;
    if (!db || dryRun) {
      // The schema comes first, since editing it may be the mend for a bad row.
      if (!options.json) await terminal.print(printable(formatSchema(schema)));
      const counts = await loadRows({ ...plan.load, write: undefined }, options);
      if (options.json) await terminal.printJson({ name: schema.name, ...counts, schema, notes: [...notes] });
      else terminal.tell(`${counted(counts.rows, 'row')} can be indexed. Nothing was written.`);
      return;
    }
    const outcome = await (plan.isNew
      ? buildNewIndex(db, schema.name, run.signal, (target) => write(target, plan, run))
      : write(targetOf(db), plan, run));
    await report(plan, outcome, [...notes], run);
  });
}
