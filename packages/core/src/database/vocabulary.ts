import { TERM_FIELDS } from '../segment/format/dictionary-entry.js';
import { WordIndex } from '../spelling/word-index.js';
import type { Loader } from '../store/loader.js';
import type { Snapshot } from './snapshot.js';
import { SnapshotReader } from './snapshot-reader.js';

/** A word of the index, without its prefix. */
export interface WordFrequency {
  readonly word: string;
  /** The sum of its term frequencies under the prefixes that were searched. */
  readonly frequency: number;
}

/** A word of the index that is near another. */
export interface NearWord extends WordFrequency {
  readonly distance: number;
}

/** What counts as near. */
export interface Nearness {
  readonly distance: number;
  readonly fixedPrefix?: number;
  readonly partial?: boolean;
}

export function byWord(a: { word: string }, b: { word: string }): number {
  return a.word < b.word ? -1 : 1;
}

export function byFrequency(a: WordFrequency, b: WordFrequency): number {
  return b.frequency - a.frequency || byWord(a, b);
}

export function byNearness(a: NearWord, b: NearWord): number {
  return a.distance - b.distance || byFrequency(a, b);
}

/** Searches the words of live documents, under some term prefixes. */
export class Vocabulary {
  readonly #snapshot: Snapshot;
  readonly #prefixes: readonly string[];
  readonly #loader: Loader;

  constructor(snapshot: Snapshot, prefixes: readonly string[], loader: Loader) {
    this.#snapshot = snapshot;
    this.#prefixes = prefixes;
    this.#loader = loader;
  }

  /** The words that begin with `start`, in no order. */
  startingWith(start: string): WordFrequency[] {
    const loader = this.#loader;
    const frequencies = new Map<string, number>();
    for (const prefix of this.#prefixes) {
      const add = (term: string, frequency: number): void => {
        const word = term.slice(prefix.length);
        if (frequency > 0) frequencies.set(word, (frequencies.get(word) ?? 0) + frequency);
      };
      for (const view of this.#snapshot.views) {
        const { patches } = view;
        view.segment.terms.scan(prefix + start, loader, ({ keys, fields }, at) => {
          if (patches?.added.has(keys[at])) return;
          const edited = view.deletedCount > 0 || patches?.touches(keys[at]);
          add(keys[at], edited ? view.frequency(keys[at], 'termFrequency', loader) : fields[at * TERM_FIELDS]);
        });
        for (const term of patches?.termsUnder(prefix + start) ?? [])
          add(term, view.frequency(term, 'termFrequency', loader));
      }
    }
    return Array.from(frequencies, ([word, frequency]) => ({ word, frequency }));
  }

  /** The words near `word`, in no order. */
  near(word: string, { distance, fixedPrefix = 0, partial = false }: Nearness): NearWord[] {
    const distances = new Map<string, number>();
    for (const prefix of this.#prefixes) {
      for (const { segment, patches } of this.#snapshot.views) {
        const added = patches?.termsUnder(prefix).map((term) => term.slice(prefix.length));
        for (const index of [
          segment.words(prefix, this.#loader),
          added?.length ? new WordIndex(added.sort()) : undefined,
        ]) {
          for (const found of index?.near(word, distance, { fixedPrefix, partial }) ?? [])
            distances.set(found.word, found.distance);
        }
      }
    }
    const reader = new SnapshotReader(this.#snapshot, this.#loader);
    const words: NearWord[] = [];
    for (const [found, edits] of distances) {
      let frequency = 0;
      for (const prefix of this.#prefixes) frequency += reader.termFrequency(prefix + found);
      if (frequency > 0) words.push({ word: found, distance: edits, frequency });
    }
    return words;
  }
}
