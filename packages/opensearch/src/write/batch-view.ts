import type { DocumentId, Slot, StoredDocument, Value } from 'xapling/core';
import { checkId, type UncountedView } from 'xapling/core/internal';
import { keyOf } from '../mapping/encoding.js';
import { fromFieldValue, storedOf, type DocumentSource } from '../mapping/source.js';
import type { Write } from './bulk.js';
import type { DocumentWrites } from './document-writes.js';
import type { WriterLink } from './index-link.js';
import type { WriterState } from './writer-state.js';

/** What a view is made of. */
export interface ViewParts {
  readonly link: WriterLink;
  readonly writes: DocumentWrites;
  /** With the batch's edits. */
  readonly state: WriterState;
  /** The writes that have not been sent. */
  readonly waiting: ReadonlyMap<string, Write>;
  /** Makes those that have been sent searchable. */
  readonly refresh: () => Promise<void>;
}

/** What the server has, with a batch's waiting writes laid over it. Reading it sends none of them. */
export function viewOf({ link, writes, state, waiting, refresh }: ViewParts): UncountedView {
  const [metadata, synonyms] = [new Map(state.metadata), new Map(state.synonyms)];
  const keysOf = (map: Map<string, unknown>, prefix = ''): string[] =>
    [...map.keys()].filter((key) => key.startsWith(prefix));

  async function sources(ids: readonly DocumentId[]): Promise<(DocumentSource | undefined)[]> {
    const keys = ids.map((id) => keyOf(checkId(id)));
    const own = keys.map((key) => waiting.get(key));
    const held = (await link.fetch(keys.filter((_, i) => !own[i]))).reverse();
    return own.map((write) => (write ? (JSON.parse(write.json ?? 'null') ?? undefined) : held.pop()?._source));
  }

  return {
    name: link.name,
    revision: state.revision,
    getMetadata: (key) => metadata.get(key),
    metadataKeys: (prefix) => keysOf(metadata, prefix),
    synonyms: (key) => synonyms.get(key) ?? [],
    synonymKeys: (prefix) => keysOf(synonyms, prefix),
    async getStored(ids: readonly DocumentId[]): Promise<(StoredDocument | undefined)[]> {
      return (await sources(ids)).map((source) => source && storedOf(source));
    },
    async getValues(ids: readonly DocumentId[], slot: Slot): Promise<(readonly Value[])[]> {
      const name = writes.fields.slot(slot)?.name ?? '';
      return (await sources(ids)).map((source) => ((source?.[name] ?? []) as Value[]).map(fromFieldValue));
    },
    async *ids(): AsyncGenerator<DocumentId> {
      const own = new Map(waiting);
      await refresh();
      for await (const id of (await link.reader(writes.layout)).ids()) if (!own.has(keyOf(id))) yield id;
      for (const { id, json } of own.values()) if (json !== undefined) yield id;
    },
  };
}

/** The number of documents in a view. */
export async function countOf({ link, waiting, refresh }: ViewParts): Promise<number> {
  await refresh();
  const others = { bool: { must_not: { ids: { values: [...waiting.keys()] } } } };
  const { total } = (await link.search({ query: others, size: 0, track_total_hits: true })).hits;
  return total.value + [...waiting.values()].filter(({ json }) => json !== undefined).length;
}
