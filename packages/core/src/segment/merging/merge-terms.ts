import { IntList } from '../../codec/int-list.js';
import type { DictionaryBlock } from '../format/dictionary.js';
import { DictionaryCursor, lowestKey, openCursors, type MergeSource } from './merge-source.js';
import { PostingsBuffer } from '../postings-buffer.js';
import type { TermEntry } from '../format/dictionary-entry.js';
import type { SegmentWriter } from '../building/segment-writer.js';

/** Where the sources' terms went. */
export interface TermOrdinals {
  /** For each source, the new ordinal of each of its own; -1 for a term that no live document has. */
  readonly moved: readonly IntList[];
  /** The new ordinals of the terms that patches added. */
  readonly added: ReadonlyMap<string, number>;
  /** For each source, by old ordinal, the terms that one of its patches may have cleared. */
  readonly touched: readonly ReadonlyMap<number, string>[];
}

function append(buffer: PostingsBuffer, source: MergeSource, entry: TermEntry): void {
  source.view.segment.format.appendStored(
    buffer,
    entry.termFrequency,
    source.bytes(entry.postings),
    source.bytes(entry.positions),
  );
}

/** The postings of one term, gathered from each source in turn. */
class Gathered extends PostingsBuffer {
  readonly #own = new PostingsBuffer();

  /** Adds a source's live postings: its own, if it has an entry, and those that patches added. */
  add(term: string, source: MergeSource, entry: TermEntry | undefined): void {
    const { renumbered, view } = source;
    const patches = view.patches?.touches(term) ? view.patches : undefined;
    if (patches || view.deletedCount > 0) {
      this.#own.clear();
      if (entry) append(this.#own, source, entry);
      this.#addLive(renumbered, patches?.added.get(term) ?? [], (doc) => patches?.clears(doc, term));
    } else if (entry) {
      // Every posting stays, and every document's number moves by the same amount.
      const from = this.size;
      append(this, source, entry);
      for (let i = from, shift = renumbered[0]; i < this.size; i++) this.docs[i] += shift;
    }
  }

  #addLive(renumbered: Int32Array, added: readonly number[], isCleared: (doc: number) => boolean | undefined): void {
    const { docs, wdfs, counts, gaps, size, gapCount } = this.#own;
    this.reserve(size + added.length, gapCount);
    let nextAdded = 0;
    for (let i = 0, start = 0; i < size; start += counts[i++]) {
      while (nextAdded < added.length && added[nextAdded] < docs[i]) this.#push(renumbered[added[nextAdded++]], 0, 0);
      if (renumbered[docs[i]] < 0 || isCleared(docs[i])) continue;
      this.#push(renumbered[docs[i]], wdfs[i], counts[i]);
      for (let at = start; at < start + counts[i]; at++) this.gaps[this.gapCount++] = gaps[at];
    }
    while (nextAdded < added.length) this.#push(renumbered[added[nextAdded++]], 0, 0);
  }

  #push(doc: number, wdf: number, count: number): void {
    if (doc < 0) return;
    this.docs[this.size] = doc;
    this.wdfs[this.size] = wdf;
    this.counts[this.size++] = count;
  }
}

/** Writes every term that a live document of the sources has. */
export async function mergeTerms(sources: readonly MergeSource[], writer: SegmentWriter): Promise<TermOrdinals> {
  const cursors = await openCursors(sources);
  const addedTerms = [...new Set(sources.flatMap(({ view }) => view.patches?.termsUnder('') ?? []))].sort();
  const addedCursor = new DictionaryCursor((addedTerms.length > 0 ? [{ keys: addedTerms, fields: [] }] : []).values());
  const all = [...cursors, addedCursor];
  const moved = sources.map(() => new IntList());
  const added = new Map<string, number>();
  const touched = sources.map(() => new Map<number, string>());
  const gathered = new Gathered();

  for (let term = lowestKey(all), work = 0; term !== undefined; term = lowestKey(all)) {
    gathered.clear();
    for (let i = 0; i < sources.length; i++) {
      const { key, block, at } = cursors[i];
      if (key !== term && addedCursor.key !== term) continue;
      const entry = key === term ? sources[i].view.segment.format.termEntry(block as DictionaryBlock, at) : undefined;
      const span = entry && ([entry.postings[0], entry.postings[1] + entry.positions[1]] as const);
      if (span && !sources[i].has(span)) await sources[i].fetch(span);
      if (entry && sources[i].view.patches?.touches(term)) touched[i].set(cursors[i].ordinal, term);
      gathered.add(term, sources[i], entry);
    }
    const ordinal = gathered.size > 0 ? writer.term(term, gathered) : -1;
    if (addedCursor.key === term) added.set(term, ordinal);
    for (let i = 0; i < all.length; i++) {
      if (all[i].key !== term) continue;
      all[i].advance();
      moved.at(i)?.push(ordinal);
    }
    work += 64 + gathered.size;
    if (work < 16384) continue;
    work = 0;
    if (writer.file.due) await writer.file.rest();
  }
  return { moved, added, touched };
}
