import { dirname } from 'node:path';
import type { Database } from 'better-sqlite3';
import { Statements } from './statements.js';

/** One place where a message is. */
export interface Copy {
  readonly path: string;
  /** Of its bytes. */
  readonly digest: string;
  readonly offset: number;
  readonly id: string;
  /** A digest of what is indexed of it, which copies that took different routes still share. */
  readonly version: string;
  readonly folder: string;
  readonly flags: string;
}

/** What the index was last told about a message's copies. Each list is sorted. */
export interface Indexed {
  readonly versions: readonly string[];
  readonly folders: string[];
  readonly flagLabels: readonly string[];
}

/** The labels of a message that is not in the index, and what its flags said when it left, if it ever was there. */
export interface Absent {
  readonly labels: readonly string[];
  readonly flagLabels?: readonly string[];
}

const TABLES = `
  create table if not exists mail_file (path text primary key, directory text not null, stamp text not null) without rowid;
  create index if not exists mail_file_directory on mail_file (directory);
  create table if not exists mail_copy (
    path text, digest text, offset integer not null, id text not null, version text not null, folder text not null,
    flags text not null, primary key (path, digest)
  );
  create index if not exists mail_copy_digest on mail_copy (digest);
  create index if not exists mail_copy_id on mail_copy (id);
  create table if not exists mail_indexed (id text primary key, json text not null) without rowid;
  create table if not exists mail_absent (id text primary key, json text not null) without rowid;`;

/** The example's own tables, which say what files have been read and what they held. */
export class Ledger {
  readonly #sql: Statements;

  constructor(database: Database) {
    database.exec(TABLES);
    this.#sql = new Statements(database);
  }

  directories(): string[] {
    return this.#sql.column('select distinct directory from mail_file');
  }

  /** The stamps of the files directly in a directory, as they were when last read. */
  stampsIn(directory: string): Map<string, string> {
    const rows = this.#sql.rows<{ path: string; stamp: string }>(
      'select * from mail_file where directory = ?',
      directory,
    );
    return new Map(rows.map(({ path, stamp }) => [path, stamp]));
  }

  /** `undefined` forgets the file. */
  setStamp(path: string, stamp: string | undefined): void {
    if (stamp === undefined) this.#sql.run('delete from mail_file where path = ?', path);
    else this.#sql.run('replace into mail_file values (?, ?, ?)', path, dirname(path), stamp);
  }

  /** The offsets of a file's messages, by their digests. */
  offsetsIn(path: string): Map<string, number> {
    const rows = this.#sql.rows<Copy>('select digest, offset from mail_copy where path = ?', path);
    return new Map(rows.map(({ digest, offset }) => [digest, offset]));
  }

  copyWithDigest(digest: string): Copy | undefined {
    return this.#sql.rows<Copy>('select * from mail_copy where digest = ? limit 1', digest)[0];
  }

  copiesOf(id: string): Copy[] {
    return this.#sql.rows('select * from mail_copy where id = ?', id);
  }

  /** A file that is not read to its end has an empty stamp, so the next run reads it again, or misses it. */
  putCopy(copy: Copy): void {
    this.#sql.run('replace into mail_copy values (:path, :digest, :offset, :id, :version, :folder, :flags)', copy);
    this.setStamp(copy.path, '');
  }

  /** Returns the id of the message that was there. */
  removeCopy(path: string, digest: string): string | undefined {
    return this.#sql.column<string>(
      'delete from mail_copy where path = ? and digest = ? returning id',
      path,
      digest,
    )[0];
  }

  indexed(id: string): Indexed | undefined {
    return this.#get('mail_indexed', id);
  }

  setIndexed(id: string, indexed: Indexed | undefined): void {
    this.#set('mail_indexed', id, indexed);
  }

  absent(id: string): Absent | undefined {
    return this.#get('mail_absent', id);
  }

  setAbsent(id: string, absent: Absent | undefined): void {
    this.#set('mail_absent', id, absent);
  }

  #get<Value>(table: string, id: string): Value | undefined {
    const [json] = this.#sql.column<string>(`select json from ${table} where id = ?`, id);
    return json === undefined ? undefined : (JSON.parse(json) as Value);
  }

  #set(table: string, id: string, value: object | undefined): void {
    if (value) this.#sql.run(`replace into ${table} values (?, ?)`, id, JSON.stringify(value));
    else this.#sql.run(`delete from ${table} where id = ?`, id);
  }
}
