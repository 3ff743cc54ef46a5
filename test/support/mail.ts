import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** A message. Fields that are not given have plain values, and one that is `undefined` is left out. */
export function letter(id: string, fields: Record<string, string | undefined> = {}, body = `Text of ${id}.`): string {
  const headers = {
    From: 'Ann Lee <ann@example.com>',
    To: 'Bo Ek <bo@example.org>',
    Subject: `About ${id}`,
    Date: 'Tue, 5 Mar 2024 12:00:00 +0000',
    'Message-ID': `<${id}>`,
    ...fields,
  };
  const lines = Object.entries(headers).flatMap(([name, value]) => (value === undefined ? [] : `${name}: ${value}`));
  return `${lines.join('\n')}\n\n${body}\n`;
}

/** Messages as an mboxrd file. */
export function mbox(...letters: string[]): string {
  const envelope = 'From ann@example.com Tue Mar  5 12:00:00 2024';
  return letters.map((text) => `${envelope}\n${text.replace(/^>*From /gm, '>$&')}\n`).join('');
}

/** Writes files below a folder, and makes the folders that they need. */
export function writeFiles(root: string, files: Record<string, string | Buffer>): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
}

/** Debian's notmuch over a Maildir, with its settings and index in an empty folder of their own. */
export class Notmuch {
  readonly #config: string;

  constructor(mail: string, home: string) {
    this.#config = join(home, 'config');
    writeFiles(home, { config: `[database]\npath=${home}\nmail_root=${mail}\n[new]\ntags=unread;inbox\n` });
  }

  run(...args: string[]): string {
    const options = { encoding: 'utf8', maxBuffer: 2 ** 28, stdio: 'pipe' } as const;
    return execFileSync('notmuch', [`--config=${this.#config}`, ...args], options);
  }

  /** The ids that match a query. */
  messages(query: string): string[] {
    return JSON.parse(this.run('search', '--format=json', '--output=messages', query)) as string[];
  }

  /** The files of every message. */
  filesById(): Map<string, string[]> {
    const shown = JSON.parse(this.run('show', '--format=json', '--body=false', '*')) as unknown[];
    const messages = shown.flat(Infinity) as { id: string; filename: string[] }[];
    return new Map(messages.map(({ id, filename }) => [id, filename]));
  }

  /** The ids of each thread's messages. */
  threads(): string[][] {
    const threads = JSON.parse(this.run('search', '--format=json', '*')) as { query: [string, null] }[];
    return threads.map(({ query: [ids] }) =>
      [...ids.matchAll(/id:(?:"((?:[^"]|"")*)"|(\S+))/g)].map(
        ([, quoted, bare]) => bare ?? quoted.replaceAll('""', '"'),
      ),
    );
  }
}
