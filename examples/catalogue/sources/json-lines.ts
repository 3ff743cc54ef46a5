import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import type { Package } from '../package.js';

/** The packages in a JSON Lines file, which may be gzipped. The indexer checks each one against the model. */
export async function* jsonLinesPackages(path: string): AsyncGenerator<Package> {
  const file = createReadStream(path);
  // The pipeline passes an error on to its last stream, and so to the loop below.
  const input = path.endsWith('.gz') ? pipeline(file, createGunzip(), () => undefined) : file;
  let number = 0;
  for await (const line of createInterface({ input, crlfDelay: Infinity })) {
    number++;
    if (line.trim() !== '') yield parseLine(line, `${path}, line ${number}`);
  }
}

function parseLine(line: string, place: string): Package {
  try {
    // Trimming also drops a byte order mark.
    return JSON.parse(line.trim()) as Package;
  } catch (cause) {
    throw new Error(`${place}: this is not JSON. Each line must hold one whole object.`, { cause });
  }
}
