import { InvalidArgumentError, Query, takeDirectives, type ParserSettings, type SearchConnection } from 'xapling';
import { folderName } from './files/walk.js';
import type { Message } from './message.js';

/** The labels that keep a message out of every query that does not name them. */
export const HIDDEN_LABELS: readonly string[] = ['spam', 'deleted'];

/** A query string for one whole value of a field, whatever it holds. */
export function exactly(field: keyof Message, value: string): string {
  return `${field}:"${value.replaceAll('"', '""')}"`;
}

/** What mail adds to the library's query syntax. `before:`, `after:`, `on:` and `during:` come with the date field. */
export const SYNTAX: ParserSettings<keyof Message> = {
  aliases: { to: ['to', 'cc', 'bcc'], label: 'labels', tag: 'labels' },
  macros: {
    'is:any': Query.matchAll(),
    'is:read': 'NOT label:unread',
    'is:starred': 'label:flagged',
    'is:attachment': 'has:attachment',
    'has:attachment': 'filetypes:*',
    'is:': (label) => exactly('labels', label),
    'folder:': (path) => exactly('folders', folderName(path)),
    'filetype:': (type) => exactly('filetypes', type.toLowerCase().replace(/^\./, '')),
    'address:': (address) => exactly('addresses', address.toLowerCase()),
  },
  defaultExclusions: { labels: HIDDEN_LABELS },
};

/** Reads a query and its `limit:`. One that is `*`, or has nothing else, matches every message. */
export function readQuery(
  conn: SearchConnection<Message>,
  typed: string,
  { strict = false } = {},
): { query: Query; limit: number | undefined } {
  const { text, directives } = takeDirectives(typed, ['limit']);
  const { limit } = directives;
  if (limit !== undefined && !/^\d{1,15}$/.test(limit)) {
    throw new InvalidArgumentError(`"limit:${limit}" is not a number of threads. Write it as in limit:20.`);
  }
  const query = conn.queryParse(['', '*'].includes(text.trim()) ? 'is:any' : text, { strict });
  return { query, limit: limit === undefined ? undefined : Number(limit) };
}
