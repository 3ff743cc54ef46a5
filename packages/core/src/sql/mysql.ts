import type { Socket } from 'node:net';
import { StorageError } from '../errors.js';
import type { OwnedClient, SqlRunner } from './client.js';
import type { FailureKind, SqlFault, SqlDialect, TableDefinition } from './dialect.js';
import { pooledClient } from './pooled-client.js';
import { sql, type Statement } from './statement.js';

const LONGEST_KEY = 768;
const BY_KEY = 'force index (primary)';
/** The server ends a connection that is idle for this long, which also frees the locks of a process that has frozen. */
const SESSION = ['set session transaction isolation level read committed', 'set session wait_timeout = 300'];

async function connect(url: string): Promise<OwnedClient> {
  const { default: mysql2 } = await import('mysql2/promise').catch((cause: unknown) => {
    throw new StorageError('A mysql:// target needs the package mysql2. Run `npm install mysql2`.', { cause });
  });
  const pool = mysql2.createPool({
    uri: url.replace(/^mariadb:/i, 'mysql:'),
    charset: 'utf8mb4',
    supportBigNumbers: true,
    enableKeepAlive: true,
    keepAliveInitialDelay: 10_000,
  });
  const prepared = new WeakSet<Socket>();
  const lend = async <T>(work: (connection: SqlRunner) => Promise<T>): Promise<T> => {
    const lent = await pool.getConnection();
    // An idle connection must not keep the process alive.
    const socket = (lent.connection as unknown as { stream: Socket }).stream.ref();
    try {
      if (!prepared.has(socket)) for (const text of SESSION) await lent.query(text);
      prepared.add(socket);
      return await work({
        query: async (text, parameters) => (await lent.query(text, [...parameters]))[0] as object[],
        execute: async (text) => ((await lent.query(text))[0] as { affectedRows: number }).affectedRows,
      });
    } finally {
      socket.unref();
      lent.release();
    }
  };
  return pooledClient('mysql', { lend, end: () => pool.end() }, 'begin');
}

/**
 * Values are written in hexadecimal. Libraries put parameters into the text with backslashes, which a server in the mode
 * NO_BACKSLASH_ESCAPES misreads, and in the connection's character set, which may lack some characters.
 */
function bind(value: unknown): string {
  if (typeof value === 'string') return `_utf8mb4 x'${Buffer.from(value).toString('hex')}'`;
  if (ArrayBuffer.isView(value)) {
    return `x'${Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('hex')}'`;
  }
  if (value == null) return 'null';
  if (typeof value === 'bigint' || typeof value === 'boolean' || Number.isFinite(value)) return String(value);
  return bind(value instanceof Date ? value.toISOString().replace('T', ' ').slice(0, -1) : JSON.stringify(value));
}

function classify({ code, message, isOfStatement }: SqlFault): FailureKind {
  // For a table in a schema that is not there, MySQL reports an unknown database, as it does for a wrong address.
  if (code === '1146' || (code === '1049' && isOfStatement)) return 'missingTable';
  if (/^(1044|1142|1143|1227|1419)$/.test(code)) return 'denied';
  if (code === '1205') return 'busy';
  if (code === '1213' || code === '1020') return 'outdated';
  if (/^(1034|1194|1712|1877)$/.test(code)) return 'corrupt';
  if (/^(1242|1267|1270|1271|1292|1525|1690|3140|3141)$/.test(code)) return 'badValue';
  if (/^(1053|1927|4031|PROTOCOL_CONNECTION_LOST|ECONNRESET|EPIPE)$/.test(code)) return 'dropped';
  if (/in closed state|ended by the other party/.test(message)) return 'dropped';
  return message === 'Pool is closed.' ? 'closed' : 'other';
}

function mend({ code, message }: SqlFault): string | undefined {
  if (code === '1290' || code === '1792') return 'Write to the primary server, in a transaction that is not read-only.';
  if (code === '1114' || code === '1021') return 'Free some space, and try again.';
  if (code === '1419') return 'Set log_bin_trust_function_creators on the server, or open once as an administrator.';
  if (code === '1305' && message.includes('SAVEPOINT'))
    return 'The transaction has ended. Await each write inside its transaction.';
  if (code === '1049') return 'Create it first, or check the address.';
  if (code === '1046') return 'End the address with the name of a database.';
  if (code === '1153') return "Raise the server's max_allowed_packet to at least 4 MB.";
  return code === 'ECONNREFUSED' ? 'Check that the server is running at that address.' : undefined;
}

function pagesAmong(table: Statement, wanted: readonly (readonly [number, number])[]): Statement {
  const files = new Map<number, number[]>();
  for (const [file, page] of wanted) if (!files.get(file)?.push(page)) files.set(file, [page]);
  const tests = Array.from(files, ([file, pages]) => sql`p.file = ${file} and p.page in (${sql.join(pages)})`);
  return sql`${table} as p ${sql.raw(BY_KEY)} where ${sql.join(tests, ' or ')}`;
}

function createTable({ name, columns, index, isKeyless }: TableDefinition): Statement[] {
  const parts = [columns];
  if (isKeyless) parts.push(sql`row_id bigint auto_increment primary key`);
  if (index) parts.push(sql`index ${sql.id(index.name)} (${index.columns})`);
  return [
    sql`create table if not exists ${sql.ownTable(name)} (${sql.join(parts)}) engine = InnoDB row_format = dynamic`,
  ];
}

/** MySQL and MariaDB, with InnoDB. Our text is stored as bytes, since even a binary collation ignores trailing spaces. */
export const mysql: SqlDialect = {
  name: 'mysql',
  title: 'MySQL',
  quote: (name) => `\`${name.replaceAll('`', '``')}\``,
  bind,
  byKey: BY_KEY,
  types: { key: sql`varbinary(${sql.lit(LONGEST_KEY)})`, text: sql`longblob`, bytes: sql`mediumblob` },
  longestKey: LONGEST_KEY,
  // In hexadecimal they stay under 1 MB, the smallest max_allowed_packet that servers come with.
  pagesPerStatement: 30,
  hasReturning: false,
  hasWritingCte: false,
  seeksByRow: false,
  ddlCommits: true,
  locksDatabase: false,
  ignoresLoneSavepoint: true,
  // Unlike `unix_timestamp`, this does not pass through the session's zone, in which an hour may come twice.
  now: sql`(timestampdiff(microsecond, '1970-01-01', utc_timestamp(3)) div 1000)`,
  lockTimeout: sql`null`,
  waitForRows: sql`lock in share mode`,
  pastSnapshot: sql`lock in share mode`,
  insertIfNew: (rest) => sql`insert ignore into ${rest}`,
  pagesAmong,
  findTable: (schema, name) =>
    sql`select 1 as found from information_schema.tables
      where table_schema = ${schema ?? sql`database()`} and table_name = ${name}`,
  findSchema: (schema) => sql`select 1 as found from information_schema.schemata where schema_name = ${schema}`,
  createTable,
  classify,
  mend,
  connect,
};
