import type { Query, SearchConnection } from 'xapling';
import { internalsOf } from 'xapling/internal';
import { filterKey } from './filter-key.js';

/** Each takes four bytes for every document that its filter leaves out. */
const MOST_KEPT = 64;

/** The index as each filter sees it, kept for the filters that were last used until the connection moves on. */
export class Subsets {
  readonly #conn: SearchConnection;
  readonly #kept = new Map<string, Promise<SearchConnection>>();
  #snapshot: unknown;

  constructor(conn: SearchConnection) {
    this.#conn = conn;
  }

  async of(filter: Query | undefined): Promise<SearchConnection> {
    const key = filterKey(filter);
    if (filter === undefined || key === '') return this.#conn;
    const snapshot = internalsOf(this.#conn).index.snapshot();
    if (snapshot !== this.#snapshot) this.#kept.clear();
    this.#snapshot = snapshot;

    const subset = this.#kept.get(key) ?? internalsOf(this.#conn).within(filter);
    this.#kept.delete(key);
    this.#kept.set(key, subset);
    if (this.#kept.size > MOST_KEPT) this.#kept.delete(this.#kept.keys().next().value!);
    return subset.catch((error: unknown) => {
      this.#kept.delete(key);
      throw error;
    });
  }

  /** A subset cannot leave its revision. Reading an id makes the connection leave an expired one, unless it is pinned. */
  async renew(): Promise<void> {
    await this.#conn.iterIds().next();
    this.#kept.clear();
  }
}
