import type { Steps } from '../store/pace.js';

/** A range this short is sorted by comparing whole strings. */
const SHORT_RANGE = 12;
const STEP = 32768;
/** The key of a string that has ended, which is below that of any code unit. */
const ENDED = -1;

/** Sorts `order[from..to)` by insertion. */
function sortShort(strings: readonly string[], order: Int32Array, from: number, to: number): void {
  for (let i = from + 1; i < to; i++) {
    const index = order[i];
    let at = i;
    for (; at > from && strings[order[at - 1]] > strings[index]; at--) order[at] = order[at - 1];
    order[at] = index;
  }
}

/** Sets each key to its string's code unit at `depth`. */
function loadKeys(strings: readonly string[], { order, keys }: Rows, from: number, to: number, depth: number): void {
  for (let i = from; i < to; i++) {
    const text = strings[order[i]];
    keys[i] = depth < text.length ? text.charCodeAt(depth) : ENDED;
  }
}

interface Rows {
  readonly order: Int32Array;
  readonly keys: Int32Array;
}

/** Moves the rows of a range for which `key < limit` to its start, and returns where they end. It does not branch. */
function partition({ order, keys }: Rows, from: number, to: number, limit: number): number {
  let end = from;
  for (let i = from; i < to; i++) {
    const key = keys[i];
    const index = order[i];
    keys[i] = keys[end];
    order[i] = order[end];
    keys[end] = key;
    order[end] = index;
    end += (key - limit) >>> 31;
  }
  return end;
}

/**
 * The indexes of some strings, in their order by UTF-16 code unit. It is a quicksort on one code unit at a time, which
 * reads a shared prefix once, and which can pause where one call of `sort` would hold the event loop.
 */
export function* sortedOrder(strings: readonly string[]): Steps<Int32Array> {
  const rows = { order: new Int32Array(strings.length), keys: new Int32Array(strings.length) };
  for (let i = 0; i < strings.length; i++) rows.order[i] = i;
  const ranges = [{ from: 0, to: strings.length, depth: 0, loaded: false }];
  for (let range = ranges.pop(), work = 0; range; range = ranges.pop()) {
    const { from, to, depth, loaded } = range;
    if (to - from <= SHORT_RANGE) {
      sortShort(strings, rows.order, from, to);
      continue;
    }
    for (let at = from; !loaded && at < to; at += STEP) {
      if (at > from) yield;
      loadKeys(strings, rows, at, Math.min(to, at + STEP), depth);
    }
    // A random pivot, so that no order of the input is slow.
    const pivot = rows.keys[from + Math.floor(Math.random() * (to - from))];
    const equal = partition(rows, from, to, pivot);
    const above = partition(rows, equal, to, pivot + 1);
    ranges.push({ from, to: equal, depth, loaded: true }, { from: above, to, depth, loaded: true });
    if (pivot !== ENDED) ranges.push({ from: equal, to: above, depth: depth + 1, loaded: false });
    work += to - from;
    if (work < STEP) continue;
    work = 0;
    yield;
  }
  return rows.order;
}
