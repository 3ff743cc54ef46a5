import { CorruptIndexError, IndexerConnection, IndexExistsError, UnsupportedError, type Target } from 'xapling';
import { checkIndex, Database, importIndex, WritableDatabase } from 'xapling/core';
import { Source } from '../input/source.js';
import { buildNewIndex } from '../load/new-index.js';
import { describeTarget, indexName, isOnOpenSearch, targetOf, type TargetOptions } from '../target.js';
import { byteSize, counted, oneLine } from '../values/printable.js';
import type { Terminal } from '../terminal/terminal.js';

/** `xapling check`. */
export async function check(options: TargetOptions, terminal: Terminal): Promise<void> {
  if (isOnOpenSearch(options.db)) throw new UnsupportedError('check', 'The server verifies its own files.');
  const name = await indexName(options);
  terminal.progress('Checking');
  const report = await checkIndex(targetOf(options.db), { name });
  const { ok, revision, documents, segments, pages, faults } = report;
  const sizes = `${counted(documents, 'document')}, ${counted(segments, 'segment')} and ${counted(pages, 'page')}`;
  const lines = ok
    ? [`Index "${name}" is sound at revision ${revision}: ${sizes}.`]
    : faults.map(({ message }) => message);
  const printing = options.json ? terminal.printJson(report) : terminal.print(lines.map(oneLine).join('\n'));
  if (ok) return printing;
  // A reader that has gone must not turn a failed check into a success.
  await printing.catch(() => undefined);
  throw new CorruptIndexError(
    `Index "${name}" has ${counted(faults.length, 'fault')}. Restore a backup, or index the data again.`,
  );
}

async function sizeOf(target: Target, name: string): Promise<{ segments: number; bytes: number }> {
  const database = await Database.open(target, { name });
  const { segments, bytes } = await database.statistics().finally(() => database.close());
  return { segments, bytes };
}

async function compactOnServer(
  target: Target,
  name: string,
  { json }: TargetOptions,
  terminal: Terminal,
): Promise<void> {
  terminal.progress('Compacting');
  const indexer = await IndexerConnection.open(target, { name });
  await indexer.compact().finally(() => indexer.close());
  return json ? terminal.printJson({ name }) : terminal.print(oneLine(`Compacted index "${name}".`));
}

/** `xapling compact`. */
export async function compact(
  options: TargetOptions & { readonly retention?: number },
  terminal: Terminal,
): Promise<void> {
  const [target, name] = [targetOf(options.db), await indexName(options)];
  if (isOnOpenSearch(target)) return compactOnServer(target, name, options, terminal);
  const before = await sizeOf(target, name);
  terminal.progress('Compacting');
  const retention = options.retention === undefined ? undefined : options.retention * 1000;
  const writer = await WritableDatabase.open(target, { name, mode: 'open', retention });
  await writer.compact().finally(() => writer.close());
  const after = await sizeOf(target, name);
  if (options.json) return terminal.printJson({ name, before, after });
  const [from, to] = [before, after].map(
    ({ segments, bytes }) => `${counted(segments, 'segment')} (${byteSize(bytes)})`,
  );
  return terminal.print(
    oneLine(from === to ? `Index "${name}" is compact: ${to}.` : `Compacted index "${name}" from ${from} to ${to}.`),
  );
}

/** `xapling restore`. */
export async function restore(
  file: string,
  options: TargetOptions & { readonly overwrite?: boolean },
  terminal: Terminal,
): Promise<void> {
  const { db, name, overwrite } = options;
  if (isOnOpenSearch(db))
    throw new UnsupportedError('restore', 'Restore the backup to a file, and then run "xapling copy".');
  const signal = terminal.surroundings.catchInterrupt();
  const source = await Source.open(file, terminal.surroundings.stdin, signal);
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of source.bytes()) {
      terminal.progress('Restoring', source.fraction);
      yield chunk;
    }
  }
  const restored = await buildNewIndex(db, undefined, signal, (target) =>
    importIndex(target, chunks(), { name, overwrite }),
  )
    .catch((error: unknown) => {
      if (!(error instanceof IndexExistsError)) throw error;
      throw new IndexExistsError(
        `${describeTarget(db)} already has that index. Pass --overwrite to replace it, or --name.`,
      );
    })
    .finally(() => source.close());
  if (options.json) return terminal.printJson(restored);
  const size = counted(restored.documentCount, 'document');
  return terminal.print(oneLine(`Restored index "${restored.name}" to ${describeTarget(db)}, with ${size}.`));
}
