import { InvalidArgumentError } from 'xapling/core';
import { sql, type SqlDriver, type Statement } from 'xapling/core/internal';
import {
  digest,
  EVERYTHING,
  QUEUE_NAME,
  quoted,
  type InstalledTrigger,
  type WantedTrigger,
  type Watch,
} from './sync-dialect.js';

const EVENTS = { row: 'after insert or update or delete', statement: 'after truncate' };
/** The function spells values the same way, whatever the settings of the session that writes. */
const SETTINGS = `set search_path = pg_catalog, pg_temp set datestyle = 'ISO, YMD' set intervalstyle = postgres
  set extra_float_digits = 3`;

/** The schema that the queue is in, or would be created in. */
function homeOf({ schema }: SqlDriver): Statement {
  if (schema !== undefined) return sql`${schema}::text`;
  return sql`coalesce((select n.nspname from pg_class c join pg_namespace n on n.oid = c.relnamespace
    where c.oid = to_regclass(${QUEUE_NAME}::text)), current_schema())::text`;
}

function literal(text: string): string {
  return `E'${text.replace(/['\\]/g, '$&$&')}'`;
}

/**
 * Nothing here may fail the application's write. The blocks that catch errors write nothing, so they use up no
 * transaction id. The lock keeps the queue from being dropped between the test and the insert. A session that has run
 * the function cannot read a column whose type has changed since, except by `execute`.
 */
function functionBody(queue: string, lane: string, { source, column }: Watch): string {
  const insert = `insert into ${queue} (lane, source, value)`;
  const everything = `${insert} values ('${lane}', '${EVERYTHING}', null)`;
  const [before, after, first, second] = ['old', 'new', '($1)', '($2)'].map((row) => `${row}.${quoted(column)}::text`);
  return `declare was text; becomes text; is_known boolean := tg_op <> 'TRUNCATE';
  begin
    begin
      lock table ${queue} in row exclusive mode;
    exception
      when undefined_table or invalid_schema_name then return null;
      when insufficient_privilege then raise warning 'Xapling cannot queue this change: %', sqlerrm; return null;
    end;
    if is_known then
      begin
        was := ${before}; becomes := ${after};
      exception when undefined_column or datatype_mismatch then
        begin
          execute ${literal(`select ${first}, ${second}`)} into was, becomes using old, new;
        exception when undefined_column then is_known := false;
        end;
      end;
    end if;
    if is_known then
      ${insert} select distinct '${lane}', '${source}', v collate "C"
        from (values (was), (becomes)) as changed (v) where v is not null;
    else
      ${everything};
    end if;
    return null;
  end`;
}

interface Member {
  readonly schema: string;
  readonly name: string;
  readonly kind: string;
  readonly owner: string;
  readonly home: string;
}

/** A table, and those that inherit from it. Partitions are left out, since they get their table's row triggers. */
function familyOf(db: SqlDriver, { table }: Watch): Promise<Member[]> {
  return db.query(
    sql`with recursive family (id) as (
        select to_regclass(${quoted(table.schema, table.name)}::text)::oid
        union select i.inhrelid from pg_inherits i join family on i.inhparent = family.id)
      select n.nspname::text as schema, c.relname::text as name, c.relkind::text as kind,
        pg_get_userbyid(c.relowner)::text as owner, ${homeOf(db)} as home
      from family join pg_class c on c.oid = family.id join pg_namespace n on n.oid = c.relnamespace
      where not c.relispartition or c.relkind = 'f' or c.oid = to_regclass(${quoted(table.schema, table.name)}::text)`,
  );
}

/** The function runs with its owner's rights, so that whoever may write the table needs none on the queue. */
export async function triggersFor(db: SqlDriver, lane: string, watch: Watch): Promise<WantedTrigger[]> {
  return (await familyOf(db, watch)).flatMap(({ schema, name: table, kind, owner, home }) => {
    if (kind === 'f') {
      throw new InvalidArgumentError(
        `Some rows of "${watch.table.name}" are in the foreign table "${table}", whose changes no trigger here can see. Sync a local table.`,
      );
    }
    const [on, body] = [quoted(schema, table), functionBody(quoted(home, QUEUE_NAME), lane, watch)];
    return Object.entries(EVENTS).map(([level, event]) => {
      const name = `${lane}_${digest([on, event, body])}`;
      const routine = `${quoted(home, name)}()`;
      const statements = [
        `create or replace function ${routine} returns trigger language plpgsql security definer ${SETTINGS} as ${literal(body)}`,
        `revoke all on function ${routine} from public`,
        // A new partition copies the trigger, with the rights of the table's owner.
        ...(kind === 'p' ? [`grant execute on function ${routine} to ${quoted(owner)}`] : []),
        `create trigger ${quoted(name)} ${event} on ${on} for each ${level} execute function ${routine}`,
      ];
      return { name, table: on, event, source: watch.source, create: statements.map(sql.raw) };
    });
  });
}

/** A function outlives a table that is dropped, and is then listed without one. */
export async function listTriggers(db: SqlDriver): Promise<InstalledTrigger[]> {
  const rows = await db.query<Record<'home' | 'name' | 'definition' | 'schema' | 'table' | 'level' | 'state', string>>(
    sql`select home.nspname::text as home, p.proname::text as name, p.prosrc as definition,
        n.nspname::text as schema, c.relname::text as "table",
        case when t.tgtype & 1 = 1 then 'row' else 'statement' end as level,
        case when t.tgenabled is null or t.tgenabled not in ('O', 'A') then 'off'
          when strpos(p.prosrc, 'declare') <> 1 then 'outdated'
          when c.relkind = 'p' and not has_function_privilege(c.relowner, p.oid, 'execute') then 'off' else 'on' end as state
      from pg_proc p join pg_namespace home on home.oid = p.pronamespace
      left join pg_trigger t on t.tgfoid = p.oid and t.tgparentid = 0
      left join pg_class c on c.oid = t.tgrelid left join pg_namespace n on n.oid = c.relnamespace
      where home.nspname::text = ${homeOf(db)} and p.proname like 'xapling\\_sync\\_%'`,
  );
  return rows.map(({ home, name, definition, schema, table, level, state }) => ({
    name,
    table: state === 'off' ? '' : quoted(schema, table),
    event: EVENTS[level as keyof typeof EVENTS],
    definition,
    isOutdated: state === 'outdated',
    drop: sql`drop function if exists ${sql.id(home, name)}() cascade`,
  }));
}
