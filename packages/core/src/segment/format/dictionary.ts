import { ByteReader } from '../../codec/byte-reader.js';
import { ByteWriter } from '../../codec/byte-writer.js';
import { partitionPoint } from '../../codec/int-list.js';
import { Memo, type Cache } from '../../store/cache.js';
import type { FileWriter } from '../../store/file-writer.js';
import type { Loader } from '../../store/loader.js';
import type { PagedFile, Span } from '../../store/paged-file.js';
import { keyIn, search } from './dictionary-search.js';

/** Entries to a block, so an entry's ordinal gives its block. */
const BLOCK = 32;
const STRING_BYTES = 32;

/** Where a dictionary lies in its file. */
export interface DictionaryLayout {
  readonly blocks: Span;
  readonly index: Span;
  /** How many numbers each entry has. */
  readonly width: number;
}

/** Consecutive entries. Entry `i` has the numbers `fields[i * width ...]`. */
export interface DictionaryBlock {
  readonly keys: readonly string[];
  readonly fields: readonly number[];
}

interface BlockIndex {
  readonly firstKeys: readonly string[];
  /** One more than there are blocks. */
  readonly offsets: readonly number[];
}

/** Writes a sorted, prefix-compressed map from strings to a few numbers each. */
export class DictionaryWriter {
  size = 0;
  readonly #width: number;
  readonly #blocks = new ByteWriter();
  readonly #index = new ByteWriter();
  #previous = '';
  #firstKey = '';
  #blockStart = 0;

  constructor(width: number) {
    this.#width = width;
  }

  get atBlockStart(): boolean {
    return this.size % BLOCK === 0;
  }

  /** Starts the entry of a key above all so far. `width` calls of `field` must follow. */
  key(key: string): void {
    if (this.atBlockStart) {
      this.#index.varint(this.#blocks.length - this.#blockStart);
      this.#index.string(key, this.#firstKey);
      this.#blockStart = this.#blocks.length;
      this.#firstKey = key;
    } else {
      this.#blocks.string(key, this.#previous);
    }
    this.#previous = key;
    this.size++;
  }

  field(value: number): void {
    this.#blocks.varint(value);
  }

