import { defineSchema, type SchemaDefinition } from 'xapling';
import { AmbiguousInputError, InputError } from '../errors.js';
import { Survey } from '../infer/survey.js';
import { openRows } from '../input/open-rows.js';
import { ProductRows } from '../input/products.js';
import { READING_RULES, type RowReader } from '../input/rows.js';
import type { Source } from '../input/source.js';
import { severalIndexes, targetOf } from '../target.js';
import { counted } from '../values/printable.js';
import { chooseSchema, namesOf, unknownColumns, type FileSchema, type SchemaChoice } from './choose-schema.js';
import { EntityReader } from './entity-reader.js';
import { indexNames, readExistingIndex, type ExistingIndex } from './existing-index.js';
import type { IndexRun } from './index-run.js';
import type { Load } from './load-rows.js';

/** All that is decided before anything is written. */
export interface Plan extends SchemaChoice {
  readonly load: Omit<Load, 'write'>;
  readonly existing: ExistingIndex | undefined;
  readonly isNew: boolean;
  /** The version of the rules that the file is read by. */
  readonly rules: number;
}

/** Says which columns are left out and which fields stay empty, since either may be a misspelling. */
function compareColumns(
  label: string,
  survey: Survey,
  entities: EntityReader,
  { schema, origin }: SchemaChoice,
  run: IndexRun,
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

async function surveyOf(
  source: Source,
  rows: RowReader,
  { terminal }: IndexRun,
  products?: ProductRows,
): Promise<Survey> {
  const onProgress = (count: number): void => terminal.progress('Reading', source.fraction, counted(count, 'row'));
  const survey = await Survey.of(source.label, rows, onProgress, products);
  if (survey.rows + survey.badRows > 0) return survey;
  throw new InputError(`${source.label} has no rows${rows.delimiter === undefined ? '' : ' below its header'}.`);
}

/** The file's records, and what they hold. Where several rows make up a product, a record is a product. */
async function readRecords(
  source: Source,
  expected: FileSchema | undefined,
  rules: number,
  run: IndexRun,
): Promise<{ rows: RowReader; survey: Survey; productKey?: string }> {
  const { options, notify } = run;
  const fields = expected ? namesOf(expected) : [];
  const rows = await openRows(source, options, { fields, rules }, notify);
  const id = expected?.id ?? options.id;
  const products =
    rules > 1 && id !== false && !options.keepLast ? ProductRows.among(rows.columns, fields, id) : undefined;
  const survey = await surveyOf(source, rows, run, products);
  if (!products?.isFound) return { rows, survey };
  if (products.continuing > 0) {
    notify(`Rows with the same "${products.key}" were joined into one product each. --no-id keeps them apart.`);
  }
  const joined = products.joined(rows);
  return { rows: joined, survey: await surveyOf(source, joined, run), productKey: products.key };
}

/** Reads the file, and settles the index's name, its schema and how rows become entities. */
export async function makePlan(
  source: Source,
  given: Partial<SchemaDefinition> | undefined,
  run: IndexRun,
): Promise<Plan> {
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

  const stated = given && { ...given, name, id: given.id ?? 'id', fields: given.fields! };
  const expected = stated ?? (options.overwrite && existing?.history.inferred ? undefined : existing?.schema);
  const rules = (expected && existing?.history.rules) ?? READING_RULES;
  const { rows, survey, productKey } = await readRecords(source, expected, rules, run);
  const choice: SchemaChoice = stated
    ? { schema: stated, origin: 'file' }
    : chooseSchema({ label, name, survey, existing }, { id: productKey, ...options }, notify);
  const { schema } = choice;
  defineSchema(schema as never);

  const idType = (Object.hasOwn(schema.fields, schema.id) ? schema.fields[schema.id].type : undefined) ?? kept?.idType;
  const separators = new Map(choice.origin === 'inferred' || stated ? [] : existing?.history.separators);
  const entities = new EntityReader({ label, schema, survey, idType, separators, rules }, options, notify);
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
  return { ...choice, load, existing: kept, isNew, rules };
}
