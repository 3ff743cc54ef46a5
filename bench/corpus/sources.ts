import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32, gunzipSync } from 'node:zlib';
import { aptPackages } from '../../examples/catalogue/sources/apt.js';
import { sharedData } from '../../test/support/locations.js';
import { cachePath } from '../harness/cache.js';
import { needDebianPackages } from '../harness/prerequisites.js';
import type { RichDocument } from './rows.js';

const KERNEL_DOCS = '/usr/share/doc/linux-doc-6.1/Documentation';
const TITLE_WORDS = 3;

const unzip = (path: string): string => gunzipSync(readFileSync(path)).toString();

/** Runs of the letters a to z, in lower case, so that every engine's tokenizer finds the same terms. */
export function plainWords(text: string): string[] {
  return (text.toLowerCase().match(/[a-z]+/g) ?? []).filter((word) => word.length < 60);
}

/** One document for each Debian package: the fixed snapshot if the data folder has it, or else today's apt lists. */
export async function catalogue(): Promise<RichDocument[]> {
  const snapshot = sharedData('debian.jsonl.gz');
  if (existsSync(snapshot)) {
    const lines = unzip(snapshot).trimEnd().split('\n');
    return lines.map((line) => JSON.parse(line) as RichDocument);
  }
  // Lists of our own, because the machine's may lack the long descriptions.
  const lists = cachePath('apt');
  mkdirSync(join(lists, 'partial'), { recursive: true });
  const options = ['-o', `Dir::State::Lists=${lists}`, '-o', 'Acquire::Languages=en'];
  execFileSync('apt-get', ['-qq', ...options, 'update'], { stdio: ['ignore', 2, 2] });
  const documents: RichDocument[] = [];
  for await (const document of aptPackages({ lists })) documents.push(document);
  return documents;
}

/** One document for each paragraph of three dictionaries and the Linux manual. Facets and sizes are hashes of the id. */
export function prose(): RichDocument[] {
  needDebianPackages('dict-gcide', 'dict-wn', 'dict-foldoc', 'linux-doc-6.1');
  if (!existsSync(KERNEL_DOCS)) {
    throw new Error(`${KERNEL_DOCS} is missing. Let dpkg keep /usr/share/doc, and reinstall linux-doc-6.1.`);
  }
  const manual = readdirSync(KERNEL_DOCS, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.rst.gz') && !path.includes('translations/'))
    .map((path) => join(KERNEL_DOCS, path));
  const dictionaries = ['gcide', 'wn', 'foldoc'].map((name) => `/usr/share/dictd/${name}.dict.dz`);
  const documents: RichDocument[] = [];
  for (const path of [...dictionaries, ...manual.sort()]) {
    // WordNet has no blank lines: an entry starts at each line that is not indented.
    for (const paragraph of unzip(path).split(path.includes('/wn.') ? /\n(?=\S)/ : /\n\s*\n/)) {
      if (plainWords(paragraph).length < 4) continue;
      const id = String(documents.length + 1);
      const hash = crc32(id);
      const chunks = paragraph.trim().split(/\s+/);
      documents.push({
        id,
        title: chunks.slice(0, TITLE_WORDS).join(' '),
        body: chunks.slice(TITLE_WORDS).join(' '),
        section: `s${hash % 60}`,
        priority: `p${(hash >>> 16) % 5}`,
        size: hash % 20000,
      });
    }
  }
  return documents;
}
