import { IndexerConnection, type AnyEntity, type Model, type SearchConnection } from 'xapling';
import { internalsOf } from 'xapling/internal';
import type { Random } from '../support/random.js';

export type Row = { id: number; tenant: string } & Record<string, unknown>;

/** An index beside the plain list of what it should hold, in the order of last write. */
export class Mirror<R extends Row> implements AsyncDisposable {
  rows: R[] = [];
  #lastId = 0;

  private constructor(
    readonly indexer: IndexerConnection,
    readonly random: Random,
    readonly make: (id: number) => R,
  ) {}

  /** Odd seeds have shards. Several commits leave segments, deletions and replaced documents. */
  static async open<R extends Row>(
    model: Model<object>,
    random: Random,
    size: number,
    make: (id: number) => R,
    changed?: number,
  ) {
    const target = random.seed % 2 === 1 ? [':memory:', ':memory:', ':memory:'] : ':memory:';
    const mirror = new Mirror(await IndexerConnection.open(target, model as Model<AnyEntity>), random, make);
    for (const share of [0.6, 0.2, 0.1, 0.1]) await mirror.commit(size * share, changed);
    return mirror;
  }

  /** Adds documents, and replaces and deletes a few. It gives the ids that it touched. */
  async commit(added: number, changed = Math.ceil(this.rows.length / 20)): Promise<number[]> {
    const old = this.random.sample(this.rows, changed).map(({ id }) => id);
    const fresh = this.random.array(added, () => ++this.#lastId);
    await this.delete(old);
    for (const id of [...old.filter(() => this.random.chance(0.5)), ...fresh]) {
      this.rows.push(this.make(id));
      await this.indexer.replace(this.rows.at(-1)!);
    }
    await this.indexer.flush();
    return [...old, ...fresh];
  }

  async delete(ids: readonly number[]): Promise<void> {
    for (const id of ids) await this.indexer.delete(id);
    this.rows = this.rows.filter(({ id }) => !ids.includes(id));
  }

  /** Changes fields in place, as a patch. */
  async relabel(change: (row: R) => Partial<R>): Promise<void> {
    for (const row of this.random.sample(this.rows, 12)) {
      const set = change(row);
      await this.indexer.relabel(row.id, { set });
      Object.assign(row, set);
    }
    await this.indexer.flush();
  }

  /** Runs a check on the index as it is, on a tenant's view of it, and after everything has been merged. */
  async inEveryState(check: (conn: SearchConnection, rows: R[]) => Promise<void>): Promise<void> {
    await using conn = await this.indexer.searcher();
    await check(conn, this.rows);
    await check(
      await internalsOf(conn).within(conn.queryField('tenant', 'a')),
      this.rows.filter(({ tenant }) => tenant === 'a'),
    );
    await this.indexer.compact();
    await using merged = await this.indexer.searcher();
    await check(merged, this.rows);
  }

  [Symbol.asyncDispose]() {
    return this.indexer.close();
  }
}

export const idsOf = (hits: Iterable<{ id: unknown }>) => Array.from(hits, ({ id }) => id);

/** Every hit of a search, by following its cursors. */
export async function pageThrough(
  conn: SearchConnection,
  query: Parameters<SearchConnection['search']>[0],
  options: object,
) {
  const hits = [];
  let after: string | undefined;
  do {
    const page = await conn.search(query, { ...options, after });
    hits.push(...page.hits);
    after = page.next;
  } while (after !== undefined);
  return hits;
}
