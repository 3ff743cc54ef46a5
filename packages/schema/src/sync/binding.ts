import { InvalidArgumentError } from 'xapling/core';
import { describeValue } from 'xapling/core/internal';
import type { Application } from './application.js';
import { dialectOf } from './dialects/index.js';
import {
  digest,
  EVERYTHING,
  kindOf,
  type Relation,
  type Table,
  type TableName,
  type Watch,
} from './dialects/sync-dialect.js';
import { physicalNames } from './kysely-query.js';
import { matchName } from './loose-name.js';

/** The tables that a model's documents are made from, as the database names them. */
export interface Binding {
  readonly root: Watch;
  /** Each comes before its parent. */
  readonly relations: readonly Relation[];
}

/** The tables of a binding as the options name them. */
export interface BindingNames {
  readonly table: string;
  readonly key: string;
  readonly related: readonly unknown[];
}

type Column = Pick<Watch, 'table' | 'column'>;

/** What a binding's entries in the queue may be from. */
export function sourcesOf({ root, relations }: Binding): string[] {
  return [EVERYTHING, ...[root, ...relations].map(({ source }) => source)];
}

/** Each table of a binding, once. */
export function tablesOf({ root, relations }: Binding): Table[] {
  return [...new Map([root, ...relations].map(({ table }) => [`${table.schema}.${table.name}`, table])).values()];
}

function plainNames(table: string, column: string): { table: TableName; column: string } {
  const [, schema, name] = /^(?:([^.]+)\.)?(.*)$/s.exec(table) as (string | undefined)[];
  return { table: { schema, name: name ?? table }, column };
}

async function findColumn({ db, kysely }: Application, table: string, column: string): Promise<Column> {
  const names = kysely ? physicalNames(kysely, table, column) : plainNames(table, column);
  const found = await dialectOf(db).describe(db, names.table);
  if (!found) {
    throw new InvalidArgumentError(
      `The database has no table "${names.table.name}". Create it first. For a view, name the tables that it reads.`,
    );
  }
  const columns = [...found.columns.keys()];
  const match = matchName(names.column, columns);
  if (match !== undefined) return { table: found, column: match };
  throw new InvalidArgumentError(
    `Table "${found.name}" has no column "${names.column}". Name one of these in key or related: ${columns.join(', ')}.`,
  );
}

function findSide(application: Application, side: unknown): Promise<Column> {
  const parts = typeof side === 'string' ? /^(.+)\.([^.]+)$/s.exec(side) : null;
  if (parts) return findColumn(application, parts[1], parts[2]);
  throw new InvalidArgumentError(
    `Each of related is a pair like ['author.id', 'book.author_id'], not ${describeValue(side)}.`,
  );
}

function checkJoin(sides: readonly Column[]): void {
  const json = sides.filter((side) => kindOf(side) === 'json');
  if (json.length !== 1) return;
  throw new InvalidArgumentError(
    `"${json[0].table.name}.${json[0].column}" holds JSON, and a join to a value inside it cannot be followed. Join through a generated column or a table.`,
  );
}

/** Looks the tables up, and arranges them as a tree. A table that is joined twice is in it twice. */
export async function resolveBinding(application: Application, names: BindingNames): Promise<Binding> {
  const { table, key, related } = names;
  if (typeof table !== 'string' || table === '' || typeof key !== 'string' || !Array.isArray(related)) {
    throw new InvalidArgumentError(
      "Table sync needs { table: 'name' }. Its key is a name too, and related is an array.",
    );
  }
  const main = await findColumn(application, table, key);
  if (kindOf(main) === 'binary') {
    throw new InvalidArgumentError(`"${table}.${key}" holds bytes, but an id is text or a number. Choose another key.`);
  }
  const root: Watch = { ...main, source: digest([main.table.schema, main.table.name, main.column]) };
  const relations = new Map<string, Relation>();
  const watchesOf = ({ schema, name }: Table): Watch[] =>
    [root, ...relations.values()].filter((watch) => watch.table.name === name && watch.table.schema === schema);
  for (const pair of related) {
    const [left, right] = (Array.isArray(pair) ? pair : [pair]) as unknown[];
    let [own, other] = [await findSide(application, left), await findSide(application, right)];
    checkJoin([own, other]);
    if (watchesOf(other.table).length === 0) [own, other] = [other, own];
    const parents = watchesOf(other.table);
    if (parents.length === 0) {
      throw new InvalidArgumentError(
        `Neither ${String(left)} nor ${String(right)} is in "${table}" or an earlier related table. List the join that leads to them first.`,
      );
    }
    for (const parent of parents) {
      const source = digest([parent.source, other.column, own.table.schema, own.table.name, own.column]);
      relations.set(source, { ...own, source, parent, parentColumn: other.column });
    }
  }
  return { root, relations: [...relations.values()].reverse() };
}
