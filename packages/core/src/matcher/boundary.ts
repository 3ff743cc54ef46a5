import type { Address } from '../database/snapshot.js';
import type { DocumentId, Value } from '../document/value.js';
import type { Loader } from '../store/loader.js';
import type { LastResult } from './position.js';
import type { LoadedSortKey, Search } from './search.js';
import type { Candidate } from './top-documents.js';

/** What a document is sorted by under a key that is not relevance. */
export function sortValue(key: NonNullable<LoadedSortKey>, address: Address): Value | undefined {
  if (!key.distances) return key.columns[address.segment].value(address.doc);
  const metres = key.distances.of(address);
  return metres === Infinity ? undefined : metres;
}

/** Those of the results that tied with the last one, itself included, that have not changed since. */
function unchangedTies({ snapshot }: Search, last: LastResult, loader: Loader): readonly DocumentId[] {
  if (last.revision === snapshot.revision) return last.ties;
  return last.ties.filter((id) => {
    const at = snapshot.locate(id, loader);
    return at && snapshot.views[at.segment].revisionOf(at.doc, loader) <= last.revision;
  });
}

/**
 * Where the last result stands in this revision's document order. Documents have no lasting numbers, so after a merge
 * it is found through the nearest result before it that has not changed: all those between the two have gone.
 */
function orderOf(search: Search, last: LastResult, ties: readonly DocumentId[], loader: Loader): number {
  const { snapshot } = search;
  const [file, doc] = last.address;
  if (snapshot.sharded) return doc;
  const segment = snapshot.views.findIndex((view) => view.segment.file.id === file);
  if (segment >= 0) return search.orderOf(segment, doc);
  const nearest = ties.length > 0 ? snapshot.locate(ties[0], loader) : undefined;
  // With none left, all the ties come next: a result may then be repeated, but none is skipped.
  return nearest ? search.orderOf(nearest.segment, nearest.doc) : -Infinity;
}

/** The last result of the page before, bound to a revision. */
export class Boundary {
  /** The results that tied with it and are still as they were, the latest first. */
  readonly ties: readonly DocumentId[];
  readonly #sort: readonly LoadedSortKey[];
  readonly #keys: LastResult['keys'];
  readonly #order: number;

  /** It runs in the load step. */
  constructor(search: Search, last: LastResult, loader: Loader) {
    this.#sort = search.sort;
    this.#keys = last.keys;
    this.ties = search.snapshot.sharded ? [] : unchangedTies(search, last, loader);
    this.#order = orderOf(search, last, this.ties, loader);
  }

  /** Its value under the first key. */
  get firstValue(): Value | undefined {
    return this.#keys[0] ?? undefined;
  }

  /** Whether a document belongs to an earlier page. */
  hasPassed(candidate: Candidate): boolean {
    for (let i = 0; i < this.#keys.length; i++) {
      const order = this.#compare(this.#sort[i], candidate, this.#keys[i]);
      if (order !== 0) return order < 0;
    }
    return candidate.order <= this.#order;
  }

  /** Negative if the candidate comes before `last` under one key. */
  #compare(key: LoadedSortKey, candidate: Candidate, last: Value | null): number {
    if (!key) return Number(last) - candidate.weight;
    const value = sortValue(key, candidate);
    if (value === undefined || last === null) return Number(value === undefined) - Number(last === null);
    return key.descending ? key.compare(last, value) : key.compare(value, last);
  }
}
