import { closeSync, openSync, readSync, renameSync, writeFileSync } from 'node:fs';

/** What every engine indexes for the seven kinds of query. `text` holds only lower-case letters and spaces. */
export interface PlainDocument {
  id: string;
  text: string;
  section: string;
  size: number;
}

/** What the realistic model indexes: text as it was written. */
export interface RichDocument {
  id: string;
  title: string;
  body: string;
  section: string;
  priority: string;
  size: number;
}

const CHUNK = 1 << 16;

/** The rows of a tab-separated file. Reading is synchronous, so it never gives an indexer's event loop a turn. */
export function* readRows(path: string): Generator<string[]> {
  const file = openSync(path, 'r');
  try {
    const buffer = Buffer.allocUnsafe(CHUNK);
    const decoder = new TextDecoder();
    let rest = '';
    for (let length; (length = readSync(file, buffer)) > 0;) {
      const lines = (rest + decoder.decode(buffer.subarray(0, length), { stream: true })).split('\n');
      rest = lines.pop() ?? '';
      for (const line of lines) yield line.split('\t');
    }
    if (rest) yield rest.split('\t');
  } finally {
    closeSync(file);
  }
}

/** Writes a tab-separated file, which appears under its name only when it is whole. */
export function writeRows(path: string, rows: Iterable<readonly (string | number)[]>): void {
  const file = openSync(`${path}.part`, 'w');
  let pending = '';
  for (const row of rows) {
    pending += `${row.join('\t')}\n`;
    if (pending.length < CHUNK) continue;
    writeFileSync(file, pending);
    pending = '';
  }
  writeFileSync(file, pending);
  closeSync(file);
  renameSync(`${path}.part`, path);
}

export function plainDocument([id, text, section, size]: readonly string[]): PlainDocument {
  return { id, text, section, size: Number(size) };
}

export function richDocument([id, title, body, section, priority, size]: readonly string[]): RichDocument {
  return { id, title, body, section, priority, size: Number(size) };
}

export function* readPlain(path: string): Generator<PlainDocument> {
  for (const row of readRows(path)) yield plainDocument(row);
}

export function* readRich(path: string): Generator<RichDocument> {
  for (const row of readRows(path)) yield richDocument(row);
}
