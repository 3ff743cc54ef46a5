import type { IndexLink } from '../database/index-link.js';
import { ShardState } from '../database/shard-state.js';
import { NO_MAPS, type MapChange, type StoredMaps } from '../database/stored-map.js';
import { RevisionExpiredError } from '../errors.js';
import { shardOf } from '../segment/key.js';
import { Loader } from '../store/loader.js';
import type { Store } from '../store/store.js';
import { IdSupply } from './id-supply.js';
import { MAX_SEGMENT_DOCUMENTS } from './merge-policy.js';
import type { Doubt } from './receipts.js';
import { ShardBatch, type Read } from './shard-batch.js';

const REBASE_ATTEMPTS = 10;

export function readerOf(stores: readonly Store[]): Read {
  const sources = stores.map(({ files }) => files);
  return (compute) => new Loader(sources).run(compute);
}

/** Everything that one batch has done and not committed, in all shards. */
export class BatchState {
  readonly link: IndexLink;
  /** The link's shards, or the same inside the application's transaction. */
  readonly stores: readonly Store[];
  readonly shards: ShardBatch[];
  readonly ids = new IdSupply();
  readonly maps: {
    readonly metadata: MapChange<string>[];
    readonly synonyms: MapChange<readonly string[]>[];
    readonly spellings: MapChange<number>[];
  } = { metadata: [], synonyms: [], spellings: [] };
  readonly overwrites: boolean;
  /** Whether there is anything to commit. */
  changed = false;
  /** Deletions up to this revision need no longer be on record. */
  forgetUpTo = 0;
  /** A shard's commit that may or may not have happened. Nothing else is done with the batch until that is known. */
  doubt: Doubt | undefined;
  #written = 0;
  readonly #read: Read;
  readonly #onChange: () => void;

  constructor(
    link: IndexLink,
    stores: readonly Store[],
    bases: readonly ShardState[],
    { overwrites, onChange }: { overwrites: boolean; onChange: () => void },
  ) {
    this.link = link;
    this.stores = stores;
    this.overwrites = overwrites;
    this.#onChange = onChange;
    if (overwrites) this.noteChange();
    this.#read = readerOf(stores);
    this.shards = bases.map((base) => this.#newShardBatch(base, overwrites));
  }

  noteChange(): void {
    if (!this.changed) this.#onChange();
    this.changed = true;
  }

  /** Whether a buffer should become a segment before the next document. */
  isFull(budget: number): boolean {
    let bytes = 0;
    for (const { documents } of this.shards) {
      if (documents.buffer.size >= MAX_SEGMENT_DOCUMENTS) return true;
      bytes += documents.buffer.bytes;
    }
    return bytes > budget;
  }

  shardFor(key: string): ShardBatch {
    return this.shards[shardOf(key, this.shards.length)];
  }

  /** Runs a read in the load step. If the base has expired, the batch moves to a newer one first. */
  read<T>(compute: (loader: Loader) => T, attempt = 1): T | Promise<T> {
    const result = this.#read(compute);
    if (!(result instanceof Promise)) return result;
    return result.catch(async (error: unknown) => {
      if (!(error instanceof RevisionExpiredError) || attempt === REBASE_ATTEMPTS) throw error;
      await this.confirmSpilled();
      await this.catchUp();
      return this.read(compute, attempt + 1);
    });
  }

  /** Rebases on the newest revision. */
  async catchUp(attempt = 1): Promise<void> {
    try {
      await this.rebase(await this.link.newestOfAll(this.stores), this.stores);
    } catch (error) {
      if (!(error instanceof RevisionExpiredError) || attempt === REBASE_ATTEMPTS) throw error;
      await this.confirmSpilled();
      await this.catchUp(attempt + 1);
    }
  }

  /** Throws if the batch's own pages have been reclaimed, which a read would take for an expired revision. */
  async confirmSpilled(): Promise<void> {
    for (const { files, shard } of this.stores) await files.confirmPending(this.shards[shard].documents.spilled);
  }

  async rebase(newest: readonly ShardState[], stores: readonly Store[]): Promise<void> {
    const read = readerOf(stores);
    for (const [shard, batch] of this.shards.entries()) await batch.rebase(newest[shard], read);
    if (this.maps.spellings.length > 0) await read((loader) => newest[0].maps.spellings.load(loader));
  }

  async seal(): Promise<void> {
    for (const [shard, { documents }] of this.shards.entries()) await documents.seal(this.stores[shard].files);
    const sealed = this.shards.flatMap(({ documents }) => documents.sealed);
    this.link.expect(sealed.reduce((bytes, { view }) => bytes + view.segment.file.size, 0));
  }

  /** What each shard would be if the batch were committed over its base. The buffers must be sealed. */
  outcome(metadata: Readonly<Record<string, string>> = {}): ShardState[] {
    const bases = this.shards.map(({ base }) => base);
    const revision = Math.max(...bases.map(({ counters }) => counters.revision)) + (this.changed ? 1 : 0);
    const sequence = Math.max(...bases.map(({ counters }) => counters.sequence));
    return this.shards.map((batch, shard) => {
      const forgotten = this.overwrites ? revision : Math.min(this.forgetUpTo, revision);
      const historyFrom = Math.max(batch.base.counters.historyFrom, forgotten);
      const counters = {
        lineage: batch.base.counters.lineage,
        revision,
        sequence: sequence + this.#written,
        historyFrom,
      };
      const maps = shard === 0 ? this.#mapsOver(batch.base.maps, metadata) : NO_MAPS;
      return new ShardState(batch.base.shard, counters, batch.views({ revision, sequence }), maps);
    });
  }

  /** Forgets one shard's changes, which are committed, so that trying again after another shard failed leaves it be. */
  shardCommitted(state: ShardState): void {
    this.shards[state.shard[0]] = this.#newShardBatch(state, false);
  }

  #mapsOver(committed: StoredMaps, extra: Readonly<Record<string, string>>): StoredMaps {
    const { metadata, synonyms, spellings } = this.overwrites ? NO_MAPS : committed;
    const { cache } = this.link;
    const set = Object.entries(extra).map(([key, value]): MapChange<string> => [key, (): string => value]);
    return {
      metadata: metadata.changed([...this.maps.metadata, ...set], cache),
      synonyms: synonyms.changed(this.maps.synonyms, cache),
      spellings: spellings.changed(this.maps.spellings, cache),
    };
  }

  #newShardBatch(base: ShardState, overwrites: boolean): ShardBatch {
    const nextSequence = (): number | undefined => (this.stores.length > 1 ? this.#written++ : undefined);
    return new ShardBatch(base, this.link.cache, { overwrites, nextSequence });
  }
}
