import type { CommitHook } from 'xapling/core/internal';
import type { ViewParts } from './batch-view.js';
import type { Write } from './bulk.js';
import type { DocumentWrites } from './document-writes.js';
import { FreeKeys, IdNumbers } from './free-ids.js';
import type { WriterLink } from './index-link.js';
import { Outbox } from './outbox.js';
import { SchemaGate } from './schema-gate.js';
import { MapEdits } from './writer-state.js';

/** What all the sessions of one writer share. */
export interface SessionSettings {
  readonly writes: DocumentWrites;
  readonly beforeCommit: CommitHook | undefined;
  /** How many characters wait before they are sent. */
  readonly capacity: number;
}

/** A writer's uncommitted work on one index. A writer that gives up an overwrite goes on with a new session. */
export class WriteSession {
  readonly link: WriterLink;
  readonly writes: DocumentWrites;
  readonly gate: SchemaGate;
  readonly outbox: Outbox;
  readonly freeKeys: FreeKeys;
  readonly numbers: IdNumbers;
  edits = new MapEdits();
  /** Whether documents have been sent since the last refresh. */
  #isStale = false;

  private constructor(link: WriterLink, gate: SchemaGate, { writes, capacity }: SessionSettings, isEmpty: boolean) {
    this.link = link;
    this.writes = writes;
    this.gate = gate;
    const admit: SchemaGate['admit'] = () => ((this.#isStale = true), gate.admit());
    this.outbox = new Outbox({ link, admit, redo: gate.redo }, capacity);
    this.freeKeys = new FreeKeys(link, { isEmpty });
    this.numbers = new IdNumbers(link);
  }

  static async open(link: WriterLink, settings: SessionSettings): Promise<WriteSession> {
    const gate = new SchemaGate(link, settings.writes, settings.beforeCommit);
    return new WriteSession(link, gate, settings, link.isSide || (await gate.count()) === 0);
  }

  /** Whether a commit would change anything. */
  get hasChanges(): boolean {
    return this.outbox.hasSent || !this.outbox.isEmpty || !this.edits.isEmpty;
  }

  /** Whether there is a document with this key, with the writes so far. */
  async has(key: string): Promise<boolean> {
    const waiting = this.outbox.waiting.get(key);
    if (waiting) return waiting.json !== undefined;
    if (this.freeKeys.has(key)) return false;
    if (this.outbox.isLeaving(key)) await this.outbox.settle();
    return (await this.link.fetch([key], false))[0] !== undefined;
  }

  put(key: string, write: Write): void {
    this.outbox.put(key, write);
    this.freeKeys.noteWrite(key);
    if (write.json !== undefined) this.numbers.note(write.id);
  }

  /** Makes what this writer has sent searchable. */
  readonly refresh = async (): Promise<void> => {
    if (!this.#isStale) return;
    await this.link.refresh();
    this.#isStale = !this.outbox.isEmpty;
  };

  viewParts(): ViewParts {
    const { link, writes, outbox, refresh } = this;
    return { link, writes, state: this.edits.applyTo(link.state.stored), waiting: outbox.waiting, refresh };
  }

  /** Makes the changes durable and searchable, and resolves to the revision. After a failure they are kept. */
  async commit(): Promise<number> {
    const { link, outbox } = this;
    if (!this.hasChanges) return (await link.read()).stored.revision;
    await outbox.drain();
    await this.refresh();
    if (!this.edits.isEmpty) await this.gate.admit();
    // The hook's value has been stored, and takes account of what other writers have added since the edit.
    this.edits.forgetMetadata(this.gate.keys);
    const { stored } = await link.change(({ stored }) => ({
      ...this.edits.applyTo(stored),
      revision: stored.revision + 1,
      lastId: this.numbers.settle(stored.lastId ?? 0, stored.revision),
    }));
    this.freeKeys.noteCommit();
    [this.edits, outbox.hasSent] = [new MapEdits(), false];
    return stored.revision;
  }
}
