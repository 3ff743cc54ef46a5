import type { Database } from 'better-sqlite3';
import { Statements } from './statements.js';

const TABLES = `
  create table if not exists mail_link (id text, target text, primary key (id, target)) without rowid;
  create index if not exists mail_link_target on mail_link (target);
  create table if not exists mail_thread (id text primary key, thread integer not null) without rowid;
  create index if not exists mail_thread_thread on mail_thread (thread);`;

/**
 * A thread is a connected part of the graph whose edges join each message to the ids that it refers to. An id need not
 * have a message, and edges have no direction, so absent parents, cycles and the order of arrival need no special care.
 */
export class Threads {
  readonly #sql: Statements;

  constructor(database: Database) {
    database.exec(TABLES);
    this.#sql = new Statements(database);
  }

  threadOf(id: string): number | undefined {
    return this.#sql.column<number>('select thread from mail_thread where id = ?', id)[0];
  }

  /**
   * Takes the references of new or changed messages, or `undefined` for one that has gone. Returns the messages whose
   * thread is now another, the new ones included.
   */
  update(changes: ReadonlyMap<string, readonly string[] | undefined>): Set<string> {
    // Every part that has gained or lost an edge holds one of these, so no other part has to be looked at.
    const starts = new Set(changes.keys());
    let last = this.#sql.column<number | null>('select max(thread) from mail_thread')[0] ?? 0;
    for (const [id, references] of changes) {
      for (const old of this.#sql.column<string>('delete from mail_link where id = ? returning target', id))
        starts.add(old);
      for (const target of references ?? []) this.#sql.run('insert or ignore into mail_link values (?, ?)', id, target);
      if (!references) this.#sql.run('delete from mail_thread where id = ?', id);
    }

    const visited = new Set<string>();
    const taken = new Set<number>();
    const moved = new Set<string>();
    for (const start of starts) {
      if (visited.has(start)) continue;
      const members = this.#reach(start, visited)
        .map((id) => ({ id, old: this.threadOf(id) }))
        .filter(({ id, old }) => old !== undefined || changes.get(id));
      if (members.length === 0) continue;
      // Keeping the number that most members have means the fewest documents to change.
      const thread =
        commonest(members.flatMap(({ old }) => (old === undefined || taken.has(old) ? [] : old))) ?? ++last;
      taken.add(thread);
      for (const { id } of members.filter(({ old }) => old !== thread)) {
        this.#sql.run('replace into mail_thread values (?, ?)', id, thread);
        moved.add(id);
      }
    }
    return moved;
  }

  #reach(start: string, visited: Set<string>): string[] {
    const neighbours =
      'select target from mail_link where id = :id union all select id from mail_link where target = :id';
    const reached = [start];
    visited.add(start);
    for (const id of reached) {
      for (const next of this.#sql.column<string>(neighbours, { id })) {
        if (!visited.has(next)) reached.push(next);
        visited.add(next);
      }
    }
    return reached;
  }
}

function commonest(values: readonly number[]): number | undefined {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0]?.[0];
}
