// A segment's keys are stored once, in document order, each after the one before it. A hash table of document numbers
// finds a key, so neither a flush nor a merge has to sort them.
import { randomInt } from 'node:crypto';
import { ByteReader } from '../../codec/byte-reader.js';
import { ByteWriter } from '../../codec/byte-writer.js';
import { Memo, type Cache } from '../../store/cache.js';
import type { FileWriter } from '../../store/file-writer.js';
import type { Loader } from '../../store/loader.js';
import type { PagedFile, Span } from '../../store/paged-file.js';
import { scramble } from '../key.js';
import { emptyFilter, FILTER_CELL, HashedKey } from './key-filter.js';

/** Keys to a block. Reading one key goes through half a block. */
const BLOCK = 32;
const SLOTS_PER_KEY = 1.25;

/** Where a segment's keys lie in its file. */
export interface KeyTableLayout {
  readonly blocks: Span;
  /** Where each block ends, from the start of the first. */
  readonly ends: Span;
  readonly slots: Span;
  /** Random, so that no ids can be prepared that all want one slot. */
  readonly seed: number;
}

/** The keys of one segment's documents. */
export interface StoredKeys {
  /** The number of the last document written under a key, or -1. */
  find(key: string, loader: Loader): number;
  key(doc: number, loader: Loader): string | undefined;
  /** The keys of the documents `from` to `to - 1`. */
  range(from: number, to: number, loader: Loader): string[] | undefined;
  /** Asks for what every call of `key` needs. */
  prepare(loader: Loader): void;
}

