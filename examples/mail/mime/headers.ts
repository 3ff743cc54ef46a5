/** The start of any header field. */
export const FIELD = /^[!-9;-~]+[ \t]*:/;

/** The start of a field that marks text as mail. */
export const MAIL_FIELD =
  /^(from|to|cc|subject|date|message-id|references|in-reply-to|received|return-path|delivered-to|mime-version|content-type)[ \t]*:/i;

const MAY_RUN_ON = /^(subject|references|in-reply-to|to|cc):/i;
const MAILBOX_FIELD = /^(status|x-status|x-keywords|x-uid|x-mozilla-[\w-]+|content-length|lines):.*\n?/gim;

/** The lines before the first empty one. */
export function headerBlock(text: string): string {
  const end = text.search(/\n\r?\n/);
  return end < 0 ? text : text.slice(0, end + 1);
}

/** Whether text starts with at least so many of the fields that mail has. */
export function hasMailHeaders(text: string, least: number): boolean {
  const lines = headerBlock(text).split('\n');
  return !lines[0].includes('\0') && lines.filter((line) => MAIL_FIELD.test(line)).length >= least;
}

/** The message without the fields in which mail programs keep their own notes about it. */
export function withoutMailboxFields(text: string): string {
  const block = headerBlock(text);
  return block.replace(MAILBOX_FIELD, '') + text.slice(block.length);
}

/**
 * A parser takes the first line that is no field as the start of the body, and would lose the fields after it. Such a
 * line is joined to the field before it, if that is of a kind that careless programs wrap, and is otherwise dropped.
 */
export function repairHeaders(text: string): string {
  const block = headerBlock(text);
  const lines = block.split('\n');
  const last = lines.findLastIndex((line) => MAIL_FIELD.test(line));
  let field = '';
  const repaired = lines.flatMap((line, i) => {
    if (FIELD.test(line)) return (field = line.replace(/^([^:\s]+)[ \t]+:/, '$1:'));
    if (i > last || /^[ \t]/.test(line)) return line;
    return MAY_RUN_ON.test(field) ? ` ${line}` : [];
  });
  return repaired.join('\n') + text.slice(block.length);
}

/** The ids in a Message-ID, References or In-Reply-To field. Some programs fold inside an id, or omit its brackets. */
export function messageIds(field: string): string[] {
  const text = field.replace(/<[^<>]*>|\([^()]*\)|"[^"<]*"/g, (part) => (part.startsWith('<') ? part : ' '));
  const bracketed = [...text.matchAll(/<([^<>]*)>/g)].map(([, id]) => id.replace(/[\s\p{Cc}]/gu, ''));
  if (bracketed.length > 0) return bracketed.filter((id) => id !== '');
  const words = text.split(/[\s\p{Cc},<>]+/u).filter((word) => word !== '');
  return words.every((word) => word.includes('@')) ? words : [];
}
