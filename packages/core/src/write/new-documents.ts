import type { Document } from '../document/document.js';
import { loadPartKind } from '../parts/index.js';
import { mergeSegments } from '../segment/merging/merge.js';
import { SegmentBuilder } from '../segment/building/segment-builder.js';
import { SegmentView } from '../segment/reading/segment-view.js';
import type { Cache } from '../store/cache.js';
import { FileWriter, type PageSink } from '../store/file-writer.js';
import type { Store } from '../store/store.js';
import type { Run } from './merge-policy.js';
import { PendingEdits } from './pending-edits.js';

const UNSTAMPED = { revision: 0, sequence: 0 };

/** A segment that no manifest names yet. */
export interface Sealed {
  readonly view: SegmentView;
  readonly edits: PendingEdits;
  /** For each document, 1 if it may replace another writer's, and 0 if that would be a duplicate id. */
  readonly replaces: Uint8Array;
}

/** The documents that a batch has written to one shard: the newest in a buffer, the rest in sealed segments. */
export class NewDocuments {
  buffer = new SegmentBuilder();
  bufferEdits = new PendingEdits();
  bufferReplaces: number[] = [];
  readonly sealed: Sealed[] = [];
  /** Files that were uploaded and that no commit will name. */
  readonly abandoned: number[] = [];
  readonly #cache: Cache;

  constructor(cache: Cache) {
    this.#cache = cache;
  }

  add(key: string, document: Document, options: { replaces: boolean; sequence: number | undefined }): void {
    this.buffer.add(key, document, options.sequence);
    this.bufferReplaces.push(options.replaces ? 1 : 0);
  }

  /** Turns the buffer into a segment. If that fails, the buffer is as it was. */
  async seal(sink: PageSink): Promise<void> {
    if (this.buffer.size === 0) return;
    const segment = await this.#writing(sink, (file) => this.buffer.write(file, this.#cache, loadPartKind));
    const view = new SegmentView(segment, UNSTAMPED, []);
    this.sealed.push({ view, edits: this.bufferEdits, replaces: Uint8Array.from(this.bufferReplaces) });
    this.buffer = new SegmentBuilder();
    this.bufferEdits = new PendingEdits();
    this.bufferReplaces = [];
  }

  /** Merges sealed segments for as long as `choose` finds a run. No reader has seen them, so they need no retention. */
  async merge(
    choose: (views: readonly SegmentView[]) => Run | undefined,
    stores: readonly Store[],
    shard: number,
  ): Promise<void> {
    for (;;) {
      const views = this.sealed.map(({ view, edits }) => edits.over(view, 0));
      const run = this.sealed.length > 1 ? choose(views) : undefined;
      if (!run) return;
      const pages = stores.map(({ files }) => files);
      const { segment, renumbered } = await this.#writing(pages[shard], (file) =>
        mergeSegments(views.slice(run.from, run.to), {
          file,
          pages,
          cache: this.#cache,
          kinds: loadPartKind,
          committed: false,
        }),
      );
      const replaces = new Uint8Array(segment.size);
      const merged = { view: new SegmentView(segment, UNSTAMPED, []), edits: new PendingEdits(), replaces };
      this.sealed.splice(run.from, run.to - run.from, ...(segment.size > 0 ? [merged] : [])).forEach((old, i) => {
        renumbered[i].forEach((doc, from) => doc >= 0 && (replaces[doc] = old.replaces[from]));
        if (!old.view.segment.file.unsaved) this.abandoned.push(old.view.segment.file.id);
      });
    }
  }

  /** The files to discard once the batch has ended. Those that its commit named are live by then, and so are spared. */
  get uploaded(): number[] {
    return [...this.abandoned, ...this.spilled];
  }

  /** The files of the sealed segments that are in the database. */
  get spilled(): number[] {
    return this.sealed.flatMap(({ view: { segment } }) => (segment.file.unsaved ? [] : segment.file.id));
  }

  async #writing<T>(sink: PageSink, write: (file: FileWriter) => Promise<T>): Promise<T> {
    const file = new FileWriter(sink);
    try {
      return await write(file);
    } catch (error) {
      this.abandoned.push(file.id);
      throw error;
    }
  }
}
