/** A writer, as far as the warning is concerned. It is not the writer itself, so that one may still be collected. */
export interface UnflushedWriter {
  readonly index: string;
}

const unflushed = new Set<UnflushedWriter>();

function warn(): void {
  for (const index of new Set([...unflushed].map((writer) => writer.index))) {
    const message = `The process ended with unflushed writes to index "${index}", and they are lost. Await flush(), commit() or close() first.`;
    // `emitWarning` waits for the next tick, and an exiting process has none.
    process.emit('warning', Object.assign(new Error(message), { name: 'Warning', code: 'XAPLING_UNFLUSHED' }));
  }
}

/** Notes whether a writer holds changes, so that a process which ends with any says so. */
export function setUnflushed(writer: UnflushedWriter, holdsChanges: boolean): void {
  const before = unflushed.size;
  if (holdsChanges) unflushed.add(writer);
  else unflushed.delete(writer);
  if (before === 0 && unflushed.size > 0) process.on('exit', warn);
  if (before > 0 && unflushed.size === 0) process.off('exit', warn);
}
