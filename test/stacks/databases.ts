import { randomBytes } from 'node:crypto';
import Sqlite from 'better-sqlite3';
import mysql from 'mysql2/promise';
import pg from 'pg';
import { inject } from 'vitest';
import { temporaryFile } from '../support/temporary-folder.js';

export type Dialect = 'postgres' | 'mysql' | 'sqlite';

/** Runs a statement on a connection of its own, as another program would. Names are quoted with `"` everywhere. */
export async function plainSql(dialect: Dialect, location: string, text: string): Promise<Record<string, unknown>[]> {
  if (dialect === 'sqlite') {
    const db = new Sqlite(location);
    try {
      const statement = db.prepare<[], Record<string, unknown>>(text);
      return statement.reader ? statement.all() : (statement.run(), []);
    } finally {
      db.close();
    }
  }
  if (dialect === 'mysql') {
    const connection = await mysql.createConnection(location);
    const [rows] = await connection.query(text.replaceAll('"', '`')).finally(() => connection.end());
    return rows as Record<string, unknown>[];
  }
  const client = new pg.Client(location);
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

/** The path or address of a new, empty database. */
export async function newDatabase(dialect: Dialect): Promise<string> {
  if (dialect === 'sqlite') return temporaryFile();
  const url = new URL(inject(dialect));
  const name = `stack_${randomBytes(6).toString('hex')}`;
  await plainSql(dialect, url.href, `create database ${name}`);
  url.pathname = name;
  return url.href;
}
