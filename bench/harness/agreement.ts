import { isDeepStrictEqual } from 'node:util';
import type { Kind } from '../corpus/workload.js';
import { TOP, type Answer } from '../engines/protocol.js';

/** Weights are sums of the same terms, which engines may add in different orders. */
const close = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-9 * Math.max(1, Math.abs(b));

/**
 * How an answer differs from the expected one, or undefined if they agree. Totals, facet counts and sort keys must be
 * equal for every engine. Where both give weights, so must the weights and the ids.
 */
export function difference(
  kind: Kind,
  actual: Answer,
  expected: Answer,
  sizeOf: (id: string) => number | undefined,
): string | undefined {
  const unlike = (what: string, a: unknown, b: unknown): string =>
    `${what} ${JSON.stringify(a)}, not ${JSON.stringify(b)}`;
  if (actual.total !== expected.total) return unlike('total', actual.total, expected.total);
  if (actual.ids.length !== expected.ids.length) return unlike('hits', actual.ids.length, expected.ids.length);
  if (!isDeepStrictEqual(actual.facets, expected.facets)) return unlike('facets', actual.facets, expected.facets);
  if (kind === 'sort') {
    const [sizes, expectedSizes] = [actual.ids.map(sizeOf), expected.ids.map(sizeOf)];
    if (!isDeepStrictEqual(sizes, expectedSizes)) return unlike('sizes', sizes, expectedSizes);
  }
  const [weights, expectedWeights] = [actual.weights, expected.weights];
  if (!weights || !expectedWeights) return undefined;
  if (!weights.every((weight, rank) => close(weight, expectedWeights[rank]))) {
    return unlike('weights', weights, expectedWeights);
  }
  // Rounding may reorder documents of the same weight, and so swap one in from below the tenth.
  const placed = actual.ids.every((id, rank) => {
    const expectedRank = expected.ids.indexOf(id);
    return close(weights[rank], expectedWeights[expectedRank >= 0 ? expectedRank : TOP - 1]);
  });
  return placed && new Set(actual.ids).size === actual.ids.length ? undefined : unlike('ids', actual.ids, expected.ids);
}

/** What a timed run must return for a query that has `total` matches. */
export function expectedResult(kind: Kind, total: number): number {
  return kind === 'count' || kind === 'facet' ? total : Math.min(total, TOP);
}
