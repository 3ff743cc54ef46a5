import { randomBytes } from 'node:crypto';
import { FormatVersionError, InvalidArgumentError } from '../errors.js';
import type { FileRef } from './paged-file.js';

/** The format that manifests are written in. A manifest may name files of its own format and of earlier ones. */
export const FORMAT_VERSION = 2;

export const MAP_NAMES = ['metadata', 'synonyms', 'spellings'] as const;
export type MapName = (typeof MAP_NAMES)[number];

export interface SegmentRef extends FileRef {
  /** The length of the JSON at the file's end. */
  readonly footer: number;
  /** If above 0, the revision of all its documents that have no patch. */
  readonly revision: number;
  readonly sequence: number;
  /** Files of deletions and patches, oldest first. */
  readonly edits: readonly FileRef[];
}

/** The counters of one shard. */
export interface Counters {
  /** The same in all shards of an index, and in no other index. A swap gives the index that of its new contents. */
  readonly lineage: string;
  /** Grows by one with each commit. A merge changes no result, and so leaves it alone. */
  readonly revision: number;
  /** How many documents have been written to all shards; 0 in an index of one shard. */
  readonly sequence: number;
  /** Deletions are on record for every revision after this one. */
  readonly historyFrom: number;
}

/** One shard of an index at one moment. Replacing it is the commit. */
export interface Manifest extends Counters {
  readonly format: number;
  /** Which shard this is, and of how many. */
  readonly shard: readonly [number, number];
  /** In document order. */
  readonly segments: readonly SegmentRef[];
  /** The layers of each map, oldest first. Format 1 has one file in place of a list. */
  readonly maps: Readonly<Partial<Record<MapName, FileRef | readonly FileRef[]>>>;
}

/** The files of one map, oldest first. */
export function layersOf({ maps }: Manifest, name: MapName): FileRef[] {
  return [maps[name] ?? []].flat();
}

export function newLineage(): string {
  return randomBytes(8).toString('hex');
}

export function emptyManifest(shard: number, shards: number, lineage: string): Manifest {
  return {
    format: FORMAT_VERSION,
    shard: [shard, shards],
    lineage,
    revision: 0,
    sequence: 0,
    historyFrom: 0,
    segments: [],
    maps: {},
  };
}

/** `where` names the index in the error. */
export function checkFormat(format: number, where: string): void {
  if (Number.isInteger(format) && format >= 1 && format <= FORMAT_VERSION) return;
  throw new FormatVersionError(
    `${where} is in format ${format}, and this version of Xapling reads formats up to ${FORMAT_VERSION}. Upgrade Xapling.`,
  );
}

export function parseManifest(text: string, where: string): Manifest {
  const manifest = JSON.parse(text) as Manifest;
  checkFormat(manifest.format, where);
  return manifest;
}

export function checkShard({ shard }: Manifest, opened: readonly [number, number], where: string): void {
  if (shard[0] === opened[0] && shard[1] === opened[1]) return;
  throw new InvalidArgumentError(
    `${where} is shard ${shard[0]} of ${shard[1]}, and was opened as shard ${opened[0]} of ${opened[1]}. List all its shards, each database once, in the order in which they were created.`,
  );
}

/** Every file that a manifest names, in the order in which an export has them. */
export function filesOf(manifest: Manifest): FileRef[] {
  const ofSegments = manifest.segments.flatMap((segment) => [segment, ...segment.edits]);
  return [...ofSegments, ...MAP_NAMES.flatMap((name) => layersOf(manifest, name))];
}

/** The manifest with a new id for each file. */
export function withFileIds(manifest: Manifest, newId: () => number): Manifest {
  const renamed = <Ref extends FileRef>(ref: Ref): Ref => ({ ...ref, id: newId() });
  return {
    ...manifest,
    segments: manifest.segments.map((segment) => ({ ...renamed(segment), edits: segment.edits.map(renamed) })),
    maps: Object.fromEntries(
      Object.entries(manifest.maps).map(([name, refs]) => [name, 'id' in refs ? renamed(refs) : refs.map(renamed)]),
    ),
  };
}
