import type { WasmMemory } from '../codec/wasm.js';
import { codeBlockBytes, LANES, type VectorKernels } from './kernels.js';

class PlainMemory implements WasmMemory {
  buffer: ArrayBuffer = new ArrayBuffer(0);

  grow(pages: number): number {
    const old = new Uint8Array(this.buffer);
    this.buffer = new ArrayBuffer(old.length + pages * 65536);
    new Uint8Array(this.buffer).set(old);
    return old.length / 65536;
  }
}

/** The kernels without WebAssembly: for runtimes that lack it, and as the oracle of kernels.wat. */
export class PlainKernels implements VectorKernels {
  readonly memory: WasmMemory = new PlainMemory();

  products(query: number, rows: number, count: number, dimensions: number, out: number): void {
    const floats = new Float32Array(this.memory.buffer, rows);
    const doubles = new Float64Array(this.memory.buffer);
    for (let row = 0; row < count; row++) {
      let dot = 0;
      let square = 0;
      for (let i = 0; i < dimensions; i++) {
        const number = floats[row * dimensions + i];
        dot += number * doubles[(query >>> 3) + i];
        square += number * number;
      }
      doubles[(out >>> 3) + 2 * row] = dot;
      doubles[(out >>> 3) + 2 * row + 1] = square;
    }
  }

  affinities(point: number, block: number, blocks: number, width: number, out: number): void {
    const floats = new Float32Array(this.memory.buffer);
    for (let centre = 0; centre < blocks * LANES; centre++) {
      const first = (block >>> 2) + Math.floor(centre / LANES) * LANES * (1 + width) + (centre % LANES);
      let sum = floats[first];
      for (let i = 0; i < width; i++) sum += floats[(point >>> 2) + i] * floats[first + LANES * (1 + i)];
      floats[(out >>> 2) + centre] = sum;
    }
  }

  fineProduct(point: number, code: number, width: number): number {
    const [floats, numbers] = [new Float32Array(this.memory.buffer), new Int8Array(this.memory.buffer, code + 8)];
    let sum = 0;
    for (let i = 0; i < width; i++) sum += floats[(point >>> 2) + i] * numbers[i];
    return sum * floats[code >>> 2];
  }

  scan(
    tables: number,
    block: number,
    blocks: number,
    width: number,
    step: number,
    offset: number,
    threshold: number,
    out: number,
  ): number {
    const { buffer } = this.memory;
    const [bytes, floats, ints] = [new Uint8Array(buffer), new Float32Array(buffer), new Int32Array(buffer)];
    let found = 0;
    for (; blocks > 0; blocks--, block += codeBlockBytes(width)) {
      for (let lane = 0; lane < LANES; lane++) {
        let sum = 0;
        for (let i = 0; i < width / 4; i++) {
          const code = bytes[block + LANES * i + lane];
          sum += bytes[tables + 32 * i + (code & 15)] + bytes[tables + 32 * i + 16 + (code >>> 4)];
        }
        const scale = (block >>> 2) + width + lane;
        const bound = (sum * step + offset) * floats[scale] + floats[scale + LANES];
        if (!(bound > threshold)) continue;
        const at = (out >>> 2) + 3 * found++;
        ints[at] = ints[scale + 2 * LANES];
        floats[at + 1] = bound;
        floats[at + 2] = floats[scale];
      }
    }
    return found;
  }
}
