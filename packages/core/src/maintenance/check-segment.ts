import { compareValues } from '../document/value.js';
import { loadPartKind } from '../parts/index.js';
import { LENGTH_COLUMN, REVISION_COLUMN, SEQUENCE_COLUMN, type Column } from '../segment/column.js';
import type { DictionaryBlock } from '../segment/format/dictionary.js';
import { idOf } from '../segment/key.js';
import { HashedKey } from '../segment/format/key-filter.js';
import { MergeSource, openCursors } from '../segment/merging/merge-source.js';
import type { TermEntry } from '../segment/format/dictionary-entry.js';
import type { RecordTableName } from '../segment/format/layout.js';
import type { SegmentView } from '../segment/reading/segment-view.js';
import { TermList } from '../segment/term-list.js';
import type { PageSource } from '../store/loader.js';
import { Pace } from '../store/pace.js';
import type { Span } from '../store/paged-file.js';
import type { FaultKind } from './report.js';

/** A number for one posting. Added up by document, they show whether two sets of postings are the same. */
function postingMark(ordinal: number, wdf: number): number {
  const mixed = Math.imul(ordinal + 1, 0x9e3779b1) ^ Math.imul(wdf + 1, 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35);
}

function isAscendingBelow(numbers: ArrayLike<number>, from: number, to: number, limit: number): boolean {
  for (let i = from, previous = -1; i < to; previous = numbers[i++]) {
    if (numbers[i] <= previous || numbers[i] >= limit) return false;
  }
  return true;
}

function columnFault({ values, ordinals, starts, size }: Column): string | undefined {
  if (values.some((value, i) => i > 0 && compareValues(values[i - 1], value) >= 0))
    return 'has its values out of order';
  for (let doc = 0; doc < size; doc++) {
    const sound = starts
      ? isAscendingBelow(ordinals, starts[doc], starts[doc + 1], values.length)
      : ordinals[doc] < values.length;
    if (!sound) return `gives document ${doc} a value that it does not have`;
  }
  return undefined;
}

/** Checks that the parts of one segment agree with each other. It reads front to back, as a merge does. */
export class SegmentCheck {
  readonly #view: SegmentView;
  readonly #source: MergeSource;
  readonly #fault: (kind: FaultKind, message: string) => void;
  readonly #pace = new Pace();
  /** By document, from the postings. */
  readonly #marks: Int32Array;
  readonly #lengths: Float64Array;

  constructor(view: SegmentView, pages: readonly PageSource[], fault: (kind: FaultKind, message: string) => void) {
    this.#view = view;
    this.#source = new MergeSource(view, 0, pages);
    this.#fault = fault;
    this.#marks = new Int32Array(view.size);
    this.#lengths = new Float64Array(view.size);
  }

  edits(revision: number): void {
    const { layers, size, stamp } = this.#view;
    const deleted = Int32Array.from(layers.flatMap(({ edits }) => [...edits.deleted])).sort();
    if (!isAscendingBelow(deleted, 0, deleted.length, size)) {
      this.#fault('edits', 'a document is deleted twice, or is not in the segment');
    }
    if (stamp.revision > revision) this.#fault('manifest', `the segment has the later revision ${stamp.revision}`);
    for (const [doc, patch] of layers.flatMap(({ edits }) => [...edits.patches])) {
      if (doc >= size) this.#fault('edits', `a patch is for document ${doc}, which is not in the segment`);
      if (patch.revision > revision) this.#fault('edits', `a patch has the later revision ${patch.revision}`);
    }
  }

