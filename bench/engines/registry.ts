import { fileURLToPath } from 'node:url';
import type { Kind } from '../corpus/workload.js';
import { javaPeer, needNpmPeer, xapianPeer } from '../harness/prerequisites.js';

/** How to run one engine. */
export interface Engine {
  /** Its name on the command line and in the cache. */
  name: string;
  label: string;
  /** Installs or compiles what it needs, and returns the program that speaks protocol.ts. */
  command(): string[];
  /** Reads the rich documents rather than the plain ones. */
  realistic?: true;
  /** Takes `replace` requests, and so runs in the live regime. */
  live?: true;
  /** Has no stored index: it reads the documents each time it opens. */
  inMemory?: true;
  /** The kinds of query that it cannot express. */
  lacks?: readonly Kind[];
  /** How many queries of each kind it has time for on a corpus of this size. All of them by default. */
  sample?(documents: number): number;
}

const LARGE = 100_000;
const NEEDS_POSITIONS: Kind[] = ['phrase', 'web-phrase', 'web-mixed'];

function node(module: string, ...flags: string[]): string[] {
  return [process.execPath, ...flags, fileURLToPath(new URL('worker.js', import.meta.url)), module];
}

function npmPeer(name: string, dependency: string): string[] {
  needNpmPeer(dependency);
  return node(`npm/${name}`, '--max-old-space-size=12288');
}

export const XAPLING: Engine = { name: 'xapling', label: 'Xapling', command: () => node('xapling'), live: true };
export const XAPIAN: Engine = { name: 'xapian', label: 'Xapian', command: () => [...xapianPeer(), 'plain'] };
export const LUCENE: Engine = { name: 'lucene', label: 'Lucene', command: () => javaPeer('LucenePeer'), live: true };

/** The engines that `--engines` chooses among. */
export const ENGINES: readonly Engine[] = [
  XAPLING,
  LUCENE,
  XAPIAN,
  { name: 'fts5', label: 'SQLite FTS5', command: () => node('fts5'), sample: (size) => (size > LARGE ? 20 : Infinity) },
  {
    name: 'minisearch',
    label: 'MiniSearch',
    command: () => npmPeer('minisearch', 'minisearch'),
    inMemory: true,
    lacks: NEEDS_POSITIONS,
    sample: (size) => (size > LARGE ? 5 : Infinity),
  },
  {
    name: 'orama',
    label: 'Orama',
    command: () => npmPeer('orama', '@orama/orama'),
    inMemory: true,
    lacks: NEEDS_POSITIONS,
    sample: (size) => (size > LARGE ? 5 : 10),
  },
  {
    name: 'flexsearch',
    label: 'FlexSearch',
    command: () => npmPeer('flexsearch', 'flexsearch'),
    inMemory: true,
    lacks: NEEDS_POSITIONS,
    sample: (size) => (size > LARGE ? 10 : 20),
  },
];

export const XAPLING_REALISTIC: Engine = {
  name: 'xapling-realistic',
  label: 'Xapling',
  command: () => node('xapling-realistic'),
  realistic: true,
  live: true,
};

export const LUCENE_REALISTIC: Engine = {
  name: 'lucene-realistic',
  label: 'Lucene',
  command: () => javaPeer('LuceneRealisticPeer'),
  realistic: true,
  live: true,
};

export const XAPIAN_REALISTIC: Engine = {
  name: 'xapian-realistic',
  label: 'Xapian',
  command: () => [...xapianPeer(), 'realistic'],
  realistic: true,
};

export const TSVECTOR: Engine = {
  name: 'tsvector',
  label: 'PostgreSQL tsvector',
  command: () => node('tsvector'),
  sample: (size) => (size > LARGE ? 10 : 20),
};
