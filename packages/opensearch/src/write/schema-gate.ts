import type { DocumentPatch } from 'xapling/core';
import type { CommitHook } from 'xapling/core/internal';
import { mappingOf } from '../mapping/mapping.js';
import { deliver, type Sender } from './bulk.js';
import type { DocumentWrites } from './document-writes.js';
import type { WriterLink } from './index-link.js';
import { MapEdits, type WriterState, type WrittenIndex } from './writer-state.js';

/** Lets documents through only while the writer's schema fits the index's, and widens the mapping when the schema grows. */
export class SchemaGate {
  /** The keys of the metadata that the hook sets. */
  readonly keys = new Set<string>();
  readonly #link: WriterLink;
  readonly #writes: DocumentWrites;
  readonly #hook: CommitHook | undefined;
  /** The concrete index and the metadata that the hook last accepted. */
  #accepted = '';
  #mapped: { readonly concrete: string; readonly fields: object } | undefined;

  constructor(link: WriterLink, writes: DocumentWrites, hook: CommitHook | undefined) {
    this.#link = link;
    this.#writes = writes;
    this.#hook = hook;
  }

  /** `Sender.admit`. */
  readonly admit = async (): Promise<WrittenIndex> => {
    let hasGrown = false;
    const state = await this.#link.change(async (newest) => {
      const next = await this.#consult(newest);
      hasGrown ||= next !== undefined;
      return next;
    });
    // Writers with the old schema are only now kept out.
    if (hasGrown as boolean) await this.#fillGroups();
    this.#accepted = stampOf(state);
    return state;
  };

  /** `Sender.redo`. */
  readonly redo: Sender['redo'] = (held, changes) => this.#writes.ofHeld(this.#link.state.concrete, held, changes);

  /** The number of documents, which is 0 only if there are none, refreshed or not. */
  async count(): Promise<number> {
    return (await this.#link.count()) || this.#link.refresh().then(() => this.#link.count());
  }

  /** Runs the hook, and gives the state with what it adds, if anything. The index is ready for that state by then. */
  async #consult(state: WrittenIndex): Promise<WriterState | undefined> {
    if (stampOf(state) === this.#accepted) return undefined;
    const metadata = new Map(state.stored.metadata);
    const added = this.#hook?.({ documentCount: await this.count(), getMetadata: (key) => metadata.get(key) }) ?? {};
    for (const key of Object.keys(added)) this.keys.add(key);
    if (Object.entries(added).every(([key, value]) => metadata.get(key) === value)) return undefined;
    const { fields } = this.#writes;
    if (this.#mapped?.concrete !== state.concrete || this.#mapped.fields !== fields) {
      await this.#link.request({ method: 'PUT', path: '_mapping', body: mappingOf(fields) });
      this.#mapped = { concrete: state.concrete, fields };
    }
    await this.#fillGroups();
    return new MapEdits().setMetadata(added).applyTo(state.stored);
  }

  /** Gives old documents the field that a search collapses by, where the schema has gained COLLAPSE. */
  async #fillGroups(): Promise<void> {
    const link = this.#link;
    const groups = [...this.#writes.fields.slots.values()].filter(({ collapses }) => collapses);
    if (groups.length === 0) return;
    const lacking = {
      bool: { should: groups.map(({ group }) => ({ bool: { must_not: { exists: { field: group } } } })) },
    };
    const errors: unknown[] = [];
    const sender: Sender = { link, admit: () => link.readUnlocked(), redo: this.redo, refuse: (e) => errors.push(e) };
    await link.refresh();
    for await (const group of link.scan(lacking, true)) {
      const writes = await Promise.all(
        group.map(async (held) => [held._id, await this.redo(held, [noChange])] as const),
      );
      await deliver(sender, new Map(writes));
      if (errors.length > 0) throw errors[0];
    }
    await link.refresh();
  }
}

/** Applying an empty patch fills in the fields that follow from the others. */
function noChange(): DocumentPatch {
  return {};
}

function stampOf({ concrete, stored }: WrittenIndex): string {
  return JSON.stringify([concrete, stored.metadata]);
}