  async writeTo(file: FileWriter): Promise<DictionaryLayout> {
    const blocks = await file.append(this.#blocks.view());
    return { blocks, index: await file.append(this.#index.view()), width: this.#width };
  }
}

/** The first index whose key is not below `key`. */
function lowerBound(keys: readonly string[], key: string): number {
  let low = 0;
  for (let high = keys.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (keys[middle] < key) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The last block that starts at or before `key`, or -1. */
function blockOf(firstKeys: readonly string[], key: string): number {
  const after = lowerBound(firstKeys, key);
  return after < firstKeys.length && firstKeys[after] === key ? after : after - 1;
}

function stringBytes(text: string): number {
  return STRING_BYTES + 2 * text.length;
}

function stringsBytes(strings: readonly string[]): number {
  return strings.reduce((bytes, text) => bytes + stringBytes(text), 0);
}

const SEARCHED = { fields: [0.5] };

/** Reads what `DictionaryWriter` wrote, a block at a time. */
export class Dictionary {
  readonly #file: PagedFile;
  readonly #layout: DictionaryLayout;
  readonly #index: Memo<0, BlockIndex>;
  readonly #blocks: Memo<number, DictionaryBlock>;
  readonly #keys: Memo<number, string>;

  constructor(file: PagedFile, layout: DictionaryLayout, cache: Cache) {
    this.#file = file;
    this.#layout = layout;
    this.#index = new Memo(cache, 'costly');
    this.#blocks = new Memo(cache);
    this.#keys = new Memo(cache);
  }

  blockCount(loader: Loader): number {
    return this.#loadIndex(loader)?.firstKeys.length ?? 0;
  }

  /** The block that holds a key, and the key's place in it. */
  find(key: string, loader: Loader): { block: DictionaryBlock; at: number } | undefined {
    const number = this.#blockOf(key, loader);
    const block = number < 0 ? undefined : this.block(number, loader);
    if (!block) return undefined;
    const at = lowerBound(block.keys, key);
    return block.keys[at] === key ? { block, at } : undefined;
  }

  /**
   * A key's place in its block, and the numbers of the block's entries up to its own, which the next call overwrites. It
   * compares the stored bytes and makes no strings, so it is several times quicker than decoding the block.
   */
  lookUp(key: string, loader: Loader): { block: Pick<DictionaryBlock, 'fields'>; at: number } | undefined {
    const index = this.#loadIndex(loader);
    const number = index ? blockOf(index.firstKeys, key) : -1;
    const bytes = index && number >= 0 ? this.#stored(index, number, loader) : undefined;
    if (!index || !bytes) return undefined;
    const at = search(new ByteReader(bytes), index.firstKeys[number], key, this.#layout.width, SEARCHED.fields);
    return at < 0 ? undefined : { block: SEARCHED, at };
  }

  keyAt(ordinal: number, loader: Loader): string | undefined {
    return (
      this.#keys.get(ordinal) ?? loader.keep(this.#keys, ordinal, () => this.#readKey(ordinal, loader), stringBytes)
    );
  }

  #readKey(ordinal: number, loader: Loader): string | undefined {
    const index = this.#loadIndex(loader);
    const number = Math.floor(ordinal / BLOCK);
    const bytes = index && number < index.firstKeys.length ? this.#stored(index, number, loader) : undefined;
    return bytes && keyIn(new ByteReader(bytes), index?.firstKeys[number] ?? '', ordinal % BLOCK, this.#layout.width);
  }

  /** Visits, in order, the entries whose key starts with `prefix`. With `after`, only about `limit` past that key. */
  scan(
    prefix: string,
    loader: Loader,
    visit: (block: DictionaryBlock, at: number) => void,
    page?: { readonly after: string; readonly limit: number },
  ): void {
    const firstKeys = this.#loadIndex(loader)?.firstKeys ?? [];
    const first = Math.max(0, this.#blockOf(page && page.after > prefix ? page.after : prefix, loader));
    const end = Math.min(firstKeys.length, page ? first + Math.ceil(page.limit / BLOCK) + 1 : Infinity);
    for (let number = first; number < end; number++) {
      if (firstKeys[number] > prefix && !firstKeys[number].startsWith(prefix)) return;
      const block = this.block(number, loader);
      if (!block) continue;
      const { keys } = block;
      const whole = keys[0].startsWith(prefix) && keys[keys.length - 1].startsWith(prefix);
      for (let at = 0; at < keys.length; at++) {
        if ((whole || keys[at].startsWith(prefix)) && (!page || keys[at] > page.after)) visit(block, at);
      }
    }
  }

  block(number: number, loader: Loader): DictionaryBlock | undefined {
    const cached = this.#blocks.get(number);
    if (cached) return cached;
    const decode = (): DictionaryBlock | undefined => {
      const index = this.#loadIndex(loader);
      const bytes = index && this.#stored(index, number, loader);
      return bytes && this.#decode(index.firstKeys[number], new ByteReader(bytes));
    };
    return loader.keep(this.#blocks, number, decode, ({ keys, fields }) => stringsBytes(keys) + 8 * fields.length);
  }

  /** The blocks that may hold keys with a prefix, in order, decoded as they are reached and not cached, for one pass. */
  stream(loader: Loader, prefix = ''): Generator<DictionaryBlock, undefined> | undefined {
    const index = this.#loadIndex(loader);
    if (!index) return undefined;
    const { firstKeys, offsets } = index;
    const first = Math.max(0, this.#blockOf(prefix, loader));
    const end = partitionPoint(firstKeys.length, (i) => firstKeys[i] < prefix || firstKeys[i].startsWith(prefix));
    const bytes = loader.read(this.#file, this.#layout.blocks[0] + offsets[first], offsets[end] - offsets[first]);
    return bytes && this.#decodeAll(index, bytes, first, end);
  }

  /**
   * Visits the numbers of each block that has keys which start with `prefix`: those of its entries `from` up to `to`.
   * Only the blocks at the ends of the range have their keys decoded, and only those are cached.
   */
  scanNumbers(
    prefix: string,
    loader: Loader,
    visit: (fields: readonly number[], from: number, to: number) => void,
  ): void {
    const index = this.#loadIndex(loader);
    if (!index) return;
    const { firstKeys, offsets } = index;
    const { blocks, width } = this.#layout;
    const first = Math.max(0, this.#blockOf(prefix, loader));
    const end = partitionPoint(firstKeys.length, (i) => firstKeys[i] < prefix || firstKeys[i].startsWith(prefix));
    const visitEdge = (number: number): void => {
      const { keys = [], fields = [] } = this.block(number, loader) ?? {};
      const to = partitionPoint(keys.length, (i) => keys[i] < prefix || keys[i].startsWith(prefix));
      visit(fields, lowerBound(keys, prefix), to);
    };
    if (first < end) visitEdge(first);
    const bytes =
      first + 2 < end && loader.read(this.#file, blocks[0] + offsets[first + 1], offsets[end - 1] - offsets[first + 1]);
    const fields = new Array<number>(bytes ? BLOCK * width : 0).fill(0);
    for (const input = new ByteReader(bytes || new Uint8Array(0)); !input.done; visit(fields, 0, BLOCK)) {
      for (let at = 0; at < BLOCK; at++) {
        if (at > 0) input.varint();
        for (let units = at > 0 ? input.varint() : 0; units > 0; units--) input.varint();
        for (let i = 0; i < width; i++) fields[at * width + i] = input.varint();
      }
    }
    if (first + 1 < end) visitEdge(end - 1);
  }

  *#decodeAll(
    { firstKeys, offsets }: BlockIndex,
    bytes: Uint8Array,
    first: number,
    end: number,
  ): Generator<DictionaryBlock, undefined> {
    for (let number = first; number < end; number++) {
      const block = bytes.subarray(offsets[number] - offsets[first], offsets[number + 1] - offsets[first]);
      yield this.#decode(firstKeys[number], new ByteReader(block));
    }
  }

  #stored({ offsets }: BlockIndex, number: number, loader: Loader): Uint8Array | undefined {
    return loader.read(this.#file, this.#layout.blocks[0] + offsets[number], offsets[number + 1] - offsets[number]);
  }

  #decode(firstKey: string, input: ByteReader): DictionaryBlock {
    const keys: string[] = [];
    const fields: number[] = [];
    for (let key = firstKey; ; key = input.string(key)) {
      keys.push(key);
      for (let i = 0; i < this.#layout.width; i++) fields.push(input.varint());
      if (input.done) return { keys, fields };
    }
  }

  #blockOf(key: string, loader: Loader): number {
    return blockOf(this.#loadIndex(loader)?.firstKeys ?? [], key);
  }

  #loadIndex(loader: Loader): BlockIndex | undefined {
    const cached = this.#index.get(0);
    if (cached) return cached;
    const bytes = loader.read(this.#file, ...this.#layout.index);
    if (!bytes) return undefined;
    const input = new ByteReader(bytes);
    const firstKeys: string[] = [];
    const offsets: number[] = [];
    for (let key = '', offset = 0; !input.done;) {
      offsets.push((offset += input.varint()));
      firstKeys.push((key = input.string(key)));
    }
    offsets.push(this.#layout.blocks[1]);
    return this.#index.set(0, { firstKeys, offsets }, stringsBytes(firstKeys) + 8 * offsets.length);
  }
}
