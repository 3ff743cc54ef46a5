import type { FailureKind, SqlFault, SqlDialect, TableDefinition } from './dialect.js';
import { failureKind } from './failure.js';
import { openSqliteFile } from './sqlite-file.js';
import { doubleQuoted, sql, type Statement } from './statement.js';

/** `node:sqlite` gives only the number of an error, whose low byte is its family. */
const CODE_NAMES: Readonly<Record<number, string | undefined>> = {
  5: 'SQLITE_BUSY',
  8: 'SQLITE_READONLY',
  11: 'SQLITE_CORRUPT',
  13: 'SQLITE_FULL',
  14: 'SQLITE_CANTOPEN',
  18: 'SQLITE_TOOBIG',
  26: 'SQLITE_NOTADB',
  517: 'SQLITE_BUSY_SNAPSHOT',
  778: 'SQLITE_IOERR_WRITE',
  1544: 'SQLITE_READONLY_DIRECTORY',
};

function codeName({ code }: SqlFault): string {
  return CODE_NAMES[Number(code)] ?? CODE_NAMES[Number(code) & 0xff] ?? code;
}

function classify(fault: SqlFault): FailureKind {
  const [code, { message }] = [codeName(fault), fault];
  if (code === 'SQLITE_BUSY_SNAPSHOT') return 'outdated';
  if (code.startsWith('SQLITE_BUSY') || message.endsWith('database is locked')) return 'busy';
  if (code.startsWith('SQLITE_CORRUPT')) return 'corrupt';
  if (message.includes('no such table')) return 'missingTable';
  if (code === 'SQLITE_TOOBIG' || /malformed JSON|integer overflow|JSON cannot hold/.test(message)) return 'badValue';
  return code === 'CLIENT_CLOSED' || /(connection|database) is not open/.test(message) ? 'closed' : 'other';
}

function mend(fault: SqlFault): string | undefined {
  const code = codeName(fault);
  if (code === 'SQLITE_NOTADB') return 'Give the path of a SQLite database, or of a file that does not exist yet.';
  if (code === 'SQLITE_FULL' || code === 'SQLITE_IOERR_WRITE') return 'Free some space, and try again.';
  if (code === 'SQLITE_READONLY_DIRECTORY') {
    return 'Its folder must be writable, even to search it in WAL mode. For a read-only place, first run `pragma journal_mode = delete` on it.';
  }
  if (/^SQLITE_(READONLY|CANTOPEN)/.test(code))
    return 'Check that it is a file, and that it and its folder can be written.';
  return fault.message.includes('directory does not exist') ? 'Create the folder first.' : undefined;
}

function createTable({ name, columns, index }: TableDefinition): Statement[] {
  const table = sql`create table if not exists ${sql.ownTable(name)} (${columns})`;
  if (!index) return [table];
  return [table, sql`create index if not exists ${sql.ownTable(index.name)} on ${sql.raw(name)} (${index.columns})`];
}

/** SQLite, and libSQL. */
export const sqlite: SqlDialect = {
  name: 'sqlite',
  title: 'SQLite',
  quote: doubleQuoted,
  bind: (value, parameters) => (parameters.push(value), '?'),
  types: { key: sql`text`, text: sql`text`, bytes: sql`blob` },
  longestKey: Infinity,
  pagesPerStatement: 128,
  hasReturning: true,
  hasWritingCte: false,
  seeksByRow: true,
  ddlCommits: false,
  locksDatabase: true,
  ignoresLoneSavepoint: false,
  now: sql`cast((julianday('now') - 2440587.5) * 86400000 as integer)`,
  lockTimeout: sql`null`,
  waitForRows: sql``,
  insertIfNew: (rest) => sql`insert into ${rest} on conflict do nothing`,
  pagesAmong: (table, wanted) =>
    sql`(select value ->> 0 as file, value ->> 1 as page from json_each(${JSON.stringify(wanted)})) as wanted
      cross join ${table} as p where p.file = wanted.file and p.page = wanted.page`,
  findTable: (schema, name) =>
    sql`select 1 as found from ${sql.id(schema, 'sqlite_master')} where type = 'table' and name = ${name}`,
  createTable,
  classify,
  mend,
  connect: (path, { create }) => openSqliteFile(path, create, (error) => failureKind(sqlite, error) === 'busy'),
};
