// Xapling's vector search beside hnswlib-node. Arguments: the number of vectors (300000), and --keep to search the
// indexes of an earlier run instead of building them again. Run `npm run build` first.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BENCH, cachePath } from '../harness/cache.js';
import { progress } from '../report/progress.js';
import { FILTERS, workload } from './word-vectors.js';
import type { Built, Searched } from './worker.js';

/** The peer is not asked for more recall than this, since the last hundredth would cost it dearly. */
const HIGHEST_GOAL = 0.99;

const size = process.argv.slice(2).find((argument) => /^\d+$/.test(argument)) ?? '300000';
const indexOf = (name: string): string => cachePath('vectors', `${name}-${size}.index`);

function work(task: string, name: string, ...rest: string[]): string {
  progress(`${name}: ${task}`);
  const script = ['--expose-gc', ...process.execArgv, join(BENCH, 'vectors', 'worker.ts')];
  const stdio = ['ignore', 'pipe', 'inherit'] as const;
  return execFileSync(process.execPath, [...script, task, name, indexOf(name), size, ...rest], {
    encoding: 'utf8',
    stdio: [...stdio],
  });
}

function build(name: string): Built {
  const record = `${indexOf(name)}.json`;
  if (!process.argv.includes('--keep') || !existsSync(record)) {
    for (const ending of ['', '-wal', '-shm', '.json']) rmSync(indexOf(name) + ending, { force: true });
    writeFileSync(record, work('build', name));
  }
  return JSON.parse(readFileSync(record, 'utf8')) as Built;
}

function search(name: string, recalls: readonly number[]): Searched {
  return JSON.parse(work('search', name, JSON.stringify(recalls))) as Searched;
}

function row(label: string, ours: number, theirs: number, digits: number): void {
  console.log(`| ${label} | ${ours.toFixed(digits)} | ${theirs.toFixed(digits)} | ${(ours / theirs).toFixed(2)} |`);
}

workload(Number(size));
const [ourBuild, theirBuild] = ['xapling', 'hnswlib'].map(build);
const ours = search('xapling', []);
const theirs = search(
  'hnswlib',
  ours.rounds.map(({ recall }) => Math.min(recall, HIGHEST_GOAL)),
);

console.log(`| ${size} vectors | Xapling | hnswlib-node | Ratio |\n| --- | --- | --- | --- |`);
row('Build, CPU seconds', ourBuild.cpu, theirBuild.cpu, 1);
row('Build, seconds', ourBuild.wall, theirBuild.wall, 1);
row('File, MB', statSync(indexOf('xapling')).size / 1e6, statSync(indexOf('hnswlib')).size / 1e6, 0);
row("Searcher's memory, MB", ours.bytes / 1e6, theirs.bytes / 1e6, 0);
row('Open and first query, ms', ours.firstMilliseconds, theirs.firstMilliseconds, 0);
FILTERS.forEach((step, i) => {
  const [a, b] = [ours.rounds[i], theirs.rounds[i]];
  row(`${100 / step}% pass: recall@10 (ef ${b.effort})`, a.recall, b.recall, 3);
  row(`${100 / step}% pass: ms for a query`, a.milliseconds, b.milliseconds, 2);
});
const commit = JSON.parse(work('commit', 'xapling')) as number;
console.log(`| A commit of one document, ms | ${commit.toFixed(1)} | | |`);
