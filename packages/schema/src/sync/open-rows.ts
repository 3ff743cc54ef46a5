import { InvalidArgumentError } from 'xapling/core';
import { nameList } from 'xapling/core/internal';
import type { CompiledSchema } from '../model/compiled-schema.js';
import type { ShapeNode } from '../model/shape.js';
import type { Application } from './application.js';
import { resolveBinding, type Binding, type BindingNames } from './binding.js';
import { physicalNames } from './kysely-query.js';
import { openRowReader } from './row-reader.js';
import { RowSource } from './row-source.js';
import { columnOf } from './sql-values.js';
import { checkVisible } from './table-guard.js';
import type { TableSyncOptions } from './types.js';

/** The tables and rows that a sync's options describe. */
export interface OpenedRows {
  readonly names: BindingNames;
  readonly binding: Binding;
  readonly rows: RowSource;
  /** The column of each property, where an ORM has said. */
  readonly properties: Readonly<Record<string, string>> | undefined;
  /** Says which fields will stay empty, if any will. */
  readonly unfilled: Error | undefined;
}

/** The fields that no column gives. Those that the model works out, or that hold no plain value, need none. */
function unfilledFields({ kysely }: Application, shape: ShapeNode, columns: readonly string[]): string[] {
  const isFilled = (node: ShapeNode): boolean =>
    node.isId ||
    columnOf(shape, node, columns) !== undefined ||
    (shape.prototype !== undefined && node.key in shape.prototype) ||
    (kysely !== undefined && !node.key.includes('.') && columns.includes(physicalNames(kysely, 't', node.key).column));
  const empty = shape.children.filter((node) => !isFilled(node)).map(({ key }) => key);
  return shape.children.flatMap(({ key, field }) => {
    const isEmpty = empty.includes(key) && (!key.includes('.') || empty.includes(key.split('.')[0]));
    return isEmpty && field && (field.isScalar || field.holdsJson) ? key : [];
  });
}

/** Checks the options against the database, with what an ORM knows of the table. */
export async function openRows(
  application: Application,
  schema: CompiledSchema,
  options: TableSyncOptions,
): Promise<OpenedRows> {
  const { db, mapper } = application;
  const { table, key = schema.definition.id, related = [], include = [], query, map } = options;
  const paths = [...schema.fields.keys(), ...nameList('include', include)];
  const mapped = await mapper?.mapTable({ table, key, paths });
  const names: BindingNames = {
    table: mapped?.table ?? table,
    key: mapped?.key ?? key,
    related: mapped?.related && !query && Array.isArray(related) ? [...mapped.related, ...related] : related,
  };
  const binding = await resolveBinding(application, names);
  await checkVisible(db, binding);
  const load = query ? undefined : mapped?.load?.bind(mapped);
  const reader = load ? { key, load } : await openRowReader(application, binding.root, { table: names.table, query });
  const rows = new RowSource(db, binding, schema, reader);
  const columns = await rows.inspect();
  const known = columns && [...columns, ...Object.keys(mapped?.properties ?? {})];
  const empty = known && !map ? unfilledFields(application, schema.shape, known) : [];
  const unfilled =
    empty.length === 0
      ? undefined
      : new InvalidArgumentError(
          `The sync of "${names.table}" has no column for ${empty.map((name) => `"${name}"`).join(', ')}, which will stay empty. Its columns are ${columns?.join(', ')}. Select one under the field's name in query, or give the value in map.`,
        );
  return { names, binding, rows, properties: mapped?.properties, unfilled };
}
