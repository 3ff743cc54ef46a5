import { XaplingError } from 'xapling/core';

/** A rebuild that could not finish. The live index is as it was. */
export class RebuildError extends XaplingError {
  constructor(index: string, cause: string, options?: ErrorOptions) {
    super('REBUILD_FAILED', `Index "${index}" was not rebuilt, and is as it was: ${cause}`, options);
  }
}

export function checkRebuildSignal(index: string, signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new RebuildError(index, 'its signal stopped the rebuild.', { cause: signal.reason });
}
