import { sql, textOf, type SqlDriver, type SqlText } from 'xapling/core/internal';
import type { TableName, Watch } from './sync-dialect.js';

// MySQL fires no trigger for the rows that a foreign key deletes or changes. So each table from which a cascade can
// reach a watched table gets a trigger that looks up those rows beforehand.

/** How often a path may follow one foreign key, as it does in a tree. A deeper cascade starts a backfill. */
const MOST_REPEATS = 4;
/** Past this many paths from one table, further ones start a backfill too. */
const MOST_PATHS = 64;

/** A foreign key that changes the rows of `child` when a row of `parent` is deleted or updated. */
export interface Cascade {
  readonly child: string;
  readonly parent: string;
  readonly parentTable: TableName;
  readonly pairs: readonly { readonly child: string; readonly parent: string }[];
  readonly onDelete: string;
  readonly onUpdate: string;
}

/** Rows that a change to one row reaches. `value` is SQL over `from`, or `undefined` if they are too many to follow. */
export interface Reach {
  readonly value: string | undefined;
  readonly from: string;
}

/** A name in backticks, with those of its qualifiers that are given. */
export function ticked(...parts: (string | undefined)[]): string {
  return parts.flatMap((part) => (part === undefined ? [] : `\`${part.replaceAll('`', '``')}\``)).join('.');
}

const acts = (rule: string): boolean => rule === 'CASCADE' || rule === 'SET NULL';

async function cascadesInto(db: SqlDriver, { schema, name }: TableName): Promise<Cascade[]> {
  type Row = Record<'id' | 'own' | 'db' | 'parent' | 'other' | 'deleting' | 'updating', SqlText>;
  const rows = await db.query<Row>(
    sql`select k.constraint_name as id, k.column_name as own, k.referenced_table_schema as db,
        k.referenced_table_name as parent, k.referenced_column_name as other, r.delete_rule as deleting, r.update_rule as updating
      from information_schema.key_column_usage k join information_schema.referential_constraints r
        on r.constraint_name = k.constraint_name and r.constraint_schema = ${schema} and r.table_name = ${name}
      where k.table_schema = ${schema} and k.table_name = ${name} and k.referenced_table_name is not null
      order by k.constraint_name, k.ordinal_position`,
  );
  const keys = new Map<string, Cascade>();
  for (const { id, own, db: home, parent, other, deleting, updating } of rows) {
    const parentTable = { schema: textOf(home), name: textOf(parent) };
    keys.set(textOf(id), {
      child: ticked(schema, name),
      parent: ticked(parentTable.schema, parentTable.name),
      parentTable,
      pairs: [...(keys.get(textOf(id))?.pairs ?? []), { child: textOf(own), parent: textOf(other) }],
      onDelete: textOf(deleting),
      onUpdate: textOf(updating),
    });
  }
  return [...keys.values()].filter(({ onDelete, onUpdate }) => acts(onDelete) || acts(onUpdate));
}

/** Every cascade on a path that ends in a table. */
export async function cascadesTo(db: SqlDriver, table: TableName): Promise<Cascade[]> {
  const all: Cascade[] = [];
  const tables = new Map([[ticked(table.schema, table.name), table]]);
  for (const each of tables.values()) {
    for (const cascade of await cascadesInto(db, each)) {
      all.push(cascade);
      if (!tables.has(cascade.parent)) tables.set(cascade.parent, cascade.parentTable);
    }
  }
  return all;
}

/** The rows that a path has come to. `changes` gives the new value of each changed column, unless they are deleted. */
interface Step {
  readonly table: string;
  readonly path: readonly Cascade[];
  readonly conditions: readonly string[];
  readonly changes: ReadonlyMap<string, string> | undefined;
}

function follow({ path, conditions, changes }: Step, cascade: Cascade, event: 'delete' | 'update'): Step | undefined {
  const isFirst = path.length === 0;
  const isDeleted = isFirst ? event === 'delete' : !changes;
  const rule = isDeleted ? cascade.onDelete : cascade.onUpdate;
  const newValue = (column: string): string | undefined => (isFirst ? `new.${ticked(column)}` : changes?.get(column));
  const changed = cascade.pairs.filter(({ parent }) => isDeleted || newValue(parent) !== undefined);
  if (!acts(rule) || changed.length === 0) return undefined;
  const [above, below] = [isFirst ? 'old' : `t${path.length - 1}`, `t${path.length}`];
  const joins = cascade.pairs.map(({ child, parent }) => `${below}.${ticked(child)} = ${above}.${ticked(parent)}`);
  if (isFirst && !isDeleted) {
    const same = changed.map(
      ({ parent }) => `cast(old.${ticked(parent)} as binary) <=> cast(${newValue(parent)} as binary)`,
    );
    joins.push(`not (${same.join(' and ')})`);
  }
  const values =
    rule === 'SET NULL'
      ? cascade.pairs.map(({ child }) => [child, 'null'] as const)
      : changed.map(({ child, parent }) => [child, newValue(parent) as string] as const);
  return {
    table: cascade.child,
    path: [...path, cascade],
    conditions: [...conditions, ...joins],
    changes: isDeleted && rule === 'CASCADE' ? undefined : new Map(values),
  };
}

/** The old and new values of a watched column that deleting or updating a row of `table` changes by cascades. */
export function reachOf(
  cascades: readonly Cascade[],
  table: string,
  event: 'delete' | 'update',
  watch: Watch,
): Reach[] {
  const reached: Reach[] = [];
  const steps: Step[] = [{ table, path: [], conditions: [], changes: undefined }];
  for (const step of steps) {
    for (const cascade of cascades.filter(({ parent }) => parent === step.table)) {
      const next = follow(step, cascade, event);
      if (!next) continue;
      const tables = next.path.map(({ child }, i) => `${child} as t${i}`);
      const from = `${tables.join(', ')} where ${next.conditions.join(' and ')}`;
      if (steps.length > MOST_PATHS || next.path.filter((each) => each === cascade).length > MOST_REPEATS) {
        reached.push({ value: undefined, from });
        continue;
      }
      steps.push(next);
      if (next.table !== ticked(watch.table.schema, watch.table.name)) continue;
      reached.push({ value: `t${step.path.length}.${ticked(watch.column)}`, from });
      const newValue = next.changes?.get(watch.column);
      if (newValue !== undefined && newValue !== 'null') reached.push({ value: newValue, from });
    }
  }
  return reached;
}
