import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { progress } from '../report/progress.js';
import { BENCH, cachePath } from './cache.js';

const JARS = '/usr/share/java';

function run(program: string, ...args: string[]): void {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  execFileSync(program, args, { cwd: BENCH, env, stdio: ['ignore', 2, 2] });
}

function stale(output: string, source: string): boolean {
  return !existsSync(output) || statSync(output).mtimeMs < statSync(source).mtimeMs;
}

/** Installs the Debian packages that are absent. Only root may; anyone else is told the command. */
export function needDebianPackages(...names: string[]): void {
  const missing = names.filter((name) => {
    const { stdout } = spawnSync('dpkg-query', ['-W', '-f', '${db:Status-Status}', name], { encoding: 'utf8' });
    return stdout !== 'installed';
  });
  if (missing.length === 0) return;
  if (process.getuid?.() !== 0) throw new Error(`Install these first: sudo apt-get install ${missing.join(' ')}`);
  progress(`Installing ${missing.join(', ')}`);
  run('apt-get', 'update', '-qq');
  run('apt-get', 'install', '-y', '-qq', '--no-install-recommends', ...missing);
}

/** Installs bench/package.json's dependencies, if `name` is absent. */
export function needNpmPeer(name: string): void {
  if (existsSync(join(BENCH, 'node_modules', name))) return;
  run('npm', 'install', '--prefix', BENCH, '--no-package-lock', '--no-audit', '--no-fund');
}

/** Compiles the Xapian peer if it has changed, and returns its command. */
export function xapianPeer(): string[] {
  const source = join(BENCH, 'engines', 'xapian-peer.cc');
  const program = cachePath('peers', 'xapian-peer');
  if (stale(program, source)) {
    needDebianPackages('g++', 'libxapian-dev');
    run('g++', '-std=c++17', '-O2', '-o', program, source, '-lxapian');
  }
  return [program];
}

/** Compiles the Lucene peer if it has changed, and returns its command. */
export function lucenePeer(): string[] {
  const source = join(BENCH, 'engines', 'LucenePeer.java');
  const classes = cachePath('peers', 'lucene');
  needDebianPackages('liblucene8-java', ...(spawnSync('javac', ['-version']).error ? ['default-jdk-headless'] : []));
  const jars = readdirSync(JARS).filter((name) => /^lucene-(core|analyzers-common)-8/.test(name));
  const classPath = [classes, ...jars.map((name) => join(JARS, name))].join(':');
  if (stale(join(classes, 'LucenePeer.class'), source)) run('javac', '-cp', classPath, '-d', classes, source);
  return ['java', '-cp', classPath, 'LucenePeer'];
}
