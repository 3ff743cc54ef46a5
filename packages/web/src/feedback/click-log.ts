import { sql, type Kysely } from 'kysely';
import { InvalidArgumentError, StorageError, type DocumentId, type Query } from 'xapling';
import { filterKey } from '../filter-key.js';
import { shown } from '../request-error.js';
import { csvLines } from './csv.js';
import { mergePages, type Session } from './session.js';
import { createTables, type Tables } from './tables.js';

interface Logged {
  /** The same for every page of one search, and for its clicks. */
  readonly queryId: string;
  /** The server-side filter, such as a tenant's, that the search ran under. */
  readonly filter?: Query | undefined;
  /** The default is now. */
  readonly time?: Date | undefined;
}

/** One page of results, as it was shown. */
export interface LoggedPage extends Logged {
  readonly text: string;
  readonly ids: readonly DocumentId[];
  /** The rank of the first of them: 0 by default. */
  readonly offset?: number | undefined;
}

/** One click on a result. */
export interface LoggedClick extends Logged {
  readonly id: DocumentId;
}

/** Which sessions to read. By default it is all of them, under every filter. */
export interface SessionChoice {
  /** Only those that ran under this filter. */
  readonly filter?: Query | undefined;
  /** Only those that began at this time or later. */
  readonly since?: Date | undefined;
}

type Key = { readonly scope: string; readonly query_id: string };

const SESSIONS_PER_READ = 500;
const MAX_RANK = 2 ** 31 - 1;

function check(isRight: boolean, expected: string, value: unknown): void {
  if (!isRight) throw new InvalidArgumentError(`${expected}, not ${shown(value)}.`);
}

const isId = (id: unknown): boolean => typeof id === 'string' || Number.isFinite(id);
const keyOf = ({ scope, query_id }: Key): string => `${scope} ${query_id}`;

function millisecondsOf(time: Date): number {
  check(time instanceof Date && !Number.isNaN(+time), 'A time is a valid Date', time);
  return +time;
}

function stored<T>(work: Promise<T>): Promise<T> {
  return work.catch((cause: unknown) => {
    throw new StorageError(`The click log: ${cause instanceof Error ? cause.message : String(cause)}`, { cause });
  });
}

/**
 * What searches showed and what was clicked, in two tables of your database. Any number of servers may write to it.
 *
 * @example
 * const clickLog = await ClickLog.open(db);
 * const handler = createHandler(conn, { clickLog });
 */
export class ClickLog {
  readonly #db: Kysely<Tables>;
  readonly #name: string;

  private constructor(db: Kysely<Tables>, name: string) {
    this.#db = db;
    this.#name = name;
  }

  /** Creates the tables if need be. Give each index's log its own `name`. The Kysely instance stays yours to close. */
  static async open(db: { withoutPlugins(): unknown }, options: { readonly name?: string } = {}): Promise<ClickLog> {
    check(typeof db?.withoutPlugins === 'function', 'A click log is opened on a Kysely instance', typeof db);
    // The application's plugins may rename columns or parse values.
    const own = db.withoutPlugins() as Kysely<Tables>;
    await stored(createTables(own));
    return new ClickLog(own, options.name ?? 'default');
  }

  /** Logs a page, unless that page of the search is already there. The text is trimmed. */
  async logSearch(page: LoggedPage): Promise<void> {
    const { text, ids, offset = 0 } = page;
    check(typeof text === 'string', 'The text of a search is a string', text);
    check(Array.isArray(ids) && ids.every(isId), 'ids is an array of strings and numbers', ids);
    check(Number.isInteger(offset) && offset >= 0 && offset <= MAX_RANK, 'offset is a whole number from 0 up', offset);
    const row = { first_rank: offset, query_text: text.replaceAll('\0', ' ').trim(), ids: JSON.stringify(ids) };
    const insert = this.#db.insertInto('xapling_searches').values({ ...this.#common(page), ...row });
    await stored(insert.onConflict((conflict) => conflict.doNothing()).execute());
  }