  /** It must run before `termLists` and `columns`, which compare with what it has added up. */
  async postings(): Promise<void> {
    const [cursor] = await openCursors([this.#source]);
    for (let previous = ''; cursor.key !== undefined; previous = cursor.key, cursor.advance()) {
      const entry = this.#view.segment.format.termEntry(cursor.block as DictionaryBlock, cursor.at);
      const span: Span = [entry.postings[0], entry.postings[1] + entry.positions[1]];
      if (!this.#source.has(span)) await this.#source.fetch(span);
      const fault = cursor.key <= previous ? 'is out of order' : this.#postingsFault(entry, cursor.ordinal);
      if (fault) this.#fault('postings', `the term ${JSON.stringify(cursor.key)} ${fault}`);
      if (cursor.at === 0 && this.#pace.due) await this.#pace.rest();
    }
  }

  async termLists(): Promise<void> {
    const decode = await this.#source.load(this.#view.segment.termListDecoder);
    const list = new TermList();
    await this.#eachRecord('termLists', (doc, record) => {
      decode(record, 0, record.length, list);
      let mark = 0;
      for (let i = 0; i < list.size; i++) mark = (mark + postingMark(list.ordinals[i], list.wdfs[i])) | 0;
      if (mark !== this.#marks[doc])
        this.#fault('termList', `the term list of document ${doc} differs from its postings`);
    });
  }

  async columns({ revision, sharded }: { revision: number; sharded: boolean }): Promise<void> {
    const { segment, size } = this.#view;
    const read = (name: string): Promise<Column> => this.#source.load((loader) => segment.column(name, loader));
    for (const name of segment.columnSpans.keys()) {
      const column = await read(name);
      const late = name === REVISION_COLUMN && column.values.some((value) => Number(value) > revision);
      const fault = late ? 'has a revision later than the index' : columnFault(column);
      if (fault) this.#fault('column', `the column ${JSON.stringify(name)} ${fault}`);
      if (this.#pace.due) await this.#pace.rest();
    }
    if (sharded && !segment.columnSpans.has(SEQUENCE_COLUMN)) this.#fault('column', 'the order of writes is missing');
    const lengths = await read(LENGTH_COLUMN);
    for (let doc = 0; doc < size; doc++) {
      // A patch may take terms from a document, which keeps its length.
      if (lengths.value(doc) !== undefined && lengths.number(doc) >= this.#lengths[doc]) continue;
      this.#fault(
        'length',
        `document ${doc} has the length ${lengths.number(doc)}, but its wdf add up to ${this.#lengths[doc]}`,
      );
    }
  }

  async storedText(): Promise<void> {
    for (const name of ['data', 'annotations'] as const) {
      if (this.#view.segment.tables[name]) await this.#eachRecord(name, () => undefined);
    }
  }

  async parts(): Promise<void> {
    for (const [name, { kind, layout }] of this.#view.segment.parts) {
      const fault = (message: string): void => this.#fault('part', `the part ${JSON.stringify(name)} ${message}`);
      await (await loadPartKind(kind)).check(this.#source.part(layout), fault);
    }
  }

  /** Resolves to the keys of the live documents. */
  async keys(): Promise<string[]> {
    const view = this.#view;
    const keys: string[] = [];
    for await (const [, some] of this.#source.keys()) {
      keys.push(...some);
      if (this.#pace.due) await this.#pace.rest();
    }
    const live = keys.flatMap((_, doc) => (view.isDeleted(doc) ? [] : doc));
    for (let from = 0; from < live.length; from += 1024) {
      const lost = await this.#source.load((loader) =>
        live.slice(from, from + 1024).filter((doc) => view.find(new HashedKey(keys[doc]), loader) !== doc),
      );
      for (const doc of lost)
        this.#fault('key', `document ${doc} is not found under its id ${JSON.stringify(idOf(keys[doc]))}`);
      if (this.#pace.due) await this.#pace.rest();
    }
    return live.map((doc) => keys[doc]);
  }

  #postingsFault(entry: TermEntry, ordinal: number): string | undefined {
    const { size, segment } = this.#view;
    const count = entry.termFrequency;
    if (count < 1 || count > size) return `has the term frequency ${count} in ${size} documents`;
    const [docs, wdfs] = [new Int32Array(count), new Int32Array(count)];
    segment.format.readRawPostings(this.#source.bytes(entry.postings), count, docs, wdfs, 0);
    if (!isAscendingBelow(docs, 0, count, size)) return 'has postings out of order, or of documents that are not there';
    let total = 0;
    for (let i = 0; i < count; i++) {
      total += wdfs[i];
      this.#lengths[docs[i]] += wdfs[i];
      this.#marks[docs[i]] += postingMark(ordinal, wdfs[i]);
    }
    if (total !== entry.collectionFrequency) {
      return `has the collection frequency ${entry.collectionFrequency}, but its wdf add up to ${total}`;
    }
    if (entry.positions[1] === 0) return undefined;
    const { starts, positions } = segment.format.readPositions(this.#source.bytes(entry.positions), wdfs);
    for (let i = 0; i < count; i++) {
      if (!isAscendingBelow(positions, starts[i], starts[i + 1], Infinity)) return 'has positions out of order';
    }
    return undefined;
  }

  async #eachRecord(name: RecordTableName, visit: (doc: number, record: Uint8Array) => void): Promise<void> {
    const source = this.#source;
    const table = this.#view.segment.tables[name];
    const { firsts, offsets } = table
      ? await source.load((loader) => table.index(loader))
      : { firsts: [0], offsets: [] };
    let doc = 0;
    for (let block = 0; table && block + 1 < firsts.length && doc === firsts[block]; block++) {
      const span: Span = [offsets[block], offsets[block + 1] - offsets[block]];
      if (!source.has(span)) await source.fetch(span);
      const { bytes, bounds } = table.decode(doc, source.bytes(span));
      for (let i = 0; i < bounds.length; i += 2) visit(doc++, bytes.subarray(bounds[i], bounds[i + 1]));
      if (this.#pace.due) await this.#pace.rest();
    }
    if (doc !== this.#view.size || doc !== firsts.at(-1)) {
      this.#fault('records', `the table "${name}" has ${doc} records for ${this.#view.size} documents`);
    }
  }
}
