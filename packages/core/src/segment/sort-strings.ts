import type { Steps } from '../store/pace.js';

const CHUNK = 8192;

/** Sorts by UTF-16 code unit. One call of `sort` on a large vocabulary would hold the event loop too long. */
export function* sortStrings(strings: readonly string[]): Steps<string[]> {
  if (strings.length <= CHUNK) return strings.toSorted();
  const half = strings.length >>> 1;
  const left = yield* sortStrings(strings.slice(0, half));
  yield;
  const right = yield* sortStrings(strings.slice(half));
  const merged: string[] = [];
  for (let i = 0, j = 0; merged.length < strings.length;) {
    if (merged.length % CHUNK === 0) yield;
    merged.push(j === right.length || (i < left.length && left[i] <= right[j]) ? left[i++] : right[j++]);
  }
  return merged;
}
