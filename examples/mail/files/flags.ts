import { headerBlock } from '../mime/headers.js';
import { isInMaildir } from './walk.js';

const LABELS = { D: 'draft', F: 'flagged', P: 'passed', R: 'replied' };

/** The Maildir letters for those in an mbox's Status and X-Status headers. */
const STATUS_LETTERS: Record<string, string> = { R: 'S', A: 'R', F: 'F', T: 'D', D: 'T' };

/** The flags of one copy of a message, as Maildir letters. Where a name cannot hold a colon, it has `!` or `;`. */
export function flagsOf(path: string, text: string): string {
  if (isInMaildir(path)) return /[:!;]2,([A-Za-z]*)$/.exec(path)?.[1] ?? '';
  const statuses = [...headerBlock(text).matchAll(/^(?:X-)?Status: *([ROAFTDNU]+) *$/gm)];
  return statuses.flatMap(([, letters]) => [...letters].map((letter) => STATUS_LETTERS[letter] ?? '')).join('');
}

/** The labels that the flags of a message's copies stand for. It is deleted only when every copy is. */
export function flagLabels(copies: readonly string[]): string[] {
  const flags = copies.join('');
  return [
    ...Object.entries(LABELS).flatMap(([letter, label]) => (flags.includes(letter) ? [label] : [])),
    ...(copies.every((copy) => copy.includes('T')) ? ['deleted'] : []),
    ...(flags.includes('S') ? [] : ['unread']),
  ];
}
