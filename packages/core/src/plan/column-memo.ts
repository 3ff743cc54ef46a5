import type { Column } from '../segment/column.js';
import type { SegmentView } from '../segment/reading/segment-view.js';
import { Memo } from '../store/cache.js';

const memos = new WeakMap<Column, Memo<string, unknown>>();

/** Something that is worked out from a column. It counts against the cache, and is made again if either is dropped. */
export function fromColumn<T>(
  view: SegmentView,
  column: Column,
  key: string,
  make: () => T,
  bytesOf: (made: T) => number,
): T {
  let memo = memos.get(column);
  if (!memo) memos.set(column, (memo = new Memo(view.segment.cache)));
  const known = memo.get(key) as T | undefined;
  if (known !== undefined) return known;
  const made = make();
  memo.set(key, made, bytesOf(made));
  return made;
}
