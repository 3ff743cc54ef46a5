import { createReadStream, createWriteStream } from 'node:fs';
import { mkdtemp, open, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { fileError, InputError, UsageError } from '../errors.js';
import type { Surroundings } from '../terminal/terminal.js';

const CHUNK_SIZE = 128 * 1024;

/** The bytes of a file or of standard input, unzipped, as many times as they are asked for. */
export class Source {
  /** What messages call it. */
  readonly label: string;
  readonly #signal: AbortSignal;
  #path: string;
  #size = 0;
  #position = 0;
  #isGzip = false;
  #folder: string | undefined;

  private constructor(path: string, signal: AbortSignal) {
    this.label = path === '-' ? 'standard input' : path;
    this.#path = path;
    this.#signal = signal;
  }

  /** `-` is standard input. A pipe can be read only once, so it is copied to a temporary file. */
  static async open(path: string, stdin: Surroundings['stdin'], signal: AbortSignal): Promise<Source> {
    if (path === '-' && stdin.isTTY) throw new UsageError('Name a file to read, or pipe one in.');
    const source = new Source(path, signal);
    try {
      if (path === '-') await source.#keep(stdin);
      else if (!(await stat(path)).isFile()) await source.#keep(createReadStream(path));
      await source.#measure();
      return source;
    } catch (error) {
      await source.close();
      signal.throwIfAborted();
      throw fileError('read', source.label, error);
    }
  }

  /** Runs `work` on a source, and closes it. */
  static async with<Result>(
    path: string,
    stdin: Surroundings['stdin'],
    signal: AbortSignal,
    work: (source: Source) => Promise<Result>,
  ): Promise<Result> {
    const source = await Source.open(path, stdin, signal);
    try {
      return await work(source);
    } finally {
      await source.close();
    }
  }

  /** How much of it the latest reading has passed, from 0 to 1. */
  get fraction(): number {
    return this.#position / (this.#size || 1);
  }

  async *bytes(): AsyncGenerator<Buffer> {
    const file = createReadStream(this.#path, { highWaterMark: CHUNK_SIZE });
    const gunzip = this.#isGzip ? createGunzip({ chunkSize: CHUNK_SIZE }) : undefined;
    if (gunzip) file.on('error', (error) => gunzip.destroy(error)).pipe(gunzip);
    try {
      for await (const chunk of gunzip ?? file) {
        this.#signal.throwIfAborted();
        this.#position = file.bytesRead;
        yield chunk as Buffer;
      }
    } catch (cause) {
      this.#signal.throwIfAborted();
      const { code, message } = cause as NodeJS.ErrnoException;
      if (!code?.startsWith('Z_')) throw fileError('read', this.label, cause);
      throw new InputError(`${this.label}: the gzip data is cut short or damaged (${message}). Get the file again.`);
    } finally {
      file.destroy();
    }
  }

  /** Its first bytes. */
  async head(): Promise<Buffer> {
    for await (const chunk of this.bytes()) return chunk;
    return Buffer.alloc(0);
  }

  async close(): Promise<void> {
    if (this.#folder) await rm(this.#folder, { recursive: true, force: true });
  }

  async #keep(stream: Readable): Promise<void> {
    this.#folder = await mkdtemp(join(tmpdir(), 'xapling-input-'));
    this.#path = join(this.#folder, 'input');
    await pipeline(stream, createWriteStream(this.#path), { signal: this.#signal });
  }

  async #measure(): Promise<void> {
    const file = await open(this.#path);
    try {
      const { buffer } = await file.read(Buffer.alloc(2), 0, 2, 0);
      this.#isGzip = buffer[0] === 0x1f && buffer[1] === 0x8b;
      this.#size = (await file.stat()).size;
    } finally {
      await file.close();
    }
  }
}
