import { createHash } from 'node:crypto';
import { FIELD, hasMailHeaders, MAIL_FIELD } from '../mime/headers.js';
import { readText } from './text.js';
import { isInMaildir } from './walk.js';

/** A message as a file holds it, but with LF line ends and without an mbox's envelope and quoting. */
export interface RawMessage {
  /** One character to a byte. */
  readonly text: string;
  readonly digest: string;
  /** Where `readMessages` can start, to find it again. */
  readonly offset: number;
  /** What the whole file is. */
  readonly kind: 'mbox' | 'message';
}

/** What lies beyond this in one message is not read, so that no file can fill the memory. */
const MOST_BYTES = 64 * 1024 * 1024;
const LOOKAHEAD = 1024;

const PREAMBLE = /^(\xef\xbb\xbf)?\s*/;
const ENVELOPE = /^>?From (?! *:).*\n?/;
const DATED_ENVELOPE = /^From \S*( at \S+)? +(Mon|Tue|Wed|Thu|Fri|Sat|Sun),? .*\d:\d\d/;
const UNDATED_ENVELOPE = /^From (\S+@\S+|MAILER-DAEMON|- |\S*\s*$)/;

/** A short name for some text, the same only for the same text. */
export function digestOf(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

/** Not every program quotes the lines of a body that start with "From ", so that alone does not start a message. */
function startsMessage(text: string): boolean {
  const [line, next = ''] = text.split('\n', 2);
  if (DATED_ENVELOPE.test(line)) return true;
  return !FIELD.test(line) && (UNDATED_ENVELOPE.test(line) ? FIELD : MAIL_FIELD).test(next);
}

/** A first envelope that is damaged must not turn all the mail after it into the body of one message. */
function isMbox(start: string): boolean {
  if (start.startsWith('From ') && startsMessage(start)) return true;
  return !FIELD.test(start) && /^.*From/.test(start) && hasMailHeaders(start, 2);
}

/** Cuts an mbox before each envelope line, wherever its chunks happen to end. */
export function* splitMbox(chunks: Iterable<string>): Generator<{ text: string; offset: number }> {
  let message = { text: '', offset: 0 };
  let pending = '';
  let position = 0;
  function* take(limit: number): Generator<typeof message> {
    let taken = 0;
    for (let at = pending.indexOf('\nFrom '); at >= 0 && at < limit; at = pending.indexOf('\nFrom ', at + 1)) {
      if (!startsMessage(pending.slice(at + 1, at + LOOKAHEAD))) continue;
      yield { text: message.text + pending.slice(taken, at + 1), offset: message.offset };
      taken = at + 1;
      message = { text: '', offset: position + taken };
    }
    if (message.text.length < MOST_BYTES) message.text += pending.slice(taken, limit);
    pending = pending.slice(limit);
    position += limit;
  }
  for (const chunk of chunks) {
    pending += chunk;
    yield* take(Math.max(0, pending.length - LOOKAHEAD));
  }
  yield* take(pending.length);
  yield message;
}

function rawMessage(source: string, offset: number, kind: RawMessage['kind']): RawMessage {
  const lines = source.slice(0, MOST_BYTES).replaceAll('\r\n', '\n').replace(PREAMBLE, '').replace(ENVELOPE, '');
  // `trimEnd` would also take a last byte of 0xA0, which may be part of a character.
  let end = lines.length;
  while (lines[end - 1] === '\n') end--;
  const text = `${lines.slice(0, end).replace(PREAMBLE, '')}\n`;
  return { text, digest: digestOf(text), offset, kind };
}

/** The messages of an mbox, the one message of any other mail file, and none of a file that is not mail. */
export function* readMessages(path: string, offset = 0): Generator<RawMessage> {
  const rest = readText(path, offset);
  try {
    const first = rest.next().value ?? '';
    const start = first.replace(PREAMBLE, '');
    if (!isInMaildir(path) && (offset > 0 || isMbox(start))) {
      const chunks = (function* (): Generator<string> {
        yield first;
        yield* rest;
      })();
      for (const piece of splitMbox(chunks)) {
        const message = rawMessage(piece.text.replace(/\n>(>*From )/g, '\n$1'), offset + piece.offset, 'mbox');
        if (message.text !== '\n') yield message;
      }
    } else if (hasMailHeaders(start, isInMaildir(path) ? 1 : 2)) {
      let text = first;
      for (const chunk of rest) if ((text += chunk).length >= MOST_BYTES) break;
      yield rawMessage(text, 0, 'message');
    }
  } finally {
    rest.return();
  }
}
