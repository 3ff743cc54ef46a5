/** One write, or a whole load of documents from a source. */
export type AttemptKind = 'write' | 'load';

/**
 * Judges whether an overwrite that was never committed on purpose is complete. Closing a writer commits, and it is also
 * what `finally` and `await using` do after an error, when a commit would replace the index by a part of its successor.
 */
export class OverwriteWatch {
  #loadFailed = false;
  /** A caller who writes again after a refused write has dealt with the refusal. */
  #lastWriteFailed = false;
  /** Whether a commit would empty an index although nobody has asked for a single write. */
  #wouldOnlyEmpty: boolean;
  #running = 0;
  readonly #succeeded = <T>(result: T): T => (this.#running--, result);

  constructor(oldIndex: { hasDocuments: boolean }) {
    this.#wouldOnlyEmpty = oldIndex.hasDocuments;
  }

  watch<T>(kind: AttemptKind, work: () => Promise<T>): Promise<T> {
    this.#wouldOnlyEmpty = false;
    // Writes that were begun together, as by `Promise.all`, do not know of each other's failures.
    if (this.#running++ === 0) this.#lastWriteFailed = false;
    return work().then(this.#succeeded, (error: unknown) => {
      this.#running--;
      if (kind === 'load') this.#loadFailed = true;
      else this.#lastWriteFailed = true;
      throw error;
    });
  }

  /** Why the overwrite should be dropped, if it should. */
  objection(ending: 'close' | 'dispose'): string | undefined {
    if (this.#loadFailed) return 'a load of documents failed';
    if (this.#lastWriteFailed) return 'its last write failed';
    return ending === 'dispose' && this.#wouldOnlyEmpty ? 'its block ended before any document was written' : undefined;
  }
}

/** Closing must not throw here, since that would hide the error which is on its way to the caller. */
export function warnOfDroppedOverwrite(index: string, objection: string): void {
  process.emitWarning(
    `Index "${index}" was not overwritten, and is as it was, because ${objection}. To overwrite it all the same, flush or commit before closing.`,
    { code: 'XAPLING_OVERWRITE' },
  );
}
