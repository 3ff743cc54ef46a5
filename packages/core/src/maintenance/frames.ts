import { crc32 } from 'node:zlib';
import type { DocumentId } from '../document/value.js';
import { CorruptIndexError, FormatVersionError, InvalidArgumentError } from '../errors.js';
import type { Manifest } from '../store/manifest.js';

const SIGNATURE = 'XAPLING';
const VERSION = 1;

/** Each frame of a file's bytes holds this many pages, except the file's last. */
export const PAGES_PER_FRAME = 64;

/** The first frame of an export. */
export interface ExportHeader {
  readonly name: string;
  readonly shards: readonly { readonly manifest: Manifest; readonly lastId: number }[];
}

/** The frames after a shard's files: rows of its record of deletions, and then from which revision that is whole. */
export type HistoryFrame = { readonly revision: number; readonly ids: DocumentId[] } | { readonly historyFrom: number };

/** Cuts an export into frames. Each checksum goes on from the one before, so frames cannot be lost or reordered. */
export class FrameWriter {
  readonly start = Buffer.from([...Buffer.from(SIGNATURE), VERSION]);
  #checksum = 0;

  frame(parts: readonly Uint8Array[]): Uint8Array {
    const frame = Buffer.concat([Buffer.alloc(4), ...parts, Buffer.alloc(4)]);
    frame.writeUInt32LE(frame.length - 8);
    this.#checksum = crc32(frame.subarray(0, -4), this.#checksum);
    frame.writeUInt32LE(this.#checksum, frame.length - 4);
    return frame;
  }

  json(value: ExportHeader | HistoryFrame): Uint8Array {
    return this.frame([Buffer.from(JSON.stringify(value))]);
  }
}

/** Reads what `FrameWriter` wrote, from chunks of any size. */
export class FrameReader {
  readonly #chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;
  #rest: Uint8Array = new Uint8Array(0);
  #offset = 0;
  #checksum = 0;

  constructor(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>) {
    const source = Object(chunks instanceof Uint8Array ? [chunks] : chunks) as typeof chunks;
    if (Symbol.asyncIterator in source) this.#chunks = source[Symbol.asyncIterator]();
    else if (Symbol.iterator in source) this.#chunks = source[Symbol.iterator]();
    else throw notBytes();
  }

  async start(): Promise<void> {
    const start = await this.#take(SIGNATURE.length + 1);
    if (start.length <= SIGNATURE.length || start.toString('latin1', 0, SIGNATURE.length) !== SIGNATURE) {
      throw new InvalidArgumentError('This is not an export of a Xapling index. Give the bytes that an export wrote.');
    }
    if (start[SIGNATURE.length] === VERSION) return;
    throw new FormatVersionError(
      `The export is in format ${start[SIGNATURE.length]}, and this version of Xapling reads format ${VERSION}. Upgrade Xapling.`,
    );
  }

  async frame(expectedLength?: number): Promise<Buffer> {
    const at = this.#offset;
    const head = await this.#take(4);
    const length = head.length === 4 ? head.readUInt32LE() : Infinity;
    if (length < Infinity && length !== (expectedLength ?? length)) throw damaged(`has a wrong length at byte ${at}`);
    const body = await this.#take(length + 4);
    if (body.length < length + 4) throw damaged(`ends too soon, at byte ${this.#offset}`);
    this.#checksum = crc32(body.subarray(0, length), crc32(head, this.#checksum));
    if (this.#checksum !== body.readUInt32LE(length)) throw damaged(`fails its checksum after byte ${at}`);
    return body.subarray(0, length);
  }

  async json<T extends ExportHeader | HistoryFrame>(): Promise<T> {
    return JSON.parse((await this.frame()).toString()) as T;
  }

  async end(): Promise<void> {
    if ((await this.#take(1)).length > 0) throw damaged(`goes on past its end at byte ${this.#offset - 1}`);
  }

  /** Lets the source release its file or connection. */
  async close(): Promise<void> {
    await this.#chunks.return?.();
  }

  /** Fewer bytes than asked for only at the end. */
  async #take(count: number): Promise<Buffer> {
    const parts: Uint8Array[] = [];
    for (let wanted = count; wanted > 0;) {
      if (this.#rest.length === 0) {
        const next = await this.#chunks.next();
        if (next.done) break;
        if (!(next.value instanceof Uint8Array)) throw notBytes();
        this.#rest = next.value;
      }
      // Copied, because a source may fill the same buffer again.
      const part = Buffer.from(this.#rest.subarray(0, wanted));
      parts.push(part);
      this.#rest = this.#rest.subarray(part.length);
      this.#offset += part.length;
      wanted -= part.length;
    }
    return Buffer.concat(parts);
  }
}

function notBytes(): InvalidArgumentError {
  return new InvalidArgumentError('An import reads bytes, as createReadStream(path) gives them without an encoding.');
}

function damaged(fault: string): CorruptIndexError {
  return new CorruptIndexError(`The export ${fault}. Nothing was imported; copy or export it again.`);
}
