import type { Mail } from '../mime/parse.js';
import type { MailStore } from '../store.js';
import type { Copy } from './ledger.js';
import { reconcile, type Outcome } from './reconcile.js';

/** A file that has been read to its end, or has gone. */
export interface FinishedFile {
  readonly path: string;
  /** `undefined` if it has gone. */
  readonly stamp: string | undefined;
  /** The digests of the messages that it no longer holds. */
  readonly lost: readonly string[];
}

const MOST_CHARACTERS = 16_000_000;

/** Gathers what a run finds, and commits it a part at a time, to the ledger and the index in one transaction. */
export class ChangeQueue {
  readonly counts: Record<Outcome, number> = { added: 0, updated: 0, removed: 0 };
  readonly #store: MailStore;
  readonly #commitEvery: number;
  readonly #counted = new Set<string>();
  #copies: Copy[] = [];
  #files: FinishedFile[] = [];
  #parsed = new Map<string, Mail>();
  #size = 0;
  #characters = 0;

  constructor(store: MailStore, commitEvery: number) {
    this.#store = store;
    this.#commitEvery = commitEvery;
  }

  /** `parsed` is left out if the same bytes have been parsed before. */
  async addCopy(copy: Copy, parsed?: { mail: Mail; characters: number }): Promise<void> {
    this.#copies.push(copy);
    if (parsed) this.#parsed.set(copy.version, parsed.mail);
    this.#characters += parsed?.characters ?? 0;
    await this.#grow(1);
  }

  async finishFile(file: FinishedFile): Promise<void> {
    this.#files.push(file);
    await this.#grow(file.lost.length);
  }

  async commit(): Promise<void> {
    if (this.#copies.length + this.#files.length === 0) return;
    const { ledger } = this.#store;
    const outcomes = await this.#store.transaction((batch) => {
      const ids = new Set(this.#copies.map(({ id }) => id));
      for (const copy of this.#copies) ledger.putCopy(copy);
      for (const { path, stamp, lost } of this.#files) {
        for (const id of lost.flatMap((digest) => ledger.removeCopy(path, digest) ?? [])) ids.add(id);
        ledger.setStamp(path, stamp);
      }
      return reconcile(this.#store, batch, ids, this.#parsed);
    });
    for (const [id, outcome] of outcomes) {
      // A message that moves is updated twice if its old and new files fall in different commits.
      if (outcome !== 'updated' || !this.#counted.has(id)) this.counts[outcome]++;
      if (outcome === 'updated') this.#counted.add(id);
    }
    [this.#copies, this.#files, this.#parsed, this.#size, this.#characters] = [[], [], new Map(), 0, 0];
  }

  async #grow(count: number): Promise<void> {
    this.#size += count;
    if (this.#size >= this.#commitEvery || this.#characters >= MOST_CHARACTERS) await this.commit();
  }
}
