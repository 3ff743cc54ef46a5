import { createWriteStream } from 'node:fs';
import { mkdtemp, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type { SearchConnection } from 'xapling';
import { fileError, UsageError } from '../errors.js';
import { valueAt } from '../values/objects.js';
import { fieldNamed, isOnOpenSearch, withConnection, type TargetOptions } from '../target.js';
import { counted, printable } from '../values/printable.js';
import type { Terminal } from '../terminal/terminal.js';
import { csvLine } from '../values/csv-line.js';

type Format = 'jsonl' | 'json' | 'csv' | 'backup';

export interface ExportOptions extends TargetOptions {
  readonly format?: Format;
  readonly output?: string;
  readonly since?: number;
  readonly query?: string;
  readonly select?: readonly string[];
  readonly bom?: boolean;
}

const CHUNK_SIZE = 64 * 1024;
const EXTENSIONS = new Map<string | undefined, Format>([
  ['csv', 'csv'],
  ['json', 'json'],
  ['xapling', 'backup'],
  ['backup', 'backup'],
]);

/** Each document or change as a line of the export, after any header. */
async function* lines(
  conn: SearchConnection,
  format: Format,
  options: ExportOptions,
  onRow: () => void,
): AsyncGenerator<string> {
  const { id, fields } = conn.schema;
  const { since, query } = options;
  const select = options.select?.map((name) => fieldNamed(conn, name)).filter((name) => name !== id);
  const columns = select ?? Object.keys(fields).filter((name) => name !== id && fields[name].store !== false);
  const cells = (entity: unknown): unknown[] => columns.map((name) => valueAt(entity, name));
  let count = 0;
  const json = (value: unknown): string =>
    format === 'json' ? `${count++ === 0 ? '' : ','}\n${JSON.stringify(value)}` : `${JSON.stringify(value)}\n`;

  if (format === 'json') yield '[';
  if (format === 'csv') {
    yield (
      (options.bom ? '\ufeff' : '') +
      csvLine([...(since === undefined ? [] : ['_change', '_revision']), id, ...columns])
    );
  }
  if (since === undefined) {
    for await (const hit of conn.iterMatches(query === undefined ? conn.queryAll() : conn.queryParse(query), {
      select,
    })) {
      onRow();
      yield format === 'csv' ? csvLine([hit.id, ...cells(hit.entity)]) : json(hit.entity);
    }
  } else {
    for await (const change of conn.iterChangesSince(since, { select })) {
      onRow();
      const entity = change.type === 'changed' ? change.entity : undefined;
      yield format === 'csv' ? csvLine([change.type, change.revision, change.id, ...cells(entity)]) : json(change);
    }
  }
  if (format === 'json') yield '\n]\n';
}

async function* joined(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let chunk = '';
  for await (const piece of pieces) {
    if ((chunk += piece).length < CHUNK_SIZE) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

/** A file appears whole or not at all, so a failed export never replaces a good one. */
async function save(chunks: AsyncIterable<string | Uint8Array>, given: string, signal: AbortSignal): Promise<void> {
  const write = (path: string): Promise<void> =>
    /\.gz$/i.test(given)
      ? pipeline(chunks, createGzip(), createWriteStream(path), { signal })
      : pipeline(chunks, createWriteStream(path), { signal });
  let folder: string | undefined;
  try {
    const existing = await stat(given).catch(() => undefined);
    // A device or a named pipe is written to, not replaced.
    if (existing && !existing.isFile()) return await write(given);
    const path = existing ? await realpath(given) : given;
    folder = await mkdtemp(join(dirname(path), '.xapling-'));
    await write(join(folder, 'export'));
    await rename(join(folder, 'export'), path);
  } catch (error) {
    signal.throwIfAborted();
    throw fileError('write', given, error);
  } finally {
    if (folder) await rm(folder, { recursive: true, force: true });
  }
}

async function checkOptions(
  format: Format,
  output: string | undefined,
  options: ExportOptions,
  terminal: Terminal,
): Promise<void> {
  const real = (path: string): Promise<string | undefined> => realpath(path).catch(() => undefined);
  const path = output === undefined ? undefined : await real(output);
  if (path !== undefined && (await Promise.all(options.db.map(real))).includes(path)) {
    throw new UsageError(`--output ${output} is the database itself. Choose another file.`);
  }
  if (format !== 'backup') return;
  if (options.since !== undefined || options.query !== undefined || options.select) {
    throw new UsageError('A backup is of the whole index, so it takes no --since, --query or --select.');
  }
  if (output === undefined && terminal.surroundings.stdout.isTTY) {
    throw new UsageError('A backup is not text. Name a file with --output, or pipe it.');
  }
}

/** `xapling export`. */
export async function exportData(options: ExportOptions, terminal: Terminal): Promise<void> {
  const output = options.output === '-' ? undefined : options.output;
  const extension = /\.(\w+?)(?:\.gz)?$/i.exec(output ?? '')?.[1].toLowerCase();
  const format = options.format ?? EXTENSIONS.get(extension) ?? 'jsonl';
  await checkOptions(format, output, options, terminal);
  const run = async (conn: SearchConnection): Promise<void> => {
    const { name, revision } = conn;
    const documents = await conn.getDoccount();
    if ((options.since ?? 0) > revision) {
      throw new UsageError(`--since ${options.since} is in the future: index "${name}" is at revision ${revision}.`);
    }
    const isShown = output === undefined && terminal.surroundings.stdout.isTTY;
    let rows = 0;
    const onRow = (): void => {
      if (++rows % 1000 === 0 && output !== undefined) terminal.progress('Exporting', rows / documents);
    };
    const chunks = format === 'backup' ? conn.export() : joined(lines(conn, format, options, onRow));
    if (output !== undefined) await save(chunks, output, terminal.surroundings.catchInterrupt());
    else
      for await (const chunk of chunks)
        await terminal.write(isShown ? printable(String(chunk).replaceAll('\r\n', '\n')) : chunk);

    if (format === 'backup') rows = documents;
    if (output !== undefined && options.json) return terminal.printJson({ name, revision, format, rows });
    if (output === undefined && options.since === undefined) return;
    const what = counted(rows, options.since === undefined ? 'document' : 'change');
    const next = options.since === undefined ? '' : ` Next time, pass --since ${revision}.`;
    terminal.tell(`Exported ${what} at revision ${revision}${output === undefined ? '' : ` to ${output}`}.${next}`);
  };
  await withConnection(options, run, { pinned: !isOnOpenSearch(options.db) });
}
