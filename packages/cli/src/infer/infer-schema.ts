import type { FieldDefinition, FieldType, SchemaDefinition } from 'xapling';
import { UsageError } from '../errors.js';
import { matchName } from '../values/column-names.js';
import type { Notify } from '../input/rows.js';
import { quoted } from '../values/printable.js';
import type { ColumnProfile } from './column-profile.js';
import { columnType, isTypedNumber, listSeparator } from './column-type.js';
import { findIdColumn, idField } from './id-column.js';
import { guessLanguage } from './language.js';
import { isNamedAs } from '../values/name-hints.js';
import { holdCoordinates, placeColumns, scopedPaths, structuredField } from './structures.js';
import type { Survey } from './survey.js';
import type { ValueTally } from './value-tally.js';

/** The flags that overrule what would be inferred. */
export interface InferOptions {
  /** The column of the id, or `false` to number the rows. */
  readonly id?: string | false;
  readonly type?: readonly (readonly [column: string, type: FieldType])[];
  readonly language?: string;
  readonly timeZone?: string;
}

type Role = 'title' | 'prose' | 'html' | 'facet' | 'link' | 'code' | 'words';

const TITLE_WEIGHT = 3;
/** Fewer rows than this cannot show whether a column's values repeat, so short ones are made facets in case they do. */
const FEW_ROWS = 10;
/** A tag that text is marked up with. Other words in angle brackets may be meant as they stand. */
const HTML_TAG = /<\/?(?:p|br|div|span|ul|ol|li|a|b|i|em|strong|h[1-6]|table|img|meta)(?:\s[^<>]*(?:>|$)|\/?>)/i;

/** The columns that become fields. An object that cannot be taken apart is one of them, and its parts are not. */
function leaves({ columns }: Survey): ColumnProfile[] {
  const all = [...columns.values()];
  const isWhole = (column: ColumnProfile): boolean =>
    column.isIrregular || column.values.count > 0 || structuredField(column) !== undefined;
  const whole = all.filter(isWhole);
  return whole.filter((column) => !whole.some((outer) => isWithin(column, outer)));
}

function isWithin(inner: ColumnProfile, outer: ColumnProfile): boolean {
  return inner.path.startsWith(`${outer.path}.`);
}

function columnNamed(flag: string, name: string, { columns }: Survey): ColumnProfile {
  const path = matchName(name, [...columns.keys()]);
  if (path !== undefined) return columns.get(path)!;
  throw new UsageError(`${flag}: the file has no column ${quoted(name)}. It has: ${[...columns.keys()].join(', ')}.`);
}

function idColumn(survey: Survey, { id }: InferOptions): ColumnProfile | undefined {
  if (id !== undefined) return id === false ? undefined : columnNamed('--id', id, survey);
  const single = leaves(survey).filter(({ isList, isIrregular, keys }) => !isList && !isIrregular && keys.size === 0);
  return findIdColumn(single, survey.rows);
}

function roleOf({ path, isList }: Pick<ColumnProfile, 'path' | 'isList'>, values: ValueTally): Role {
  if (values.share(/^(?:https?:\/\/|www\.|data:|\/)\S*$|^[\da-f-]{32,}$/i) > 0.8) return 'link';
  if (isNamedAs('title', path) && !path.includes('.') && !isList) return 'title';
  if (values.share(HTML_TAG) > (isNamedAs('prose', path) ? 0.02 : 0.2)) return 'html';
  if (isNamedAs('prose', path) || values.meanLength > 60 || values.share(/(?:\S+\s+){7}/) > 0.5) return 'prose';
  const repeats = values.variety <= (values.count < 100 ? 0.8 : 0.5) && !values.isFull;
  if (repeats || isList || isNamedAs('facet', path) || isNamedAs('list', path)) return 'facet';
  return values.share(/\s/) < 0.1 ? 'code' : 'words';
}

function textActions(role: Role, values: ValueTally, language: string | undefined): FieldDefinition {
  switch (role) {
    case 'title':
      return { INDEX_FREETEXT: { weight: TITLE_WEIGHT, ...(language && { language }) }, SORTABLE: true };
    case 'prose':
    case 'words':
      return { INDEX_FREETEXT: language ? { language } : true };
    case 'html':
      return { INDEX_FREETEXT: { html: true, ...(language && { language }) } };
    case 'facet':
      return { INDEX_FREETEXT: true, FACET: values.share(/ > /) > 0.3 ? { separator: ' > ' } : true };
    case 'code':
      return { INDEX_FREETEXT: true, INDEX_EXACT: true };
    case 'link':
      return { INDEX_EXACT: true };
  }
}

