import { sql, type Kysely } from 'kysely';

/** The columns by which a click finds its search. */
interface Key {
  log: string;
  scope: string;
  query_id: string;
}

/** PostgreSQL's driver gives a `bigint` as text. */
type Milliseconds = number | string;

export interface Tables {
  /** One row for each page. `ids` is a JSON array. */
  xapling_searches: Key & { first_rank: number; query_text: string; ids: string; logged_at: Milliseconds };
  /** One row for each click. `id` is a JSON string, since PostgreSQL's text cannot hold every string. */
  xapling_clicks: Key & { id: string; logged_at: Milliseconds };
}

/** In PostgreSQL, all but one of the servers that create a table at the same moment fail, and then find it there. */
const ATTEMPTS = 5;

const STATEMENTS = [
  sql`create table if not exists xapling_searches (
    log text not null, scope text not null, query_id text not null, first_rank integer not null,
    query_text text not null, ids text not null, logged_at bigint not null,
    primary key (log, scope, query_id, first_rank))`,
  sql`create table if not exists xapling_clicks (
    log text not null, scope text not null, query_id text not null, id text not null, logged_at bigint not null)`,
  sql`create index if not exists xapling_clicks_search on xapling_clicks (log, scope, query_id)`,
];

/** Creates the tables unless they are there, so that a role without the right to create can still log. */
export async function createTables(db: Kysely<Tables>): Promise<void> {
  const probe = sql`select 1 from xapling_searches, xapling_clicks where 1 = 0`;
  if (await probe.execute(db).then(Boolean, () => false)) return;
  for (let attempt = 1; ; attempt++) {
    try {
      for (const statement of STATEMENTS) await statement.execute(db);
      return;
    } catch (error) {
      if (attempt === ATTEMPTS) throw error;
    }
  }
}
