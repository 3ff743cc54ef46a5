// Installs what `npm run test:stacks` needs: the packed package in test/stacks and in a copy of each example
// application, and Node 24, Bun and Deno from conda-forge. The copies are outside the checkout, where they cannot find
// its node_modules. What is installed already is kept, and gets only the new package.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import process from 'node:process';
import { promisify } from 'node:util';
import { manifestOf } from './build/files.js';

const ROOT = join(import.meta.dirname, '..');
const FOLDER = process.env.XAPLING_STACKS ?? join(tmpdir(), 'xapling-stacks');
const TARBALL = join(FOLDER, 'xapling.tgz');
const APPLICATIONS = ['nest-typeorm', 'drizzle', 'prisma'];
const RUNTIMES = { node: 'nodejs=24', bun: 'bun', deno: 'deno' };

/** What `npm run` says about this checkout must not reach the other projects. */
const env = Object.fromEntries(Object.entries(process.env).filter(([key]) => !/^npm_(package|config_local)/.test(key)));
const run = (cwd, program, ...args) => promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 26 });

async function pack() {
  const { stdout } = await run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', FOLDER);
  cpSync(join(FOLDER, stdout.trim().split('\n').at(-1)), TARBALL);
}

/** No install script runs: Prisma's would download a program, and better-sqlite3's would compile for minutes. */
async function install(project, ...flags) {
  const { dependencies, optionalDependencies, peerDependencies } = manifestOf(ROOT);
  const wanted = JSON.stringify([manifestOf(project), dependencies, optionalDependencies, peerDependencies]);
  const [stamp, installed] = ['.installed', 'xapling'].map((name) => join(project, 'node_modules', name));
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) {
    rmSync(join(installed, 'dist'), { recursive: true, force: true });
    await run(installed, 'tar', 'xzf', TARBALL, '--strip-components=1');
    return;
  }
  process.stderr.write(`Installing into ${project}\n`);
  for (const path of [stamp, installed]) rmSync(path, { recursive: true, force: true });
  const quiet = ['--ignore-scripts', '--no-save', '--no-package-lock', '--no-audit', '--no-fund', '--prefer-offline'];
  await run(project, 'npm', 'install', `xapling@file:${TARBALL}`, ...quiet, ...flags);
  writeFileSync(stamp, wanted);
}

async function installApplication(name) {
  const project = join(FOLDER, name);
  for (const entry of existsSync(project) ? readdirSync(project) : []) {
    if (entry !== 'node_modules') rmSync(join(project, entry), { recursive: true });
  }
  cpSync(join(ROOT, 'examples', name), project, { recursive: true, filter: (path) => !path.endsWith('node_modules') });
  await install(project);
}

async function installTests() {
  const project = join(ROOT, 'test', 'stacks');
  // It holds several versions of one library, which cannot all satisfy the others' peer ranges.
  await install(project, '--legacy-peer-deps');
  // Without this copy, which is not compiled, the checkout's own is found.
  rmSync(join(project, 'node_modules', 'better-sqlite3'), { recursive: true, force: true });
}

async function installRuntimes() {
  for (const [program, specification] of Object.entries(RUNTIMES)) {
    const prefix = join(FOLDER, 'runtimes', program);
    if (existsSync(join(prefix, 'bin', program))) continue;
    process.stderr.write(`Installing ${specification} into ${prefix}\n`);
    await run(ROOT, 'micromamba', 'create', '-q', '-y', '-p', prefix, '-c', 'conda-forge', specification).catch(
      (error) => {
        if (error.code !== 'ENOENT') throw error;
        throw new Error(
          'micromamba is not on the PATH. It installs Node 24, Bun and Deno: see https://mamba.readthedocs.io.',
        );
      },
    );
  }
}

try {
  mkdirSync(FOLDER, { recursive: true });
  await Promise.all([installRuntimes(), pack()]);
  await Promise.all([installTests(), ...APPLICATIONS.map(installApplication)]);
} catch (error) {
  process.stderr.write(`${error.message}\n`);
  process.exitCode = 1;
}
