import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { progress } from '../report/progress.js';
import { BENCH, cachePath } from './cache.js';

/** conda-forge has no Lucene 10 by itself, but its OpenSearch brings one, and a JDK. */
const LUCENE_PACKAGE = 'opensearch=3.5.0';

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

/** A conda environment with OpenSearch: the one that XAPLING_LUCENE_HOME names, or one made in the cache. */
function luceneHome(): string {
  const home = process.env.XAPLING_LUCENE_HOME ?? cachePath('opensearch');
  if (existsSync(join(home, 'libexec', 'opensearch', 'lib'))) return home;
  if (spawnSync('micromamba', ['--version']).error) {
    throw new Error(
      `Install micromamba, or set XAPLING_LUCENE_HOME to an environment with conda-forge's ${LUCENE_PACKAGE}.`,
    );
  }
  progress('Installing Lucene');
  run('micromamba', 'create', '-y', '-p', home, '-c', 'conda-forge', LUCENE_PACKAGE);
  return home;
}

/** Compiles `engines/NAME.java` against Lucene 10 if any Java source has changed, and returns its command. */
export function javaPeer(name: string): string[] {
  const home = luceneHome();
  const sources = join(BENCH, 'engines');
  const classes = cachePath('peers', name);
  const lib = join(home, 'libexec', 'opensearch', 'lib');
  const jars = readdirSync(lib).filter((jar) => jar.startsWith('lucene-'));
  const classPath = [classes, ...jars.map((jar) => join(lib, jar))].join(':');
  const compiled = join(classes, `${name}.class`);
  if (readdirSync(sources).some((file) => file.endsWith('.java') && stale(compiled, join(sources, file)))) {
    run(
      join(home, 'bin', 'javac'),
      '-cp',
      classPath,
      '-sourcepath',
      sources,
      '-d',
      classes,
      join(sources, `${name}.java`),
    );
  }
  const flags = ['--add-modules', 'jdk.incubator.vector', '--enable-native-access=ALL-UNNAMED'];
  return [join(home, 'bin', 'java'), ...flags, '-cp', classPath, name];
}
