import { ByteReader } from '../../codec/byte-reader.js';
import type { Cache } from '../../store/cache.js';
import type { Loader } from '../../store/loader.js';
import type { PagedFile } from '../../store/paged-file.js';
import { Dictionary, type DictionaryLayout } from '../format/dictionary.js';
import type { StoredKeys } from '../format/key-table.js';
import type { SegmentLayout } from '../format/layout.js';
import { RecordTable, type RecordTableLayout } from '../format/record-table.js';

/** Format 1 has each key twice: in a table by document, and in a dictionary of document numbers. */
export class KeyReader implements StoredKeys {
  readonly #dictionary: Dictionary;
  readonly #table: RecordTable;

  constructor(file: PagedFile, layout: SegmentLayout, cache: Cache) {
    const { keys, tables } = layout as unknown as { keys: DictionaryLayout; tables: { keys: RecordTableLayout } };
    this.#dictionary = new Dictionary(file, keys, cache);
    this.#table = new RecordTable(file, tables.keys, cache);
  }

  find(key: string, loader: Loader): number {
    const found = this.#dictionary.find(key, loader);
    return found ? found.block.fields[found.at] : -1;
  }

  key(doc: number, loader: Loader): string | undefined {
    const record = this.#table.record(doc, loader);
    return record && new ByteReader(record).string();
  }

  range(from: number, to: number, loader: Loader): string[] | undefined {
    return loader.whole(() => Array.from({ length: to - from }, (_, i) => this.key(from + i, loader) ?? ''));
  }

  prepare(loader: Loader): void {
    this.#table.index(loader);
  }
}
