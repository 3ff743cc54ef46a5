import { expect, test } from 'vitest';
import { Centres } from './centres.js';
import { CODE_ERROR, Codes, writeTables } from './codes.js';
import { FineCoder } from './fine-codes.js';
import { Frame, lengthOf, randomNumbers, widthOf } from './frame.js';
import { codeBlockBytes } from './kernels.js';
import { PlainKernels } from './plain-kernels.js';
import { Workspace } from './workspace.js';

const random = randomNumbers(7);
const vector = (length: number) => Float32Array.from({ length }, () => random() + random() + random() - 1.5);
const dot = (a: Float32Array, b: Float32Array) => a.reduce((sum, x, i) => sum + x * b[i], 0);
const workspaces = () => [new Workspace(), new Workspace(new PlainKernels())];

test('the kernels are WebAssembly where the runtime has it', () => {
  expect(new Workspace().kernels).not.toBeInstanceOf(PlainKernels);
});

test.each([1, 2, 3, 4, 7, 100, 385])('products of %i numbers are right to double precision', (length) => {
  const [query, ...rows] = [vector(length), vector(length), vector(length), vector(length)];
  for (const space of workspaces()) {
    const [q, r, out] = [8 * length, 12 * length, 48].map((bytes) => space.reserve(bytes));
    space.doubles.set(query, q / 8);
    rows.forEach((row, i) => space.floats.set(row, r / 4 + i * length));
    space.kernels.products(q, r, 3, length, out);
    rows
      .flatMap((row) => [dot(row, query), dot(row, row)])
      .forEach((wanted, i) => expect(space.doubles[out / 8 + i]).toBeCloseTo(wanted, 11));
  }
});

test('an affinity is the product less half the square', () => {
  const [point, ...points] = Array.from({ length: 21 }, () => vector(20));
  const centres = new Centres(20, 20);
  points.forEach((centre, i) => centres.set(i, centre));
  for (const space of workspaces()) {
    const [at, blocks, out] = [80, centres.blocks.byteLength, 128].map((bytes) => space.reserve(bytes));
    space.floats.set(point, at / 4);
    space.floats.set(centres.blocks, blocks / 4);
    space.kernels.affinities(at, blocks, 2, 20, out);
    points.forEach((c, i) => expect(space.floats[out / 4 + i]).toBeCloseTo(dot(c, point) - dot(c, c) / 2, 4));
  }
});

test.each([16, 100, 1536])('a fine code of %i numbers gives products within its rounding error', (width) => {
  const [query, point] = [vector(width), vector(width)];
  const code = new FineCoder(width).code(point);
  const [step, square] = new Float32Array(code.buffer, 0, 2);
  expect(square / dot(point, point)).toBeCloseTo(1, 1);
  for (const space of workspaces()) {
    const [at, stored] = [4 * width, code.length].map((bytes) => space.reserve(bytes));
    space.floats.set(query, at / 4);
    space.bytes.set(code, stored);
    const error = space.kernels.fineProduct(at, stored, width) - dot(query, point);
    expect(Math.abs(error)).toBeLessThan((4 * step * lengthOf(query)) / Math.sqrt(12));
  }
});

test.each([3, 100, 1536, 4096])('codes of %i numbers estimate products within their stated error', (dimensions) => {
  const width = widthOf(dimensions);
  const frame = new Frame({ metric: 'dot', dimensions }, new Float32Array(dimensions), 1);
  const place = (given: Float32Array) => {
    const point = new Float32Array(width);
    frame.place(given, point);
    expect(lengthOf(point) / lengthOf(given)).toBeCloseTo(1, 4);
    return point;
  };
  // Nearly all of each vector is in its first numbers, which only the rotation evens out.
  const [query, ...points] = Array.from({ length: 46 }, () => place(vector(dimensions).map((x, i) => x / (1 + i / 4))));
  const codes = new Codes(45, width, 'dot');
  points.forEach((point, row) => codes.set(row, point, new Float32Array(width)));
  const estimates = workspaces().map((space) => {
    const size = codeBlockBytes(width);
    const [tables, blocks, out] = [8 * width, 3 * size, 12 * 48].map((bytes) => space.reserve(bytes));
    for (const i of [0, 1, 2]) {
      const rows = Int32Array.from(points.keys()).subarray(16 * i, 16 * i + 16);
      codes.block(rows, space.bytes.subarray(blocks + i * size, blocks + (i + 1) * size));
    }
    const { step, offset } = writeTables(query, space.bytes, tables);
    const scan = (threshold: number) => space.kernels.scan(tables, blocks, 3, width, step, offset, threshold, out);
    expect(scan(-Infinity)).toBe(45);
    const found = points.map((_, i) => {
      const at = out / 4 + 3 * i;
      return { row: space.ints[at], estimate: space.floats[at + 1], scale: space.floats[at + 2] };
    });
    expect(scan(0)).toBe(found.filter(({ estimate }) => estimate > 0).length);
    return found;
  });
  const errors = estimates[0].map(({ row, estimate, scale }, i) => {
    expect(row).toBe(i);
    expect(estimate).toBeCloseTo(estimates[1][i].estimate, 3);
    return (estimate - dot(points[i], query)) / (CODE_ERROR * scale * lengthOf(query));
  });
  expect(Math.hypot(...errors) / Math.sqrt(45)).toBeLessThan(1.5);
});
