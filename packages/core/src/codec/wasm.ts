/** The memory that a module exports. Growing it detaches every view of `buffer`. */
export interface WasmMemory {
  readonly buffer: ArrayBuffer;
  /** Adds pages of 64 KiB. */
  grow(pages: number): number;
}

interface WasmRuntime {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
}

/**
 * The exports of a module that scripts/build-wasm.js assembled. It is `undefined` where the runtime has no WebAssembly
 * or no SIMD, forbids compiling, or cannot reserve the memory, so every module needs a twin in plain TypeScript.
 */
export function instantiate<Exports>(base64: string): Exports | undefined {
  try {
    const { Module, Instance } = (globalThis as unknown as { WebAssembly: WasmRuntime }).WebAssembly;
    return new Instance(new Module(Buffer.from(base64, 'base64'))).exports as Exports;
  } catch {
    return undefined;
  }
}
