import { spawnSync } from 'node:child_process';
import { afterEach, expect, it, vi } from 'vitest';
import { instantiate } from './wasm.js';

const EMPTY_MODULE = 'AGFzbQEAAAA=';

afterEach(() => void vi.unstubAllGlobals());

it('has every module assembled from its current source', () => {
  const { status, stderr } = spawnSync(process.execPath, ['scripts/build-wasm.js', '--check'], { encoding: 'utf8' });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
});

it('gives no exports where the runtime has no WebAssembly', () => {
  expect(instantiate(EMPTY_MODULE)).toBeDefined();
  vi.stubGlobal('WebAssembly', undefined);
  expect(instantiate(EMPTY_MODULE)).toBeUndefined();
});
