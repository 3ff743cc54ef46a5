import { IntList, partitionPoint } from '../../codec/int-list.js';
import type { Document } from '../../document/document.js';
import type { DocumentPart } from '../../document/part.js';
import type { Value } from '../../document/value.js';
import type { Cache } from '../../store/cache.js';
import type { FileWriter } from '../../store/file-writer.js';
import type { Steps } from '../../store/pace.js';
import { LENGTH_COLUMN, SEQUENCE_COLUMN, UNIQUE_TERMS_COLUMN } from '../column.js';
import { ColumnBuilder } from '../column-builder.js';
import { invert } from './inverter.js';
import { OccurrenceLog } from './occurrence-log.js';
import type { RecordTableWriter } from '../format/record-table.js';
import type { PartKinds } from '../reading/part-kind.js';
import type { Segment } from '../reading/segment.js';
import { SegmentWriter } from './segment-writer.js';
import { StringTable } from './string-table.js';
import { writeTermLists } from './term-list-writer.js';

const DOCUMENT_BYTES = 32;
const PART_BYTES = 200;

/** New documents in memory, until they are written as a segment. Writing leaves it whole, so a failure loses nothing. */
export class SegmentBuilder {
  /** A key may come again, if its earlier document is then deleted. */
  readonly #keys = new StringTable();
  /** By document. */
  readonly #keyIds = new IntList();
  /** By the id of a key, its last document. */
  readonly #latest = new IntList();
  readonly #log = new OccurrenceLog();
  readonly #columns = new Map<string, ColumnBuilder>();
  /** By document, up to the last that has any. */
  readonly #texts = { data: [] as string[], annotations: [] as string[] };
  readonly #parts = new Map<string, { kind: string; docs: number[]; bytes: Uint8Array[] }>();
  #bytes = 0;

  get size(): number {
    return this.#keyIds.length;
  }

  /** Roughly the most memory that it will need. */
  get bytes(): number {
    return this.#bytes + this.#log.bytes + this.#keys.bytes;
  }

  /** Copies a document in, and returns its number. `sequence` is its place among the writes to all shards. */
  add(key: string, document: Document, sequence?: number): number {
    const doc = this.size;
    const id = this.#keys.add('', key);
    this.#keyIds.push(id);
    if (id < this.#latest.length) this.#latest.array[id] = doc;
    else this.#latest.push(doc);
    for (const run of document.runs) this.#log.add(doc, run);
    for (const [slot, values] of document.values) for (const value of values) this.#addValue(slot, doc, value);
    if (document.parts.size > 0) for (const [name, part] of document.parts) this.#addPart(name, doc, part);
    this.#addValue(LENGTH_COLUMN, doc, document.length);
    if (sequence !== undefined) this.#addValue(SEQUENCE_COLUMN, doc, sequence);
    setText(this.#texts.data, doc, document.data);
    setText(this.#texts.annotations, doc, document.annotation);
    this.#bytes += DOCUMENT_BYTES + 2 * (document.data.length + document.annotation.length);
    return doc;
  }

  /** The number of the last document added under a key, or -1. */
  find(key: string): number {
    const id = this.#keys.find(key);
    return id < 0 ? -1 : this.#latest.array[id];
  }

  key(doc: number): string {
    return this.#keys.string(this.#keyIds.array[doc]);
  }

  text(table: 'data' | 'annotations', doc: number): string {
    return this.#texts[table].at(doc) ?? '';
  }

  parts(doc: number): Map<string, DocumentPart> {
    const parts = new Map<string, DocumentPart>();
    for (const [name, { kind, docs, bytes }] of this.#parts) {
      const at = partitionPoint(docs.length, (i) => docs[i] < doc);
      if (docs[at] === doc) parts.set(name, { kind, bytes: bytes[at] });
    }
    return parts;
  }

  async write(file: FileWriter, cache: Cache, kinds: PartKinds): Promise<Segment> {
    const { size } = this;
    const writer = new SegmentWriter(file, size);
    for (const name of ['data', 'annotations'] as const) {
      const texts = this.#texts[name];
      if (texts.length > 0) await writer.table(name, (table) => file.run(writeTexts(table, texts, size)));
    }
    await file.run(this.#log.settle());
    const ordinals = await file.run(invert(this.#log, writer));
    const termCounts = new Int32Array(size);
    await writer.termLists((table, encoder) =>
      file.run(writeTermLists(table, encoder, this.#log, ordinals, termCounts)),
    );
    await file.run(this.#writeKeys(writer));
    const unique = new ColumnBuilder();
    termCounts.forEach((count, doc) => unique.add(doc, count));
    for (const [name, column] of [...this.#columns, [UNIQUE_TERMS_COLUMN, unique] as const]) {
      writer.column(name, await file.run(column.build(size)));
    }
    for (const [name, entries] of this.#parts) {
      const kind = await kinds(entries.kind);
      await writer.part(name, entries.kind, (target) => kind.build(entries, target));
    }
    return writer.close(cache);
  }

  #addPart(name: string, doc: number, { kind, bytes }: DocumentPart): void {
    let entries = this.#parts.get(name);
    if (!entries) this.#parts.set(name, (entries = { kind, docs: [], bytes: [] }));
    entries.docs.push(doc);
    entries.bytes.push(new Uint8Array(bytes));
    this.#bytes += PART_BYTES + bytes.length;
  }

  #addValue(slot: string, doc: number, value: Value): void {
    let column = this.#columns.get(slot);
    if (!column) this.#columns.set(slot, (column = new ColumnBuilder()));
    const before = column.bytes;
    column.add(doc, value);
    this.#bytes += column.bytes - before;
  }

  *#writeKeys({ keys }: SegmentWriter): Steps {
    for (let doc = 0; doc < this.size; doc++) {
      keys.add(this.key(doc), this.#latest.array[this.#keyIds.array[doc]] === doc);
      if (doc % 4096 === 4095) yield;
    }
  }
}

function setText(texts: string[], doc: number, text: string): void {
  if (text === '') return;
  while (texts.length < doc) texts.push('');
  texts.push(text);
}

function* writeTexts(table: RecordTableWriter, texts: readonly string[], size: number): Steps {
  for (let doc = 0; doc < size; doc++) {
    const bytes = Buffer.from(texts.at(doc) ?? '');
    if (table.add(bytes, 0, bytes.length)) yield;
  }
}
