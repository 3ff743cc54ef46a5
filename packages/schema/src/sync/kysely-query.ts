import { InvalidArgumentError } from 'xapling/core';
import { sql, type SqlDriver, type Statement } from 'xapling/core/internal';
import type { AnyEntity } from '../model/types.js';
import type { TableName } from './dialects/sync-dialect.js';

// All that table sync uses of Kysely. It goes by the shapes of its builders and nodes, which are the same from 0.27 to
// 0.29, so the application's copy is the only one that is loaded.

interface Node {
  readonly kind: string;
}

interface SelectNode extends Node {
  readonly from: {
    readonly froms: readonly (Node & { table: { schema?: { name: string }; identifier: { name: string } } })[];
  };
  readonly selections?: readonly { readonly selection: Node & { column?: { column: { name: string } } } }[];
  readonly where?: { readonly where: Node };
  readonly limit?: Node;
  readonly offset?: Node;
  readonly fetch?: Node;
  readonly setOperations?: readonly Node[];
}

/** A Kysely `select`. */
export interface KyselySelect {
  readonly isSelectQueryBuilder: true;
  select(column: unknown): KyselySelect;
  selectAll(): KyselySelect;
  toOperationNode(): SelectNode;
  withPlugin(plugin: {
    transformQuery(args: { node: SelectNode }): unknown;
    transformResult(args: { result: unknown }): Promise<unknown>;
  }): KyselySelect;
  compile(): { readonly sql: string; readonly parameters: readonly unknown[] };
  execute(): Promise<AnyEntity[]>;
}

/** The application's Kysely instance, with its plugins. */
export interface KyselyTables {
  selectFrom(table: string): KyselySelect;
  readonly dynamic: { ref(column: string): unknown };
}

/** What the application's plugins, such as `CamelCasePlugin`, make of a table and a column. */
export function physicalNames(db: KyselyTables, table: string, column: string): { table: TableName; column: string } {
  const { from, selections = [] } = db.selectFrom(table).select(db.dynamic.ref(column)).toOperationNode();
  const [source] = from.froms;
  if (source.kind !== 'TableNode') throw new InvalidArgumentError(`Name the table "${table}" without an alias.`);
  return {
    table: { schema: source.table.schema?.name, name: source.table.identifier.name },
    column: selections[0].selection.column?.column.name ?? column,
  };
}

/** Throws unless `query` is a `select` that can be run for a few keys at a time. */
export function checkSelect(query: unknown): asserts query is KyselySelect {
  const select = query as Partial<KyselySelect> | null;
  if (typeof select?.toOperationNode !== 'function' || !select.isSelectQueryBuilder) {
    throw new InvalidArgumentError(
      "query is the text of a select, or a Kysely select that has not been run, such as db.selectFrom('book').selectAll().",
    );
  }
  const { limit, offset, fetch, setOperations } = select.toOperationNode();
  if (limit || offset || fetch || setOperations?.length) {
    throw new InvalidArgumentError('query is run for a few keys at a time, so it can have no limit, offset or union.');
  }
}

function rawNode(sqlFragments: readonly string[], parameters: readonly Node[]): Node {
  return { kind: 'RawNode', sqlFragments, parameters } as Node;
}

/** No name can hold a NUL, so it marks the places of the values. */
function toNode({ dialect }: SqlDriver, statement: Statement): Node {
  const bind = (value: unknown, values: unknown[]): string => {
    const text = dialect.bind(value, values);
    return values.length === 0 ? text : '\0';
  };
  const { text, parameters } = statement.compile({ quote: dialect.quote, bind });
  const values = parameters.map((value) => ({ kind: 'ValueNode', value }));
  return rawNode(text.split('\0'), values);
}

/**
 * A query with one more column and one more condition, which no plugin renames. The query's own condition goes in
 * brackets, since raw SQL in it may have an `or`.
 */
export function narrowed(db: SqlDriver, query: KyselySelect, column: Statement, condition: Statement): KyselySelect {
  return query.withPlugin({
    transformQuery: ({ node }) => {
      const ours = toNode(db, condition);
      const where = node.where ? rawNode(['(', ') and ', ''], [node.where.where, ours]) : ours;
      return {
        ...node,
        selections: [...(node.selections ?? []), { kind: 'SelectionNode', selection: toNode(db, column) }],
        where: { kind: 'WhereNode', where },
      };
    },
    transformResult: ({ result }) => Promise.resolve(result),
  });
}

/** A query as a part of a statement that has no parameters of its own. */
export function statementOf(query: KyselySelect): Statement {
  const { sql: text, parameters } = query.compile();
  return sql.compiled(text, parameters);
}
