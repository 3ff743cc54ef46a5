import { inSchema, InvalidArgumentError, type DocumentId, type Query } from 'xapling';
import {
  asciiJson,
  hasImpliedSchema,
  openDriver,
  sql,
  textOf,
  type SqlDriver,
  type SqlInteger,
  type SqlTarget,
  type SqlText,
  type Statement,
} from 'xapling/core/internal';
import { filterKey } from '../filter-key.js';
import { shown } from '../request-error.js';
import { csvLines } from './csv.js';
import { mergePages, type Session } from './session.js';
import { CLICKS, createTables, placeOfLog, SEARCHES } from './tables.js';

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

/** The options of `ClickLog.open`. */
export interface ClickLogOptions {
  /** Tells the log of one index from that of another. The default is `'default'`. */
  readonly name?: string | undefined;
  /** The PostgreSQL schema, or the MySQL database, for its tables. */
  readonly schema?: string | undefined;
}

/** The columns by which a click finds its search. */
interface Key {
  readonly scope: SqlText;
  readonly query_id: SqlText;
}

interface PageRow extends Key {
  readonly first_rank: SqlInteger;
  readonly query_text: SqlText;
  readonly ids: SqlText;
  readonly logged_at: SqlInteger;
}

const SESSIONS_PER_READ = 500;
const MAX_RANK = 2 ** 31 - 1;

function check(isRight: boolean, expected: string, value: unknown): void {
  if (!isRight) throw new InvalidArgumentError(`${expected}, not ${shown(value)}.`);
}

const isId = (id: unknown): boolean => typeof id === 'string' || Number.isFinite(id);
const keyOf = ({ scope, query_id }: Key): string => `${textOf(scope)} ${textOf(query_id)}`;

function millisecondsOf(time: Date): number {
  check(time instanceof Date && !Number.isNaN(+time), 'A time is a valid Date', time);
  return +time;
}

/**
 * What searches showed and what was clicked, in two tables of your database. Any number of servers may write to it.
 *
 * @example
 * const clickLog = await ClickLog.open(db);
 * const handler = createHandler(conn, { clickLog });
 */
export class ClickLog {
  readonly #db: SqlDriver;
  readonly #name: string;
  #closing: Promise<void> | undefined;

  private constructor(db: SqlDriver, name: string) {
    this.#db = db;
    this.#name = name;
  }

  /** Creates the tables if need be. Give each index's log its own `name`. A handle of yours stays yours to close. */
  static async open(target: SqlTarget, { name = 'default', schema }: ClickLogOptions = {}): Promise<ClickLog> {
    const place = inSchema(target, schema);
    const opened = await openDriver(place, { create: true, named: (label) => `The click log, in ${label}` });
    try {
      check(Buffer.byteLength(String(name)) <= opened.dialect.longestKey, "A log's name fits a key", name);
      const db = hasImpliedSchema(place) ? await placeOfLog(opened, name) : opened;
      await createTables(db);
      return new ClickLog(db, name);
    } catch (error) {
      await opened.release();
      throw error;
    }
  }

  /** Logs a page, unless that page of the search is already there. The text is trimmed. */
  async logSearch(page: LoggedPage): Promise<void> {
    const { text, ids, offset = 0 } = page;
    check(typeof text === 'string', 'The text of a search is a string', text);
    check(Array.isArray(ids) && ids.every(isId), 'ids is an array of strings and numbers', ids);
    check(Number.isInteger(offset) && offset >= 0 && offset <= MAX_RANK, 'offset is a whole number from 0 up', offset);
    const row = sql`${SEARCHES} (log, scope, query_id, logged_at, first_rank, query_text, ids)
      values (${this.#common(page)}, ${offset}, ${text.replaceAll('\0', ' ').trim()}, ${asciiJson(ids)})`;
    await this.#db.execute(this.#db.dialect.insertIfNew(row));
  }

