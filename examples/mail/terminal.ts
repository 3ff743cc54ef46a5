import { once } from 'node:events';
import type { Contact } from './contacts.js';
import { TIME_ZONE } from './message.js';
import type { Thread } from './search.js';

/** Control characters, and the marks that reorder or break a line. Mail is written by strangers. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Swedish is the locale that writes dates as ISO 8601 does. */
const DATES = new Intl.DateTimeFormat('sv', { timeZone: TIME_ZONE, dateStyle: 'short', timeStyle: 'short' });

/** Text that a terminal shows on one line and does not obey. In JSON, the escapes stand for the same characters. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Prints a line, and waits if the reader is behind. */
export async function print(line: string): Promise<void> {
  if (!process.stdout.write(`${printable(line)}\n`)) await once(process.stdout, 'drain');
}

/** A count with its noun: `1,200 messages`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export function threadLine({ thread, date, matched, total, authors, subject, labels }: Thread): string {
  const names = new Set(authors.map((author) => author.replace(/ <[^<>]*>$/, '')));
  const summary = `${[...names].join(', ')}; ${subject} (${labels.join(' ')})`.replace(/\s+/g, ' ');
  return `thread:${thread.padEnd(6)} ${(date ? DATES.format(date) : 'no date').padEnd(16)} [${matched}/${total}] ${summary}`;
}

export function contactLine({ address, name, messages }: Contact): string {
  return `${String(messages).padStart(6)}  ${name ? `${name} <${address}>` : address}`;
}
