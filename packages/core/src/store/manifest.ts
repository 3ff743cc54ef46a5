import { randomBytes } from 'node:crypto';
import { FormatVersionError } from '../errors.js';
import type { FileRef } from './paged-file.js';

/** The version of everything that is stored: the tables, the manifest and the files. */
export const FORMAT_VERSION = 1;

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
  readonly maps: Readonly<Partial<Record<MapName, FileRef>>>;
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
  if (format === FORMAT_VERSION) return;
  throw new FormatVersionError(
    `${where} is in format ${format}, and this version of Xapling reads format ${FORMAT_VERSION}. Upgrade Xapling.`,
  );
}

export function parseManifest(text: string, where: string): Manifest {
  const manifest = JSON.parse(text) as Manifest;
  checkFormat(manifest.format, where);
  return manifest;
}

export function filesOf({ segments, maps }: Manifest): FileRef[] {
  return [...segments.flatMap((segment) => [segment, ...segment.edits]), ...Object.values(maps)];
}
