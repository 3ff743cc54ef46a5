import { mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command, Option } from 'commander';
import { SearchConnection } from 'xapling';
import { buildIndex } from './build-index.js';
import { Package } from './package.js';
import { chooseSource } from './sources/index.js';
import { tour } from './tour.js';

const DEFAULT_QUERY = 'parser';

const program = new Command('npm run demo --')
  .description("Indexes software packages, by default this workspace's npm packages, and searches them.")
  .argument('[query...]', `what to search for (default: ${DEFAULT_QUERY})`)
  .addOption(new Option('--apt', "index this machine's apt catalogue").conflicts('file'))
  .option('--file <path>', 'index a JSON Lines file, which may be gzipped', fromCaller)
  .option('--db <path>', 'the SQLite file for the index (default: examples/catalogue/.cache/catalogue.db)', fromCaller)
  .addOption(new Option('--reuse', 'search the index of the last run').conflicts(['apt', 'file']))
  .option('--syntax', 'read the query in the query language, with its operators and field names')
  .parse();

/** npm runs scripts in the root of the workspace, wherever it was called. */
function fromCaller(path: string): string {
  return resolve(process.env.INIT_CWD ?? '', path);
}

function defaultTarget(): string {
  const folder = fileURLToPath(new URL('.cache', import.meta.url));
  mkdirSync(folder, { recursive: true });
  return resolve(folder, 'catalogue.db');
}

async function main(): Promise<void> {
  const options = program.opts<{ apt?: boolean; file?: string; db?: string; reuse?: boolean; syntax?: boolean }>();
  const target = options.db ?? defaultTarget();
  if (!options.reuse) await buildIndex(target, chooseSource(options));
  await using conn = await SearchConnection.open(target, Package);
  await tour(conn, program.args.join(' ') || DEFAULT_QUERY, { syntax: options.syntax });
  console.log('\nSearch this index again with --reuse, as in: npm run demo -- --reuse comand line');
}

await main().catch((error: Error) => program.error(`\n${error.message}`));
