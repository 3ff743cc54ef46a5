import type { Segment } from '../segment/reading/segment.js';
import { TermList } from '../segment/term-list.js';
import { Memo } from '../store/cache.js';
import type { Loader } from '../store/loader.js';

const memos = new WeakMap<Segment, Memo<0, Int32Array>>();

function read(segment: Segment, loader: Loader): Int32Array {
  const highest = new Int32Array(segment.size);
  const decode = segment.termListDecoder(loader);
  const list = new TermList();
  for (let doc = 0; doc < segment.size; doc++) {
    const record = segment.tables.termLists?.record(doc, loader);
    list.size = 0;
    if (record) decode?.(record, 0, record.length, list);
    for (let i = 0; i < list.size; i++) highest[doc] = Math.max(highest[doc], list.wdfs[i]);
  }
  return highest;
}

/**
 * The wdf of each document's commonest term, or `undefined` if pages are missing. Few schemes use it, so it is not
 * stored: it is read from a segment's term lists once, and cached.
 */
export function highestWdfs(segment: Segment, loader: Loader): Int32Array | undefined {
  let memo = memos.get(segment);
  if (!memo) memos.set(segment, (memo = new Memo(segment.cache)));
  const compute = (): Int32Array => read(segment, loader);
  return memo.get(0) ?? loader.keep(memo, 0, compute, ({ byteLength }) => byteLength);
}