/** Facets count values exactly as written, so a slip of the keyboard shows as a value of its own. */
function noteNearRepeats(path: string, values: ValueTally, notify: Notify): void {
  const seen = new Map<string, string>();
  for (const [value, line] of values.lines) {
    const key = value.normalize('NFKC').toLowerCase().replace(/\.$/, '');
    const other = seen.get(key);
    if (other === undefined) seen.set(key, value);
    else {
      const first = `${quoted(other)} on line ${values.lines.get(other)}`;
      return notify(`"${path}" has ${first} and ${quoted(value)} on line ${line}. They count as different values.`);
    }
  }
}

/** A field for each of some columns. */
export function inferFields(
  survey: Survey,
  isWanted: (path: string) => boolean,
  options: InferOptions,
  notify: Notify,
): [string, FieldDefinition][] {
  const stated = new Map(options.type?.map(([name, type]) => [columnNamed('--type', name, survey), type]));
  const wanted = leaves(survey).filter(({ path }) => isWanted(path));
  const places = placeColumns([...survey.columns.keys()]).filter(({ lat, lon }) => {
    const pair = [lat, lon].flatMap((path) => wanted.filter((column) => column.path === path && !stated.has(column)));
    return pair.length === 2 && holdCoordinates(pair[0], pair[1]);
  });
  const columns = wanted.map((column) => {
    const structure = stated.has(column) ? undefined : structuredField(column);
    const isJson =
      structure || column.isIrregular || [...survey.columns.values()].some((inner) => isWithin(inner, column));
    const scalar = stated.get(column)?.replace('[]', '') ?? (isJson ? undefined : columnType(column, notify));
    const separator = scalar === 'string' && stated.get(column) !== 'string' ? listSeparator(column) : undefined;
    const values = separator ? column.splittings.get(separator)!.items : column.values;
    const isList = column.isList || separator !== undefined || stated.get(column)?.endsWith('[]') === true;
    const role = scalar === 'string' ? roleOf({ path: column.path, isList }, values) : undefined;
    return { column, structure, scalar, isList, values, role };
  });
  const heading = columns.find(({ role }) => role === 'title') ?? columns.find(({ role }) => role === 'words');
  if (heading) heading.role = 'title';
  const text = columns.flatMap(({ role, column }) => {
    if (role === 'html') return column.sample.replace(/<[^<>]*>|&#?\w+;/g, ' ');
    return role === 'title' || role === 'prose' ? column.sample : [];
  });
  const language = options.language ?? guessLanguage(text.join(' '));

  const fields = columns.map(({ column, structure, scalar, isList, values, role }): [string, FieldDefinition] => {
    const { path } = column;
    if (scalar === undefined) return [path, structure ?? { STORE_CONTENT: true }];
    if (places.some(({ lat, lon }) => path === lat || path === lon)) return [path, { type: 'number', SORTABLE: true }];
    const type = (isList ? `${scalar}[]` : scalar) as FieldType;
    if (role === 'facet') noteNearRepeats(path, values, notify);
    const groups = !isList && (role === 'facet' || (role === 'code' && values.variety < 0.9));
    const mayRepeat = survey.rows < FEW_ROWS && (role === 'code' || role === 'words');
    if (role)
      return [
        path,
        {
          type,
          ...textActions(role, values, language),
          ...(mayRepeat && { FACET: true }),
          ...(groups && { COLLAPSE: true }),
        },
      ];
    const zone = scalar === 'date' && options.timeZone !== undefined && { timeZone: options.timeZone };
    const words = scalar === 'number' && isTypedNumber(column) && { INDEX_FREETEXT: true };
    return [path, { type, ...zone, ...words, ...(scalar !== 'boolean' && { SORTABLE: true }), FACET: true }];
  });
  return [...fields, ...places.map(({ name }): [string, FieldDefinition] => [name, { GEO: true }])];
}

/** A schema under which every row of the file fits, and the usual searches work. */
export function inferSchema(
  name: string,
  survey: Survey,
  options: InferOptions,
  notify: Notify,
): SchemaDefinition & { readonly id: string } {
  const column = idColumn(survey, options);
  let id = column?.path ?? 'id';
  while (!column && matchName(id, [...survey.columns.keys()]) !== undefined) id = `row_${id}`;
  if (!column && survey.rows > 0) notify('No column is an id, so the rows are numbered. --id names one.');
  const stated = options.type?.find(([other]) => matchName(other, [id]))?.[1];
  const fields = Object.fromEntries<FieldDefinition>([
    [id, column ? idField(column, stated, TITLE_WEIGHT) : { type: 'number' }],
    ...inferFields(survey, (path) => path !== id, options, notify),
  ]);
  const scoped = scopedPaths(survey, fields);
  return { name, id, fields, ...(scoped.length > 0 && { scoped }) };
}
