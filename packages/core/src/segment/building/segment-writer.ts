import { IntList } from '../../codec/int-list.js';
import type { Cache } from '../../store/cache.js';
import type { FileWriter } from '../../store/file-writer.js';
import type { Span } from '../../store/paged-file.js';
import type { Column } from '../column.js';
import { writeColumn } from '../format/column-codec.js';
import { DictionaryWriter } from '../format/dictionary.js';
import { KeyTableWriter } from '../format/key-table.js';
import { TermListEncoder } from '../format/term-list-codec.js';
import type { PostingsBuffer } from '../postings-buffer.js';
import { writePositions } from '../format/positions-codec.js';
import { writePostings } from '../format/postings-codec.js';
import { RecordTableWriter, type RecordTableLayout } from '../format/record-table.js';
import { TERM_FIELDS } from '../format/dictionary-entry.js';
import { NEWEST_FORMAT } from '../format/index.js';
import type { SegmentLayout, StoredPart, RecordTableName } from '../format/layout.js';
import type { PartTarget } from '../reading/part-kind.js';
import { Segment } from '../reading/segment.js';

/** Lays out one segment file, for a batch of new documents and for a merge alike. */
export class SegmentWriter {
  readonly file: FileWriter;
  readonly keys: KeyTableWriter;
  readonly #size: number;
  readonly #terms = new DictionaryWriter(TERM_FIELDS);
  /** By ordinal. */
  readonly #frequencies = new IntList();
  #ranks: Span = [0, 0];
  readonly #columns: [string, Span][] = [];
  readonly #tables: Partial<Record<RecordTableName, RecordTableLayout>> = {};
  readonly #parts: [string, StoredPart][] = [];

  constructor(file: FileWriter, size: number) {
    this.file = file;
    this.#size = size;
    this.keys = new KeyTableWriter(size);
  }

  /** Adds the next term in order, and returns its ordinal. All terms are written together, with nothing between. */
  term(term: string, postings: PostingsBuffer): number {
    this.#frequencies.push(postings.size);
    const { file } = this;
    const start = file.offset;
    writePostings(file.out, postings, this.#size);
    const middle = file.offset;
    writePositions(file.out, postings);
    let collectionFrequency = 0;
    for (let i = 0; i < postings.size; i++) collectionFrequency += postings.wdfs[i];

    const terms = this.#terms;
    const gap = terms.atBlockStart ? start : 0;
    terms.key(term);
    terms.field(postings.size);
    terms.field(collectionFrequency);
    terms.field(gap);
    terms.field(middle - start);
    terms.field(file.offset - middle);
    return terms.size - 1;
  }

  /** Writes the term lists, after all the terms. `fill` adds a record for every document. */
  async termLists(fill: (table: RecordTableWriter, encoder: TermListEncoder) => Promise<void>): Promise<void> {
    const encoder = new TermListEncoder(this.#frequencies.view());
    const start = this.file.offset;
    encoder.writeRanks(this.file.out);
    this.#ranks = this.file.spanFrom(start);
    await this.table('termLists', (table) => fill(table, encoder));
  }

  column(name: string, column: Column): void {
    if (column.values.length === 0) return;
    const start = this.file.offset;
    writeColumn(this.file.out, column);
    this.#columns.push([name, this.file.spanFrom(start)]);
  }

  /** Writes a table; `fill` adds a record for every document. */
  async table(name: RecordTableName, fill: (table: RecordTableWriter) => Promise<void>): Promise<void> {
    const table = new RecordTableWriter(this.file, { compressed: name === 'data' || name === 'annotations' });
    await fill(table);
    this.#tables[name] = table.close();
  }

  /** Writes an optional part. `write` gives its layout, or `undefined` to leave it out. */
  async part(name: string, kind: string, write: (target: PartTarget) => Promise<unknown>): Promise<void> {
    const layout = await write({ name, file: this.file, size: this.#size });
    if (layout !== undefined) this.#parts.push([name, { kind, layout }]);
  }

  async close(cache: Cache): Promise<Segment> {
    const { file } = this;
    const { keys, filter } = await this.keys.writeTo(file);
    const terms = await this.#terms.writeTo(file);
    const layout: SegmentLayout = {
      format: NEWEST_FORMAT.version,
      size: this.#size,
      terms,
      keys,
      filter,
      ranks: this.#ranks,
      columns: this.#columns,
      tables: this.#tables,
      ...(this.#parts.length > 0 && { parts: this.#parts }),
    };
    const footer = Buffer.from(JSON.stringify(layout));
    file.out.bytes(footer);
    return new Segment(await file.close(cache), footer.length, layout, cache);
  }
}
