import type { Span } from '../../store/paged-file.js';
import type { DictionaryBlock } from './dictionary.js';

/**
 * A term's numbers in the dictionary: term frequency, collection frequency, the bytes from the previous term of its
 * block (or the file's start) to its postings, and the lengths of its postings and of its positions, which follow.
 */
export const TERM_FIELDS = 5;

export interface Frequencies {
  readonly termFrequency: number;
  readonly collectionFrequency: number;
}

export interface TermEntry extends Frequencies {
  readonly postings: Span;
  readonly positions: Span;
}

export function termEntry({ fields }: Pick<DictionaryBlock, 'fields'>, at: number): TermEntry {
  const own = at * TERM_FIELDS;
  let start = fields[own + 2];
  for (let i = 0; i < own; i += TERM_FIELDS) start += fields[i + 2] + fields[i + 3] + fields[i + 4];
  return {
    termFrequency: fields[own],
    collectionFrequency: fields[own + 1],
    postings: [start, fields[own + 3]],
    positions: [start + fields[own + 3], fields[own + 4]],
  };
}
