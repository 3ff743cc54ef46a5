import type { Address } from '../database/snapshot.js';
import type { Value } from '../document/value.js';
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

/**
 * Where the last result stands in this revision's document order. Documents have no lasting numbers, so after a merge
 * it is found through the nearest result before it that has not changed: all those between the two have gone.
 */
function orderOf(search: Search, { address, revision, ties }: LastResult, loader: Loader): number {
  const { snapshot } = search;
  const [file, doc] = address;
  if (snapshot.sharded) return doc;
  const segment = snapshot.views.findIndex((view) => view.segment.file.id === file);
  if (segment >= 0) return search.orderOf(segment, doc);
  const unchanged = ties.flatMap((id) => {
    const at = snapshot.locate(id, loader);
    return at && snapshot.views[at.segment].revisionOf(at.doc, loader) <= revision ? at : [];
  });
  // With none left, all the ties come next: a result may then be repeated, but none is skipped.
  return unchanged.length > 0 ? search.orderOf(unchanged[0].segment, unchanged[0].doc) : -Infinity;
}

/** The last result of the page before, bound to a revision. */
export class Boundary {
  readonly #sort: readonly LoadedSortKey[];
  readonly #keys: LastResult['keys'];
  readonly #order: number;

  /** It runs in the load step. */
  constructor(search: Search, last: LastResult, loader: Loader) {
    this.#sort = search.sort;
    this.#keys = last.keys;
    this.#order = orderOf(search, last, loader);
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
