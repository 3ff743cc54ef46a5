import { backupIndex, copyIndex, IndexExistsError, type CopiedIndex } from 'xapling';
import { UsageError } from '../errors.js';
import { buildNewIndex } from '../load/new-index.js';
import { describeTarget, indexName, isOnOpenSearch, targetOf, type TargetOptions } from '../target.js';
import type { Terminal } from '../terminal/terminal.js';
import { counted, oneLine } from '../values/printable.js';

/** The flags of `xapling copy`. */
export interface CopyFlags extends TargetOptions {
  readonly to: readonly string[];
  readonly overwrite?: boolean;
  readonly shards?: number;
  readonly replicas?: number;
}

/** `xapling copy`. */
export async function copy(options: CopyFlags, terminal: Terminal): Promise<void> {
  const { db, to, overwrite, shards, replicas } = options;
  if (!isOnOpenSearch(to) && (shards ?? replicas) !== undefined)
    throw new UsageError('--shards and --replicas are for a copy on OpenSearch.');
  const signal = terminal.surroundings.catchInterrupt();
  const [source, name] = [targetOf(db), await indexName(options)];
  terminal.progress('Copying');
  const onProgress = ({ done, total = 0 }: { done: number; total: number | undefined }): void =>
    terminal.progress('Copying', done / Math.max(total, 1));
  const copying: Promise<CopiedIndex> =
    isOnOpenSearch(to) || isOnOpenSearch(db)
      ? copyIndex(source, targetOf(to), { name, overwrite, shards, replicas, onProgress, signal })
      : buildNewIndex(to, undefined, signal, (target) => backupIndex(source, target, { name, overwrite }));
  const copied = await copying.catch((error: unknown) => {
    signal.throwIfAborted();
    if (!(error instanceof IndexExistsError)) throw error;
    throw new IndexExistsError(`${describeTarget(to)} already has an index "${name}". Pass --overwrite to replace it.`);
  });
  if (options.json) return terminal.printJson(copied);
  const size = counted(copied.documentCount, 'document');
  return terminal.print(oneLine(`Copied index "${name}" to ${describeTarget(to)}, with ${size}.`));
}
