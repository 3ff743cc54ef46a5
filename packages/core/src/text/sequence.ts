import type { Positions, Postings } from '../segment/postings.js';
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
  const shared: number[] = [];
  next: for (let i = 0; i < lead.size; i++) {
    const doc = lead.docs[i];
    for (let j = 0; j < lists.length; j++)
      if (lists[j].docs[(at[j] = lists[j].seek(at[j], doc))] !== doc) continue next;
    shared.push(doc);
    for (let j = 0; j < lists.length; j++) shared.push(at[j]);
  }
  return shared;
}

/** Where the terms follow each other. Without positions, to have them all counts as one occurrence with no place. */
function occurrences(
  shared: readonly number[],
  terms: number,
  placed: readonly Positions[] | undefined,
  step: number,
): RawList {
  const docs: number[] = [];
  const counts: number[] = [];
  const gaps: number[] = [];
  const at = new Int32Array(terms);
  for (let row = 0; row < shared.length; row += terms + 1) {
    const before = gaps.length;
    if (placed) {
      for (let j = 0; j < terms; j++) at[j] = placed[j].starts[shared[row + 1 + j]];
      next: for (let last = -1, end = placed[0].starts[shared[row + 1] + 1]; at[0] < end; at[0]++) {
        const start = placed[0].positions[at[0]];
        for (let j = 1; j < terms; j++) {
          const { starts, positions } = placed[j];
          const stop = starts[shared[row + 1 + j] + 1];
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
      lists.push(occurrences(shared, terms.length, placed as Positions[] | undefined, step ?? 0));
  }
  return lists.length === 0 ? undefined : (visit): void => lists.forEach((list) => visit(list));
}
