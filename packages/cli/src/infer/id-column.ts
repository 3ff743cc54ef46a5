import type { FieldDefinition, FieldType } from 'xapling';
import { isNamedAs } from '../values/name-hints.js';
import type { ColumnProfile } from './column-profile.js';
import { isTypedNumber } from './column-type.js';

/** Names that are the id whatever they hold, so that a gap or a repeat is reported and not hidden. */
const SURE_NAMES = [/^(?:id|_id|_id\.\$oid)$/i, /^objectid$/i];

/** The column of the ids, among those that hold one value in a row. */
export function findIdColumn(columns: readonly ColumnProfile[], rows: number): ColumnProfile | undefined {
  const [named] = SURE_NAMES.flatMap((name) => columns.filter(({ path }) => name.test(path)));
  const isKey = ({ values }: ColumnProfile): boolean => values.count === rows && values.variety === 1;
  // Anywhere but first, a name such as `author_id` points to another table.
  const mayBeId = ({ path }: ColumnProfile, i: number): boolean =>
    !path.includes('.') && (isNamedAs('ownId', path) || (isNamedAs('id', path) && (i === 0 || !/.id$/i.test(path))));
  return named ?? columns.find((column, i) => mayBeId(column, i) && isKey(column));
}

/** The field of the ids. Those that people would type, such as a name or an article number, are searched by default. */
export function idField(column: ColumnProfile, stated: FieldType | undefined, weight: number): FieldDefinition {
  const { values, isSmallInteger, jsonNumbers, path } = column;
  const isNumber = jsonNumbers === values.count || (isSmallInteger && /id$/i.test(path));
  if (stated === 'number' || (isNumber && !stated)) {
    return { type: 'number', ...(isTypedNumber(column) && { INDEX_FREETEXT: true, INDEX_EXACT: true }) };
  }
  if (values.share(/^(?=.*[a-f])[\da-f-]{16,}$|:\/\//i) >= 0.5) return { type: 'string' };
  if (values.share(/\p{L}{2}/u) > 0.5) return { type: 'string', INDEX_FREETEXT: { weight } };
  const isCode = values.meanLength >= 4 && values.share(/^[\p{L}\p{N} ./#_-]+$/u) > 0.8;
  return { type: 'string', ...(isCode && { INDEX_FREETEXT: true }) };
}
