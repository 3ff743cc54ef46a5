import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { resolve } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { SearchConnection } from 'xapling';
import { createPageHandler, toNodeListener } from 'xapling/web';
import { buildIndex } from './build-index.js';
import { Package } from './package.js';
import { chooseSource } from './sources/index.js';

/** npm runs scripts in the root of the workspace, wherever it was called. */
const fromCaller = (path: string): string => resolve(process.env.INIT_CWD ?? '', path);

function readPort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('A port is a number from 0 to 65535.');
}

const program = new Command('npm run demo:web --')
  .description("Indexes software packages, by default this workspace's npm packages, and serves a search page.")
  .addOption(new Option('--apt', "index this machine's apt catalogue").conflicts('file'))
  .option('--file <path>', 'index a JSON Lines file, which may be gzipped', fromCaller)
  .option('--db <path>', 'the SQLite file for the index (default: examples/catalogue/.cache/catalogue.db)', fromCaller)
  .addOption(new Option('--reuse', 'search the index of the last run').conflicts(['apt', 'file']))
  .addOption(
    new Option('--port <number>', 'the port, or 0 for any free one').env('PORT').argParser(readPort).default(3000),
  )
  .parse();

async function main(): Promise<void> {
  const options = program.opts<{ apt?: boolean; file?: string; db?: string; reuse?: boolean; port: number }>();
  const cache = resolve(import.meta.dirname, '.cache');
  if (options.db === undefined) mkdirSync(cache, { recursive: true });
  const target = options.db ?? resolve(cache, 'catalogue.db');
  if (!options.reuse) await buildIndex(target, chooseSource(options));

  const conn = await SearchConnection.open(target, Package, { refresh: 1000 });
  const handler = createPageHandler(conn, {
    title: 'Package catalogue',
    heading: 'id',
    subheading: 'title',
    summary: 'body',
    details: ['section', 'license', 'size', 'tags'],
    facets: ['section', 'tags', 'size', 'license', 'priority'],
    cloud: ['title'],
    labels: { id: 'Name', title: 'Summary', body: 'Description', license: 'Licence', size: 'Size (KiB)' },
    ranges: { size: [100, 1000] },
    hosts: ['localhost', '127.0.0.1'],
  });
  const server = createServer(toNodeListener(handler)).listen(options.port, '127.0.0.1');
  await once(server, 'listening').catch((error: Error) => {
    throw new Error(`${error.message}. Choose another port with --port.`);
  });
  console.log(`\nSearch them at http://127.0.0.1:${(server.address() as AddressInfo).port}/ (Ctrl+C stops the server)`);
}

await main().catch((error: Error) => program.error(`\n${error.message}`));
