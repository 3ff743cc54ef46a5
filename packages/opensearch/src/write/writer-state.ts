import type { IndexState, StoredState } from '../cluster/state.js';

/** The last round of a table sync. */
export interface RoundState {
  /** Another for each round, and for each takeover. */
  readonly token: string;
  /** The writer whose round has not ended. */
  readonly holder?: string | undefined;
  /** The lowest version that a later round may give a document. */
  readonly floor: number;
  /** For how many milliseconds others wait for a round to end. */
  readonly lease: number;
}

/** The state of an index, with what only its writers need. */
export interface WriterState extends StoredState {
  /** The highest number that has been reserved or used as an id. */
  readonly lastId?: number;
  /** The number of the alias that documents are written through. See `doorOf`. */
  readonly door?: number;
  /** The concrete index of a rebuild, for which deletions have to be put on record. */
  readonly follower?: string | undefined;
  /** The concrete index that is being swapped in. Writers wait for as long as its holder goes on renewing the lock. */
  readonly lock?: { readonly side: string; readonly renewals: number } | undefined;
  readonly round?: RoundState;
}

/** `IndexState` as a writer reads it. */
export interface WrittenIndex extends IndexState {
  readonly stored: WriterState;
}

/** Changes to the metadata and synonyms. Each gives the same result if it is applied twice. */
export class MapEdits {
  readonly #metadata = new Map<string, string>();
  readonly #synonyms: [key: string, change: (old: readonly string[]) => readonly string[]][] = [];

  get isEmpty(): boolean {
    return this.#metadata.size === 0 && this.#synonyms.length === 0;
  }

  /** An empty value removes the key. */
  setMetadata(entries: Readonly<Record<string, string>>): this {
    for (const [key, value] of Object.entries(entries)) this.#metadata.set(key, value);
    return this;
  }

  forgetMetadata(keys: Iterable<string>): void {
    for (const key of keys) this.#metadata.delete(key);
  }

  changeSynonyms(key: string, change: (old: readonly string[]) => readonly string[]): void {
    this.#synonyms.push([key, change]);
  }

  applyTo(state: WriterState): WriterState {
    const synonyms = new Map(state.synonyms);
    for (const [key, change] of this.#synonyms) synonyms.set(key, change(synonyms.get(key) ?? []));
    const filled = <Value extends { length: number }>(map: Map<string, Value>): [string, Value][] =>
      [...map].filter(([, value]) => value.length > 0).sort(([a], [b]) => (a < b ? -1 : 1));
    return { ...state, metadata: filled(new Map([...state.metadata, ...this.#metadata])), synonyms: filled(synonyms) };
  }
}
