import type { SchemaDefinition } from 'xapling';
import { AmbiguousInputError, UsageError } from '../errors.js';
import { inferFields, inferSchema, type InferOptions } from '../infer/infer-schema.js';
import type { Survey } from '../infer/survey.js';
import { matchName } from '../values/column-names.js';
import type { Notify } from '../input/rows.js';
import type { ExistingIndex } from './existing-index.js';

/** A schema that names its id. */
export type FileSchema = SchemaDefinition & { readonly id: string };

/** The flags that say what becomes of the documents that are already there. */
export interface RerunOptions {
  readonly overwrite?: boolean;
  readonly append?: boolean;
}

/** The schema of a run, and where it came from. */
export interface SchemaChoice {
  readonly schema: FileSchema;
  readonly origin: 'file' | 'index' | 'inferred' | 'extended';
}

/** The id and the fields. */
export function namesOf({ id, fields }: Pick<FileSchema, 'id' | 'fields'>): string[] {
  return [...new Set([id, ...Object.keys(fields)])];
}

/** The columns with values that no field of a schema takes. */
export function unknownColumns(survey: Survey, schema: FileSchema): string[] {
  const names = namesOf(schema);
  const isKnown = (path: string): boolean =>
    matchName(path, names) !== undefined || (path.includes('.') && isKnown(path.slice(0, path.lastIndexOf('.'))));
  const isOuter = (path: string): boolean => names.some((name) => name.startsWith(`${path}.`));
  return [...survey.columns.values()]
    .filter(({ path, values, isIrregular }) => (values.count > 0 || isIrregular) && !isKnown(path) && !isOuter(path))
    .map(({ path }) => path);
}

/** The first flag that asks for something other than what a schema says. */
function contraryFlag(schema: FileSchema, { id, type, language, timeZone }: InferOptions): string | undefined {
  const names = namesOf(schema);
  const fields = Object.values(schema.fields);
  if (typeof id === 'string' && matchName(id, names) !== schema.id) return '--id';
  for (const [column, wanted] of type ?? []) {
    const name = matchName(column, Object.keys(schema.fields));
    if (name !== undefined && schema.fields[name].type?.replace('[]', '') !== wanted.replace('[]', '')) return '--type';
  }
  const languages = fields.map(({ INDEX_FREETEXT: text }) => typeof text === 'object' && text.language);
  if (language !== undefined && !languages.includes(language)) return '--language';
  const hasOtherZone = fields.some((field) => field.type?.startsWith('date') && field.timeZone !== timeZone);
  return timeZone !== undefined && hasOtherZone ? '--time-zone' : undefined;
}

/** Without a schema file: the index's own schema where the file belongs to it, and otherwise an inferred one. */
export function chooseSchema(
  {
    label,
    name,
    survey,
    existing,
  }: { label: string; name: string; survey: Survey; existing: ExistingIndex | undefined },
  options: InferOptions & RerunOptions,
  notify: Notify,
): SchemaChoice {
  const infer = (): SchemaChoice => ({ schema: inferSchema(name, survey, options, notify), origin: 'inferred' });
  if (!existing) return infer();
  const { schema, history, documents } = existing;
  const unknown = unknownColumns(survey, schema);
  const paths = [...survey.columns.keys()];
  const shared = namesOf(schema).filter((field) => field !== schema.id && matchName(field, paths) !== undefined);
  const isForeign = unknown.length > shared.length && shared.length * 2 < namesOf(schema).length - 1;
  const flag = contraryFlag(schema, options);
  if ((options.overwrite || documents === 0) && (history.inferred || isForeign || flag)) return infer();
  if (flag)
    throw new UsageError(`${flag} differs from the schema of index "${name}". Add --overwrite to build it anew.`);
  if (isForeign && !options.append) {
    throw new AmbiguousInputError(
      `${label} has other columns (${unknown.slice(0, 8).join(', ')}) than index "${name}" in that database. Pass ` +
        '--name to make a second index, --overwrite to replace this one, or --append to add the rows to it.',
    );
  }
  if (!history.inferred || unknown.length === 0) return { schema, origin: 'index' };
  const added = inferFields(survey, (path) => unknown.includes(path), options, notify);
  return { schema: { ...schema, fields: { ...schema.fields, ...Object.fromEntries(added) } }, origin: 'extended' };
}