  /** Logs a click, which may come before its search. It counts only if that search showed the document. */
  async logClick(click: LoggedClick): Promise<void> {
    check(isId(click.id), 'An id is a string or a number', click.id);
    const row = { ...this.#common(click), id: JSON.stringify(String(click.id)) };
    await stored(this.#db.insertInto('xapling_clicks').values(row).execute());
  }

  /** Each search with its pages merged and its clicks counted, in bounded memory and in no order of time. */
  async *sessions({ filter, since }: SessionChoice = {}): AsyncIterableIterator<Session> {
    const earliest = since ? millisecondsOf(since) : -Infinity;
    const scope = filter && filterKey(filter);
    for (let after: Key = { scope: scope ?? '', query_id: '' }; ;) {
      const sessions = await stored(this.#read(after, scope));
      yield* sessions.filter(({ time }) => +time >= earliest);
      if (sessions.length < SESSIONS_PER_READ) return;
      after = { scope: sessions.at(-1)!.scope, query_id: sessions.at(-1)!.queryId };
    }
  }

  /**
   * The lines of a CSV file with one row for each result that was shown. A spreadsheet reads its text as text.
   *
   * @example
   * await writeFile('clicks.csv', clickLog.toCSV());
   */
  toCSV(choice?: SessionChoice): AsyncIterableIterator<string> {
    return csvLines(this.sessions(choice));
  }

  /** Deletes the searches that began before a time, with all their pages and clicks. */
  async deleteBefore(time: Date): Promise<void> {
    const isOld = sql`log = ${this.#name} and logged_at < ${millisecondsOf(time)}`;
    const began = sql`log = ${this.#name} and (scope, query_id) in (select scope, query_id from xapling_searches where ${isOld})`;
    await stored(sql`delete from xapling_clicks where (${isOld}) or (${began})`.execute(this.#db));
    await stored(sql`delete from xapling_searches where ${began}`.execute(this.#db));
  }

  #common({ queryId, filter, time = new Date() }: Logged): Key & { log: string; logged_at: number } {
    check(typeof queryId === 'string' && queryId !== '', 'A query id is a string that is not empty', queryId);
    return { log: this.#name, scope: filterKey(filter), query_id: queryId, logged_at: millisecondsOf(time) };
  }

  /** The next sessions in the order of their keys. */
  async #read(after: Key, scope: string | undefined): Promise<Session[]> {
    const db = this.#db;
    const inScope = scope === undefined ? sql`` : sql`and scope = ${scope}`;
    const later = sql`log = ${this.#name} ${inScope} and (scope, query_id) > (${after.scope}, ${after.query_id})`;
    const { rows: keys } = await sql<Key>`select distinct scope, query_id from xapling_searches where ${later}
      order by scope, query_id limit ${SESSIONS_PER_READ}`.execute(db);
    const last = keys.at(-1);
    if (!last) return [];
    const among = sql`${later} and (scope, query_id) <= (${last.scope}, ${last.query_id})`;
    const { rows: pages } = await sql<Tables['xapling_searches']>`select * from xapling_searches where ${among}
      order by scope, query_id, first_rank`.execute(db);
    const { rows: clicks } = await sql<Key & { id: string; clicks: number | string }>`
      select scope, query_id, id, count(*) as clicks from xapling_clicks where ${among}
      group by scope, query_id, id`.execute(db);

    const counts = new Map<string, Map<string, number>>();
    for (const row of clicks) {
      const ofSearch = counts.get(keyOf(row)) ?? new Map<string, number>();
      counts.set(keyOf(row), ofSearch.set(JSON.parse(row.id) as string, Number(row.clicks)));
    }
    const searches = new Map<string, typeof pages>();
    for (const row of pages) searches.set(keyOf(row), [...(searches.get(keyOf(row)) ?? []), row]);
    return Array.from(searches, ([key, rows]) => ({
      queryId: rows[0].query_id,
      text: rows[0].query_text,
      time: new Date(Math.min(...rows.map((row) => Number(row.logged_at)))),
      scope: rows[0].scope,
      results: mergePages(
        rows.map((row) => ({ offset: row.first_rank, ids: JSON.parse(row.ids) as DocumentId[] })),
        counts.get(key),
      ),
    }));
  }
}
