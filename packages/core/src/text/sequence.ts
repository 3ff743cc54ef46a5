import { hasBit } from '../codec/bitset.js';
import { IntList } from '../codec/int-list.js';
import type { PositionReader, Postings } from '../segment/postings.js';
import type { Segment } from '../segment/reading/segment.js';
import { Memo } from '../store/cache.js';
import type { Loader } from '../store/loader.js';
import { finish, type Steps } from '../store/pace.js';
import {
  indexedPositions,
  indexedPostings,
  storedTerms,
  type Lists,
  type RawList,
  type TermRange,
} from './stored-words.js';

/** So many documents are looked at between two chances to pause. A sequence that needs more is cached. */
const DOCUMENTS_PER_STEP = 4096;

const memos = new WeakMap<Segment, Memo<string, RawList>>();

/** Moves `at` to a document in each list, and says whether all have it. */
function seekAll(lists: readonly Postings[], at: Int32Array, doc: number): boolean {
  for (let j = 0; j < lists.length; j++) {
    const list = lists[j];
    if (list.bits && !hasBit(list.bits, doc)) return false;
    at[j] = list.seek(at[j], doc);
    if (!list.bits && list.docs[at[j]] !== doc) return false;
  }
  return true;
}

function shortest(lists: readonly Postings[]): Postings {
  return lists.reduce((a, b) => (b.size < a.size ? b : a));
}

function shareAny(lists: readonly Postings[]): boolean {
  const { docs, size } = shortest(lists);
  const at = new Int32Array(lists.length);
  for (let i = 0; i < size; i++) if (seekAll(lists, at, docs[i])) return true;
  return false;
}

function readPositions(reader: PositionReader, posting: number, into: IntList): void {
  const count = reader.count(posting);
  into.length = 0;
  reader.read(posting, into.reserve(count));
  into.length = count;
}

/** Adds the gaps between the places of one document at which its terms follow each other. */
function addGaps(positions: readonly IntList[], step: number, at: Int32Array, gaps: IntList): void {
  for (let j = 1; j < positions.length; j++) at[j] = 0;
  next: for (let i = 0, last = -1; i < positions[0].length; i++) {
    const start = positions[0].array[i];
    for (let j = 1; j < positions.length; j++) {
      const { array, length } = positions[j];
      while (at[j] < length && array[at[j]] < start + j * step) at[j]++;
      if (at[j] === length || array[at[j]] !== start + j * step) continue next;
    }
    gaps.push(start - last - 1);
    last = start;
  }
}

/** Where the terms follow each other. Without positions, to have them all counts as one occurrence with no place. */
function* occurrences(lists: readonly Postings[], placed: readonly PositionReader[], step: number): Steps<RawList> {
  const [docs, counts, gaps] = [new IntList(), new IntList(), new IntList()];
  const [postings, places] = [new Int32Array(lists.length), new Int32Array(lists.length)];
  const positions = placed.map(() => new IntList());
  const { docs: leads, size } = shortest(lists);
  const look = (from: number, to: number): void => {
    for (let i = from; i < to; i++) {
      if (!seekAll(lists, postings, leads[i])) continue;
      const before = gaps.length;
      for (let j = 0; j < placed.length; j++) readPositions(placed[j], postings[j], positions[j]);
      if (placed.length > 0) addGaps(positions, step, places, gaps);
      if (placed.length > 0 && gaps.length === before) continue;
      docs.push(leads[i]);
      counts.push(gaps.length - before);
    }
  };
  for (let from = 0; from < size; from += DOCUMENTS_PER_STEP) {
    look(from, Math.min(size, from + DOCUMENTS_PER_STEP));
    yield;
  }
  return {
    size: docs.length,
    docs: docs.array,
    wdfs: placed.length > 0 ? counts.array : new Int32Array(docs.length).fill(1),
    counts: counts.array,
    gaps: gaps.array,
    gapCount: gaps.length,
  };
}

function listBytes({ docs, gaps }: RawList): number {
  return 500 + 3 * docs.byteLength + gaps.byteLength;
}

/** The list of one sequence of terms. It is `undefined` if no document has them all, or a read missed. */
function listOf(segment: Segment, terms: string[], step: 0 | 1 | undefined, loader: Loader): RawList | undefined {
  let memo = memos.get(segment);
  if (!memo) memos.set(segment, (memo = new Memo(segment.cache)));
  const key = JSON.stringify([step, terms]);
  const cached = memo.get(key);
  if (cached) return cached;
  const lists = terms.map((term) => indexedPostings(segment, term, loader));
  if (!shareAny(lists)) return undefined;
  const placed = step === undefined ? [] : terms.map((term) => indexedPositions(segment, term, loader));
  if (!placed.every((reader) => reader !== undefined)) return undefined;
  const start = (): Steps<RawList> => occurrences(lists, placed, step ?? 0);
  return shortest(lists).size > DOCUMENTS_PER_STEP ? loader.keepSteps(memo, key, start, listBytes) : finish(start());
}

/**
 * The places where some terms stand in a row and are followed by one of the `last`, each `step` positions after the one
 * before; without a step, the field has no positions. Most sequences that are asked for are guesses at how to split a
 * word, so each stage reads only what the one before has left a use for.
 */
export function sequenceList(
  segment: Segment,
  before: readonly string[],
  last: () => readonly TermRange[],
  step: 0 | 1 | undefined,
  loader: Loader,
): Lists | undefined {
  if (before.filter((term) => storedTerms(segment, { term }, loader).length === 0).length > 0) return undefined;
  const lists: RawList[] = [];
  for (const range of last()) {
    for (const ending of storedTerms(segment, range, loader)) {
      const list = listOf(segment, [...before, ending], step, loader);
      if (list?.size) lists.push(list);
    }
  }
  return lists.length === 0 ? undefined : (visit): void => lists.forEach((list) => visit(list));
}
