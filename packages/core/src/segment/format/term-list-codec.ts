// A term list names each term by a code. The segment's most frequent terms have the codes from 0 up, by rank, and any
// other has its ordinal plus the number of those. Most gaps between a document's codes are then a few bits.
import { BitReader, BitWriter } from '../../codec/bit-stream.js';
import { ByteReader } from '../../codec/byte-reader.js';
import { ByteWriter } from '../../codec/byte-writer.js';
import { IntList } from '../../codec/int-list.js';
import { readInts, writeInts } from '../../codec/packed-ints.js';
import { Memo, type Cache } from '../../store/cache.js';
import type { Loader } from '../../store/loader.js';
import type { PagedFile, Span } from '../../store/paged-file.js';
import type { TermList, TermListDecoder } from '../term-list.js';

const MOST_RANKED = 32768;
/** A rarer term would not save the room that its rank takes. */
const LEAST_RANKED_FREQUENCY = 6;
const COUNT_ORDER = 4;
/** Codes below this are put in order by a bitset of 32 words, and only the others are sorted. */
const LOW_CODES = 1024;
/** Up to this many, sorting by insertion is quicker than a call of `sort`. */
const SHORT_LIST = 48;
const UNSEEN = -1;

/** Codes thin out as they grow, so the gap after a code is about in proportion to it, and to 1 / count. */
function gapOrder(next: number, count: number): number {
  return Math.max(0, Math.min(24, Math.clz32(count) - Math.clz32(next + 2) + 2));
}

/** The shortest codes go to the commonest wdf: 1, then 2 and 0. */
const WDF_CODES = [2, 0, 1];
const CODED_WDFS = [1, 2, 0];

function sort({ array, length }: IntList): void {
  if (length > SHORT_LIST) return void array.subarray(0, length).sort();
  for (let i = 1; i < length; i++) {
    const value = array[i];
    let at = i;
    for (; at > 0 && array[at - 1] > value; at--) array[at] = array[at - 1];
    array[at] = value;
  }
}

/** The ordinals of the most frequent terms, most frequent first. */
function rankTerms(frequencies: Int32Array): Int32Array {
  const keys: number[] = [];
  for (let ordinal = 0; ordinal < frequencies.length; ordinal++) {
    if (frequencies[ordinal] >= LEAST_RANKED_FREQUENCY) keys.push(ordinal - frequencies[ordinal] * 2 ** 31);
  }
  const sorted = Float64Array.from(keys).sort().subarray(0, MOST_RANKED);
  return Int32Array.from(sorted, (key) => key - Math.floor(key / 2 ** 31) * 2 ** 31);
}

/** Encodes the term lists of one segment, a document at a time. */
export class TermListEncoder {
  /** By ordinal. */
  readonly codes: Int32Array;
  /** The list that `end` made. */
  readonly record = new ByteWriter();
  readonly #bits = new BitWriter(this.record);
  readonly #ranked: Int32Array;
  /** By code. */
  readonly #wdfs: Int32Array;
  readonly #low = new Int32Array(LOW_CODES / 32);
  /** Which words of `#low` are in use. */
  #lowWords = 0;
  readonly #high = new IntList();
  #count = 0;

  /** `frequencies` has the term frequency of each ordinal. */
  constructor(frequencies: Int32Array) {
    const ranked = (this.#ranked = rankTerms(frequencies));
    this.codes = frequencies.map((_, ordinal) => ranked.length + ordinal);
    ranked.forEach((ordinal, rank) => (this.codes[ordinal] = rank));
    this.#wdfs = new Int32Array(ranked.length + frequencies.length).fill(UNSEEN);
  }

  /** Adds to a term's wdf in the current document. */
  add(code: number, wdf: number): void {
    const before = this.#wdfs[code];
    this.#wdfs[code] = Math.max(before, 0) + wdf;
    this.#count += before >>> 31;
    if (code < LOW_CODES) {
      this.#low[code >>> 5] |= 1 << code;
      this.#lowWords |= 1 << (code >>> 5);
    } else if (before === UNSEEN) {
      this.#high.push(code);
    }
  }

  /** Encodes the document's list in `record`, and starts the next. Returns its number of terms. */
  end(): number {
    const count = this.#count;
    const low = this.#low;
    this.record.length = 0;
    this.#bits.reserve(2 * count + 1);
    this.#bits.number(count, COUNT_ORDER);
    let next = 0;
    for (let words = this.#lowWords; words !== 0; words &= words - 1) {
      const word = 31 - Math.clz32(words & -words);
      for (let bits = low[word]; bits !== 0; bits &= bits - 1) {
        next = this.#entry(32 * word + 31 - Math.clz32(bits & -bits), next);
      }
      low[word] = 0;
    }
    sort(this.#high);
    for (let i = 0; i < this.#high.length; i++) next = this.#entry(this.#high.array[i], next);
    this.#bits.end();
    this.#count = this.#lowWords = this.#high.length = 0;
    return count;
  }

  /** Writes what a reader needs to turn codes into ordinals. */
  writeRanks(out: ByteWriter): void {
    out.varint(this.#ranked.length);
    writeInts(out, this.#ranked, 0, this.#ranked.length);
  }

  /** `next` is the lowest code that could come. Returns the same for the entry after. */
  #entry(code: number, next: number): number {
    const wdf = this.#wdfs[code];
    this.#wdfs[code] = UNSEEN;
    this.#bits.number(code - next, gapOrder(next, this.#count));
    this.#bits.number(wdf < WDF_CODES.length ? WDF_CODES[wdf] : wdf, 0);
    return code + 1;
  }
}

function decode(ranked: Int32Array, input: BitReader, list: TermList): void {
  list.size = 0;
  for (let count = input.number(COUNT_ORDER), next = 0; list.size < count;) {
    const code = next + input.number(gapOrder(next, count));
    const wdf = input.number(0);
    list.push(
      code < ranked.length ? ranked[code] : code - ranked.length,
      wdf < CODED_WDFS.length ? CODED_WDFS[wdf] : wdf,
    );
    next = code + 1;
  }
}

/** Gives the decoder of a segment's term lists, once its ranks have come. */
export function openTermLists(
  file: PagedFile,
  ranks: Span,
  cache: Cache,
): (loader: Loader) => TermListDecoder | undefined {
  const memo = new Memo<0, TermListDecoder>(cache);
  return (loader) => {
    const cached = memo.get(0);
    const stored = cached ? undefined : loader.read(file, ...ranks);
    if (!stored) return cached;
    const input = new ByteReader(stored);
    const ranked = new Int32Array(Math.min(input.varint(), MOST_RANKED));
    readInts(input, ranked, 0, ranked.length);
    return memo.set(
      0,
      (bytes, from, to, list) => decode(ranked, new BitReader(bytes, from, to), list),
      ranked.byteLength,
    );
  };
}
