import { instantiate } from '../codec/wasm.js';
import type { VectorKernels } from './kernels.js';
import { WASM } from './kernels.wasm.js';
import { PlainKernels } from './plain-kernels.js';

/** The kernels use the start of memory themselves. */
const FIRST_FREE = 64;

/**
 * The kernels and their memory. Data is copied in for each use, so everything that lasts stays under the cache's budget
 * and the garbage collector. The views change whenever `reserve` is called.
 */
export class Workspace {
  readonly kernels: VectorKernels;
  bytes: Uint8Array = new Uint8Array(0);
  ints: Int32Array = new Int32Array(0);
  floats: Float32Array = new Float32Array(0);
  doubles: Float64Array = new Float64Array(0);
  #end = FIRST_FREE;

  constructor(kernels: VectorKernels = instantiate<VectorKernels>(WASM) ?? new PlainKernels()) {
    this.kernels = kernels;
  }

  /** The address of so many bytes, which hold whatever was there before. */
  reserve(bytes: number): number {
    const address = this.#end;
    this.#end += Math.ceil(bytes / 16) * 16;
    if (this.#end > this.bytes.length) {
      const { memory } = this.kernels;
      memory.grow(Math.max(0, Math.ceil((this.#end - memory.buffer.byteLength) / 65536)));
      this.bytes = new Uint8Array(memory.buffer);
      this.ints = new Int32Array(memory.buffer);
      this.floats = new Float32Array(memory.buffer);
      this.doubles = new Float64Array(memory.buffer);
    }
    return address;
  }

  /** Gives back all that was reserved. */
  clear(): this {
    this.#end = FIRST_FREE;
    return this;
  }
}
