import type { SearchConnection } from 'xapling';
import type { Message } from './message.js';
import { readQuery } from './syntax.js';

/** A thread in a listing. All but `total` is taken from its messages that match. */
export interface Thread {
  readonly thread: string;
  /** Of the newest, or `null` if none has a date. */
  readonly date: Date | null;
  readonly matched: number;
  readonly total: number;
  /** Of the oldest. */
  readonly subject: string;
  readonly authors: string[];
  readonly labels: string[];
  readonly folders: string[];
  /** Their ids, oldest first. */
  readonly messages: string[];
}

const distinct = (values: readonly string[]): string[] => [...new Set(values)];

/** The threads in which a message matches, the one with the newest match first. */
export async function searchThreads(conn: SearchConnection<Message>, text: string): Promise<Thread[]> {
  const { query, limit = await conn.getDoccount() } = readQuery(conn, text);
  const { groups } = await conn.searchGroups(query, { by: 'thread', sortBy: '-date', limit });
  return groups.map(({ key, matched, total, hits }) => {
    const found = hits.map(({ entity }) => entity);
    const messages = [...found.filter(({ date }) => date).reverse(), ...found.filter(({ date }) => !date)];
    return {
      thread: String(key),
      date: found[0].date ?? null,
      matched,
      total,
      subject: messages.flatMap(({ subject }) => subject)[0] ?? '',
      authors: distinct(messages.flatMap(({ from }) => from)),
      labels: distinct(messages.flatMap(({ labels }) => labels)).sort(),
      folders: distinct(messages.flatMap(({ folders }) => folders)).sort(),
      messages: messages.map(({ id }) => id),
    };
  });
}