  /** Logs a click, which may come before its search. It counts only if that search showed the document. */
  async logClick(click: LoggedClick): Promise<void> {
    check(isId(click.id), 'An id is a string or a number', click.id);
    await this.#db.execute(
      sql`insert into ${CLICKS} (log, scope, query_id, logged_at, id)
        values (${this.#common(click)}, ${asciiJson(String(click.id))})`,
    );
  }

  /** Each search with its pages merged and its clicks counted, in bounded memory and in no order of time. */
  async *sessions({ filter, since }: SessionChoice = {}): AsyncIterableIterator<Session> {
    const earliest = since ? millisecondsOf(since) : -Infinity;
    const scope = filter && filterKey(filter);
    for (let after: Key = { scope: scope ?? '', query_id: '' }; ;) {
      const sessions = await this.#read(after, scope);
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
    const db = this.#db;
    const isOld = sql`log = ${this.#name} and logged_at < ${millisecondsOf(time)}`;
    // MySQL lets a statement read the table that it deletes from only through a derived table.
    const began = sql`log = ${this.#name} and (scope, query_id) in
      (select scope, query_id from (select distinct scope, query_id from ${SEARCHES} where ${isOld}) as began)`;
    const clicks = sql`delete from ${CLICKS} where (${isOld}) or (${began})`;
    await db
      .transact((inside) => inside.execute(clicks))
      .catch(async (error: unknown) => {
        // Version 0.1 made the table without what a publication needs to replicate a deletion.
        if (db.kindOf(error) !== 'keyless' || !db.dialect.identifyRows) throw error;
        await db.execute(db.dialect.identifyRows(CLICKS));
        await db.execute(clicks);
      });
    await db.transact((inside) => inside.execute(sql`delete from ${SEARCHES} where ${began}`));
  }

  /** Closes the connections of a log that was opened on a path or URL. */
  close(): Promise<void> {
    return (this.#closing ??= this.#db.release());
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** The values of `log`, `scope`, `query_id` and `logged_at`. */
  #common({ queryId, filter, time = new Date() }: Logged): Statement {
    check(typeof queryId === 'string' && queryId !== '', 'A query id is a string that is not empty', queryId);
    const { longestKey } = this.#db.dialect;
    check(Buffer.byteLength(queryId) <= longestKey, `A query id has at most ${longestKey} bytes`, queryId);
    return sql.join([this.#name, filterKey(filter), queryId, millisecondsOf(time)]);
  }

  /** Compares a row's key with another in a way that uses the index. */
  #isKey(order: '>' | '<=', { scope, query_id }: Key): Statement {
    const [first, second] = [textOf(scope), textOf(query_id)];
    if (this.#db.dialect.seeksByRow) return sql`(scope, query_id) ${sql.raw(order)} (${first}, ${second})`;
    return sql`(scope ${sql.raw(order[0])} ${first} or scope = ${first} and query_id ${sql.raw(order)} ${second})`;
  }

  /** The next sessions in the order of their keys. */
  async #read(after: Key, scope: string | undefined): Promise<Session[]> {
    const db = this.#db;
    const inScope = scope === undefined ? sql`` : sql`and scope = ${scope}`;
    const later = sql`log = ${this.#name} ${inScope} and ${this.#isKey('>', after)}`;
    const keys = await db.query<Key>(
      sql`select distinct scope, query_id from ${SEARCHES} where ${later}
        order by scope, query_id limit ${sql.lit(SESSIONS_PER_READ)}`,
    );
    const last = keys.at(-1);
    if (!last) return [];
    const among = sql`${later} and ${this.#isKey('<=', last)}`;
    const pages = await db.query<PageRow>(
      sql`select * from ${SEARCHES} where ${among} order by scope, query_id, first_rank`,
    );
    const clicks = await db.query<Key & { id: SqlText; clicks: SqlInteger }>(
      sql`select scope, query_id, id, count(*) as clicks from ${CLICKS} where ${among} group by scope, query_id, id`,
    );

    const counts = new Map<string, Map<string, number>>();
    for (const row of clicks) {
      const [ofSearch, id] = [
        counts.get(keyOf(row)) ?? new Map<string, number>(),
        JSON.parse(textOf(row.id)) as string,
      ];
      // JSON can spell one id in two ways.
      counts.set(keyOf(row), ofSearch.set(id, (ofSearch.get(id) ?? 0) + Number(row.clicks)));
    }
    const searches = new Map<string, PageRow[]>();
    for (const row of pages) searches.set(keyOf(row), [...(searches.get(keyOf(row)) ?? []), row]);
    return Array.from(searches, ([key, rows]) => ({
      queryId: textOf(rows[0].query_id),
      text: textOf(rows[0].query_text),
      time: new Date(Math.min(...rows.map((row) => Number(row.logged_at)))),
      scope: textOf(rows[0].scope),
      results: mergePages(
        rows.map((row) => ({ offset: Number(row.first_rank), ids: JSON.parse(textOf(row.ids)) as DocumentId[] })),
        counts.get(key),
      ),
    }));
  }
}