function slotHash(key: string, seed: number): number {
  let hash = seed;
  for (let i = 0; i < key.length; i++) {
    hash = Math.imul(hash ^ key.charCodeAt(i), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return scramble(hash);
}

function homeSlot(hash: number, slots: number): number {
  return Math.floor((hash / 2 ** 32) * slots);
}

/** A slot is 0, or a document's number plus 1 below as many low bits of its key's hash as fit. */
function docBits(size: number): number {
  return 32 - Math.clz32(size);
}

/** Writes the key of each document in turn, and the filter of those that can be found. */
export class KeyTableWriter {
  readonly #blocks = new ByteWriter();
  readonly #ends: DataView;
  readonly #slots: DataView;
  readonly #filter: DataView;
  readonly #seed = randomInt(2 ** 30);
  readonly #docBits: number;
  #doc = 0;
  #previous = '';

  constructor(size: number) {
    this.#ends = new DataView(new ArrayBuffer(4 * Math.ceil(size / BLOCK)));
    this.#slots = new DataView(new ArrayBuffer(4 * Math.floor(SLOTS_PER_KEY * size + 1)));
    this.#filter = emptyFilter(size);
    this.#docBits = docBits(size);
  }

  /** `isLast` is whether no later document of the segment has the key. */
  add(key: string, isLast: boolean): void {
    const doc = this.#doc++;
    this.#blocks.string(key, doc % BLOCK === 0 ? '' : this.#previous);
    this.#ends.setUint32(4 * Math.floor(doc / BLOCK), this.#blocks.length, true);
    this.#previous = key;
    if (!isLast) return;
    new HashedKey(key).addTo(this.#filter);
    const slots = this.#slots;
    const count = slots.byteLength >>> 2;
    const hash = slotHash(key, this.#seed);
    let slot = homeSlot(hash, count);
    while (slots.getInt32(4 * slot, true) !== 0) if (++slot === count) slot = 0;
    slots.setInt32(4 * slot, (hash << this.#docBits) | (doc + 1), true);
  }

  async writeTo(file: FileWriter): Promise<{ keys: KeyTableLayout; filter: Span }> {
    const blocks = await file.append(this.#blocks.view());
    const ends = await file.append(new Uint8Array(this.#ends.buffer));
    // Aligned, so that no cell of the filter and no slot lies across two pages.
    while (file.offset % FILTER_CELL !== 0) file.out.varint(0);
    const filter = await file.append(new Uint8Array(this.#filter.buffer));
    const slots = await file.append(new Uint8Array(this.#slots.buffer));
    return { keys: { blocks, ends, slots, seed: this.#seed }, filter };
  }
}

/** The code units of the key being read. Nothing pauses meanwhile, so one array serves every call. */
const units: number[] = [];
/** `String.fromCharCode` takes its input as arguments, of which there is a limit. */
const MOST_ARGUMENTS = 4096;

/** The key at a place in a block, without making strings of those before it. */
function keyInBlock(block: Uint8Array, place: number): string {
  const input = new ByteReader(block);
  let length = 0;
  for (let i = 0; i <= place; i++) {
    length = input.varint();
    for (let more = input.varint(); more > 0; more--) units[length++] = input.varint();
  }
  let key = '';
  for (let from = 0; from < length; from += MOST_ARGUMENTS) {
    key += String.fromCharCode.apply(null, units.slice(from, Math.min(length, from + MOST_ARGUMENTS)));
  }
  return key;
}

/** Reads what `KeyTableWriter` wrote. */
export class KeyTable implements StoredKeys {
  readonly #file: PagedFile;
  readonly #layout: KeyTableLayout;
  readonly #docBits: number;
  readonly #ends: Memo<0, DataView>;

  constructor(file: PagedFile, layout: KeyTableLayout, size: number, cache: Cache) {
    this.#file = file;
    this.#layout = layout;
    this.#docBits = docBits(size);
    this.#ends = new Memo(cache, 'costly');
  }

  find(key: string, loader: Loader): number {
    const { slots, seed } = this.#layout;
    const count = slots[1] >>> 2;
    const hash = slotHash(key, seed);
    const mark = hash << this.#docBits;
    this.prepare(loader);
    for (let slot = homeSlot(hash, count), tried = 0; tried < count; slot = (slot + 1) % count, tried++) {
      const bytes = loader.read(this.#file, slots[0] + 4 * slot, 4);
      const entry = bytes ? bytes[0] | (bytes[1] << 8) | (bytes[2] << 16) | (bytes[3] << 24) : 0;
      if (entry === 0) break;
      if ((entry ^ mark) >>> this.#docBits !== 0) continue;
      const doc = (entry ^ mark) - 1;
      if (this.key(doc, loader) === key) return doc;
    }
    return -1;
  }

  key(doc: number, loader: Loader): string | undefined {
    const block = this.#blocks(Math.floor(doc / BLOCK), Math.floor(doc / BLOCK), loader);
    return block && keyInBlock(block, doc % BLOCK);
  }

  range(from: number, to: number, loader: Loader): string[] | undefined {
    const blocks = this.#blocks(Math.floor(from / BLOCK), Math.floor((to - 1) / BLOCK), loader);
    if (!blocks) return undefined;
    const input = new ByteReader(blocks);
    const keys: string[] = [];
    for (let doc = from - (from % BLOCK), key = ''; doc < to; doc++) {
      key = input.string(key);
      if (doc >= from) keys.push(key);
    }
    return keys;
  }

  prepare(loader: Loader): void {
    this.#loadEnds(loader);
  }

  #blocks(first: number, last: number, loader: Loader): Uint8Array | undefined {
    const ends = this.#loadEnds(loader);
    if (!ends) return undefined;
    const start = first === 0 ? 0 : ends.getUint32(4 * first - 4, true);
    return loader.read(this.#file, this.#layout.blocks[0] + start, ends.getUint32(4 * last, true) - start);
  }

  #loadEnds(loader: Loader): DataView | undefined {
    const cached = this.#ends.get(0);
    const bytes = cached ? undefined : loader.read(this.#file, ...this.#layout.ends);
    return bytes ? this.#ends.set(0, new DataView(new Uint8Array(bytes).buffer), bytes.length) : cached;
  }
}
