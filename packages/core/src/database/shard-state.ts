import { loadPartKind } from '../parts/index.js';
import { Edits } from '../segment/edits.js';
import { Segment } from '../segment/reading/segment.js';
import { SegmentView, type EditLayer } from '../segment/reading/segment-view.js';
import type { Cache } from '../store/cache.js';
import { Loader } from '../store/loader.js';
import {
  checkShard,
  FORMAT_VERSION,
  layersOf,
  MAP_NAMES,
  parseManifest,
  type Counters,
  type Manifest,
  type SegmentRef,
} from '../store/manifest.js';
import { PagedFile, type FileRef } from '../store/paged-file.js';
import type { Store } from '../store/store.js';
import { MapLayer, StoredMap, type StoredMaps } from './stored-map.js';

/** One shard at one moment: its manifest, with the segments opened and their edits read. Immutable. */
export class ShardState {
  readonly shard: readonly [number, number];
  readonly counters: Counters;
  readonly views: readonly SegmentView[];
  readonly maps: StoredMaps;
  #manifest: string | undefined;

  constructor(shard: readonly [number, number], counters: Counters, views: readonly SegmentView[], maps: StoredMaps) {
    this.shard = shard;
    this.counters = counters;
    this.views = views;
    this.maps = maps;
  }

  /** Opens a manifest, taking from `previous` all that has not changed, with what is cached for it. */
  static async open(
    text: string,
    stores: readonly Store[],
    shard: number,
    cache: Cache,
    previous?: ShardState,
  ): Promise<ShardState> {
    if (previous?.manifest === text) return previous;
    const manifest = parseManifest(text, stores[shard].where);
    checkShard(manifest, [shard, stores.length], stores[shard].where);
    const opener = new Opener(shard, cache, previous);
    const map = <V>(name: keyof StoredMaps, old: StoredMap<V> | undefined): StoredMap<V> => {
      const known = (ref: FileRef): MapLayer<V> | undefined => old?.layers.find(({ file }) => file.id === ref.id);
      const layers = layersOf(manifest, name).map((ref) => known(ref) ?? new MapLayer<V>(opener.file(ref)));
      const same = old?.layers.length === layers.length && layers.every((layer, i) => layer === old.layers[i]);
      return same ? old : new StoredMap(layers);
    };
    const maps = {
      metadata: map('metadata', previous?.maps.metadata),
      synonyms: map('synonyms', previous?.maps.synonyms),
      spellings: map('spellings', previous?.maps.spellings),
    };
    const views = await new Loader(stores.map(({ files }) => files)).run((loader) => {
      maps.metadata.load(loader);
      maps.synonyms.load(loader);
      return manifest.segments.flatMap((ref) => opener.view(ref, loader) ?? []);
    });
    for (const { segment } of views) for (const { kind } of segment.parts.values()) await loadPartKind(kind);
    const { lineage, revision, sequence, historyFrom } = manifest;
    const state = new ShardState(manifest.shard, { lineage, revision, sequence, historyFrom }, views, maps);
    // The stored text may be in an earlier format, which it keeps until a commit replaces it.
    state.#manifest = text;
    return state;
  }

  get documentCount(): number {
    return this.views.reduce((count, view) => count + view.liveCount, 0);
  }

  get bytes(): number {
    return this.files.reduce((total, { size }) => total + size, 0);
  }

  /** Its size as the default cache counts it. Searches read vectors from all over a file, so such a file counts for more. */
  get cachedBytes(): number {
    const scattered = this.views.filter(({ segment }) => segment.parts.size > 0);
    return scattered.reduce((total, { segment }) => total + segment.file.size / 2, this.bytes);
  }

  /** Every file that it is made of. */
  get files(): PagedFile[] {
    const ofSegments = this.views.flatMap(({ segment, layers }) => [segment.file, ...layers.map(({ file }) => file)]);
    return [...ofSegments, ...MAP_NAMES.flatMap((name) => this.maps[name].layers.map(({ file }) => file))].filter(
      (file) => file !== undefined,
    );
  }

  /** As it is stored. */
  get manifest(): string {
    return (this.#manifest ??= JSON.stringify({
      format: FORMAT_VERSION,
      shard: this.shard,
      lineage: this.counters.lineage,
      revision: this.counters.revision,
      sequence: this.counters.sequence,
      historyFrom: this.counters.historyFrom,
      segments: this.views.map(({ segment, stamp, layers }) => ({
        ...segment.file.ref,
        footer: segment.footerLength,
        revision: stamp.revision,
        sequence: stamp.sequence,
        edits: layers.flatMap(({ file }) => file?.ref ?? []),
      })),
      maps: Object.fromEntries(
        MAP_NAMES.filter((name) => this.maps[name].layers.length > 0).map((name) => [
          name,
          this.maps[name].layers.map(({ file }) => file.ref),
        ]),
      ),
    } satisfies Manifest));
  }
}

/** Turns a manifest's references into objects, each once however often the loader runs it. */
class Opener {
  readonly #shard: number;
  readonly #cache: Cache;
  readonly #known: Map<number, SegmentView>;
  readonly #files = new Map<number, PagedFile>();

  constructor(shard: number, cache: Cache, previous: ShardState | undefined) {
    this.#shard = shard;
    this.#cache = cache;
    this.#known = new Map(previous?.views.map((view) => [view.segment.file.id, view]));
  }

  file(ref: FileRef): PagedFile {
    const file = this.#files.get(ref.id) ?? new PagedFile(ref, this.#shard, this.#cache);
    this.#files.set(ref.id, file);
    return file;
  }

  view(ref: SegmentRef, loader: Loader): SegmentView | undefined {
    const known = this.#known.get(ref.id);
    const segment = known?.segment ?? Segment.open(this.file(ref), ref.footer, this.#cache, loader);
    const layers = ref.edits.map(
      (edits) => known?.layers.find(({ file }) => file?.id === edits.id) ?? this.#layer(edits, loader),
    );
    if (!segment || !layers.every((layer) => layer !== undefined)) return undefined;
    const same = known?.layers.length === layers.length && layers.every((layer, i) => layer === known.layers[i]);
    if (same && known.stamp.revision === ref.revision) return known;
    return new SegmentView(segment, { revision: ref.revision, sequence: ref.sequence }, layers);
  }

  #layer(ref: FileRef, loader: Loader): EditLayer | undefined {
    const file = this.file(ref);
    const bytes = loader.read(file, 0, file.size);
    return bytes && { edits: Edits.decode(bytes), file };
  }
}
