import { hasBit } from '../codec/bitset.js';
import { IntList } from '../codec/int-list.js';
import type { PositionReader, Postings } from '../segment/postings.js';
import type { Segment } from '../segment/reading/segment.js';
import type { Loader } from '../store/loader.js';
import {
  indexedPositions,
  indexedPostings,
  storedTerms,
  type Lists,
  type RawList,
  type TermRange,
} from './stored-words.js';

/** For each document that is in all the lists: its number, and then its index in each. */
function sharedDocuments(lists: readonly Postings[]): number[] {
  const lead = lists.reduce((a, b) => (b.size < a.size ? b : a));
  const at = lists.map(() => 0);
  const { docs } = lead;
  const shared: number[] = [];
  next: for (let i = 0; i < lead.size; i++) {
    const doc = docs[i];
    for (let j = 0; j < lists.length; j++) {
      const list = lists[j];
      if (list.bits && !hasBit(list.bits, doc)) continue next;
      at[j] = list.seek(at[j], doc);
      if (!list.bits && list.docs[at[j]] !== doc) continue next;
    }
    shared.push(doc);
    for (let j = 0; j < lists.length; j++) shared.push(at[j]);
  }
  return shared;
}

function readPositions(reader: PositionReader, posting: number, into: IntList): void {
  const count = reader.count(posting);
  into.length = 0;
  reader.read(posting, into.reserve(count));
  into.length = count;
}

/** Where the terms follow each other. Without positions, to have them all counts as one occurrence with no place. */
function occurrences(
  shared: readonly number[],
  terms: number,
  placed: readonly PositionReader[] | undefined,
  step: number,
): RawList {
  const docs: number[] = [];
  const counts: number[] = [];
  const gaps: number[] = [];
  const at = new Int32Array(terms);
  const own = Array.from({ length: terms }, () => new IntList());
  for (let row = 0; row < shared.length; row += terms + 1) {
    const before = gaps.length;
    if (placed) {
      for (let j = 0; j < terms; j++) readPositions(placed[j], shared[row + 1 + j], own[j]);
      at.fill(0);
      next: for (let last = -1; at[0] < own[0].length; at[0]++) {
        const start = own[0].array[at[0]];
        for (let j = 1; j < terms; j++) {
          const { array: positions, length: stop } = own[j];
          while (at[j] < stop && positions[at[j]] < start + j * step) at[j]++;
          if (at[j] === stop || positions[at[j]] !== start + j * step) continue next;
        }
        gaps.push(start - last - 1);
        last = start;
      }
      if (gaps.length === before) continue;
    }
    docs.push(shared[row]);
    counts.push(gaps.length - before);
  }
  const wdfs = Int32Array.from(counts, (count) => count || 1);
  return {
    size: docs.length,
    docs: Int32Array.from(docs),
    wdfs,
    counts: Int32Array.from(counts),
    gaps: Int32Array.from(gaps),
    gapCount: gaps.length,
  };
}

/**
 * The places where some terms stand in a row and are followed by one of the `last`, each `step` positions after
 * the one before; without a step, the field has no positions. Most sequences that are asked for
 * are guesses at how to split a word, so each stage reads only what the one before has left a use for.
 */
export function sequenceList(
  segment: Segment,
  before: readonly string[],
  last: () => readonly TermRange[],
  step: 0 | 1 | undefined,
  loader: Loader,
): Lists | undefined {
  if (before.flatMap((term) => storedTerms(segment, { term }, loader)).length < before.length) return undefined;
  const lists: RawList[] = [];
  for (const ending of last().flatMap((range) => storedTerms(segment, range, loader))) {
    const terms = [...before, ending];
    const shared = sharedDocuments(terms.map((term) => indexedPostings(segment, term, loader)));
    if (shared.length === 0) continue;
    const placed = step !== undefined ? terms.map((term) => indexedPositions(segment, term, loader)) : undefined;
    if (!placed?.includes(undefined))
      lists.push(occurrences(shared, terms.length, placed as PositionReader[] | undefined, step ?? 0));
  }
  return lists.length === 0 ? undefined : (visit): void => lists.forEach((list) => visit(list));
}
