import { readdirSync, realpathSync, statSync, type BigIntStats } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';

/** The files directly in one directory. A file's stamp changes whenever the file does. */
export interface Listing {
  readonly directory: string;
  readonly stamps: ReadonlyMap<string, string>;
}

const MAILDIR_PARTS = ['cur', 'new'];
const TOOL_FOLDERS = ['.git', '.notmuch'];

/** Whether a file is one of a Maildir's messages. */
export function isInMaildir(path: string): boolean {
  return MAILDIR_PARTS.includes(basename(dirname(path)));
}

/** Mail programs put an mbox's modification time back after they rewrite it, but cannot do so with its change time. */
export function stampOf({ size, mtimeNs, ctimeNs }: BigIntStats): string {
  return `${size} ${mtimeNs} ${ctimeNs}`;
}

/** Lists a directory and all below it. Links are followed, but no directory is listed twice. */
export function* walk(
  directory: string,
  onUnreadable: (path: string, error: Error) => void,
  visited = new Set<string>(),
): Generator<Listing> {
  let names: string[];
  try {
    const real = realpathSync(directory);
    if (visited.has(real)) return;
    visited.add(real);
    names = readdirSync(directory).sort();
  } catch (error) {
    return onUnreadable(directory, error as Error);
  }
  // A Maildir's tmp holds deliveries that are not complete.
  const skipped = names.some((name) => MAILDIR_PARTS.includes(name)) ? ['tmp', ...TOOL_FOLDERS] : TOOL_FOLDERS;
  const stamps = new Map<string, string>();
  const children: string[] = [];
  for (const name of names.filter((other) => !skipped.includes(other))) {
    const path = join(directory, name);
    try {
      const stats = statSync(path, { bigint: true });
      if (stats.isDirectory()) children.push(path);
      else if (stats.isFile() && !name.startsWith('.')) stamps.set(path, stampOf(stats));
    } catch (error) {
      onUnreadable(path, error as Error);
    }
  }
  yield { directory, stamps };
  for (const child of children) yield* walk(child, onUnreadable, visited);
}

/** One spelling for a folder: `.Lists.Dev` of Maildir++ and `Lists.sbd/Dev.mbox` are both `lists/dev`. */
export function folderName(path: string): string {
  return path
    .normalize()
    .toLowerCase()
    .split('/')
    .flatMap((part) => (part.startsWith('.') ? part.split('.') : part.replace(/\.(mbox|mbx|sbd)$/, '')))
    .filter((part) => part !== '')
    .join('/');
}

/** The folder of a file's messages, below the path being indexed. An mbox is a folder itself. */
export function folderOf(root: string, path: string, kind: 'mbox' | 'message'): string {
  const place = kind === 'mbox' ? path : isInMaildir(path) ? dirname(dirname(path)) : dirname(path);
  const below = place.startsWith(root + sep) ? relative(root, place).replaceAll(sep, '/') : '';
  const own = folderName(basename(place));
  return folderName(below) || (own === 'maildir' || own === '' ? 'inbox' : own);
}
