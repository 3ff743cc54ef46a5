import { ByteWriter } from '../codec/byte-writer.js';
import type { Document } from '../document/document.js';
import type { Value } from '../document/value.js';
import type { Cache } from '../store/cache.js';
import type { FileWriter } from '../store/file-writer.js';
import type { Steps } from '../store/pace.js';
import { LENGTH_COLUMN, SEQUENCE_COLUMN, UNIQUE_TERMS_COLUMN } from './column.js';
import { ColumnBuilder } from './column-builder.js';
import { Inverter, writeTermLists } from './inverter.js';
import type { RecordTableWriter } from './record-table.js';
import type { Segment } from './segment.js';
import { SegmentWriter } from './segment-writer.js';
import { sortStrings } from './sort-strings.js';
import { StringTable } from './string-table.js';

const DOCUMENT_BYTES = 64;

/** New documents in memory, until they are written as a segment. Writing leaves it whole, so a failure loses nothing. */
export class SegmentBuilder {
  /** Each document's key. A key may come again, if its earlier document is then deleted. */
  readonly keys: string[] = [];
  readonly #distinctKeys = new StringTable();
  /** By the id of a key, its last document. */
  readonly #latest: number[] = [];
  readonly #inverter = new Inverter();
  readonly #columns = new Map<string, ColumnBuilder>();
  readonly #texts = { data: [] as string[], annotations: [] as string[] };
  #bytes = 0;

  /** Roughly the most memory that it will need. */
  get bytes(): number {
    return this.#bytes + this.#inverter.bytes + this.#distinctKeys.bytes;
  }

  /** Copies a document in, and returns its number. `sequence` is its place among the writes to all shards. */
  add(key: string, document: Document, sequence?: number): number {
    const doc = this.keys.push(key) - 1;
    this.#latest[this.#distinctKeys.intern('', key)] = doc;
    for (const run of document.runs) this.#inverter.add(doc, run);
    for (const [slot, values] of document.values) for (const value of values) this.#addValue(slot, doc, value);
    this.#addValue(LENGTH_COLUMN, doc, document.length);
    if (sequence !== undefined) this.#addValue(SEQUENCE_COLUMN, doc, sequence);
    this.#texts.data.push(document.data);
    this.#texts.annotations.push(document.annotation);
    this.#bytes += DOCUMENT_BYTES + 2 * (document.data.length + document.annotation.length);
    return doc;
  }

  /** The number of the last document added under a key, or -1. */
  find(key: string): number {
    const id = this.#distinctKeys.find('', key);
    return id < 0 ? -1 : this.#latest[id];
  }

  text(table: 'data' | 'annotations', doc: number): string {
    return this.#texts[table][doc];
  }

  async write(file: FileWriter, cache: Cache): Promise<Segment> {
    const size = this.keys.length;
    const writer = new SegmentWriter(file, size);
    for (const name of ['data', 'annotations'] as const) {
      const texts = this.#texts[name];
      if (texts.some((text) => text !== '')) await writer.table(name, (table) => file.run(writeTexts(table, texts)));
    }
    const lists = await file.run(this.#inverter.write(writer, size));
    await writer.table('termLists', (table) => file.run(writeTermLists(table, lists)));
    await writer.table('keys', (table) => file.run(this.#writeKeys(writer, table)));
    const unique = new ColumnBuilder();
    lists.ends.forEach((end, doc) => unique.add(doc, end - (doc > 0 ? lists.ends[doc - 1] : 0)));
    for (const [name, column] of [...this.#columns, [UNIQUE_TERMS_COLUMN, unique] as const]) {
      writer.column(name, await file.run(column.build(size)));
    }
    return writer.close(cache);
  }

  #addValue(slot: string, doc: number, value: Value): void {
    let column = this.#columns.get(slot);
    if (!column) this.#columns.set(slot, (column = new ColumnBuilder()));
    const before = column.bytes;
    column.add(doc, value);
    this.#bytes += column.bytes - before;
  }

  *#writeKeys(writer: SegmentWriter, table: RecordTableWriter): Steps {
    const record = new ByteWriter();
    for (const key of this.keys) {
      record.length = 0;
      record.string(key);
      if (table.add(record.buffer, 0, record.length)) yield;
    }
    let written = 0;
    for (const key of yield* sortStrings(this.#distinctKeys.strings)) {
      writer.key(key, this.find(key));
      if (++written % 4096 === 0) yield;
    }
  }
}

function* writeTexts(table: RecordTableWriter, texts: readonly string[]): Steps {
  for (const text of texts) {
    const bytes = Buffer.from(text);
    if (table.add(bytes, 0, bytes.length)) yield;
  }
}
