import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Package } from '../package.js';

/** The parts of a package.json that are read. Published manifests hold all sorts, so nothing is taken on trust. */
type Manifest = Partial<Record<'name' | 'description' | 'keywords' | 'license' | 'bin' | 'os' | 'repository', unknown>>;

/** The npm packages installed under `modules`, by npm or by pnpm, with their READMEs. Each name comes once. */
export function* npmPackages(modules: string): Generator<Package> {
  const seen = new Set<string>();
  for (const folder of packageFolders(modules)) {
    const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Manifest;
    const id = text(manifest.name);
    if (!id || seen.has(id)) continue;
    seen.add(id);
    const readme = readdirSync(folder).find((name) => /^readme(\.md|\.markdown|\.txt)?$/i.test(name));
    const keywords = [manifest.keywords].flat().flatMap((keyword) => text(keyword)?.toLowerCase() || []);
    yield {
      id,
      title: text(manifest.description),
      body: readme && plainText(readFileSync(join(folder, readme), 'utf8')),
      section: sectionOf(id, manifest),
      tags: [...new Set(keywords)],
      license: text(manifest.license),
      source: text(manifest.repository) ?? text(Object(manifest.repository).url) ?? id,
      size: Math.ceil(bytesIn(folder) / 1024),
    };
  }
}

/** Links are not followed: pnpm keeps the folders that they lead to under `.pnpm`. */
function* packageFolders(parent: string): Generator<string> {
  if (!existsSync(parent)) return;
  for (const entry of readdirSync(parent, { withFileTypes: true })) {
    if (!entry.isDirectory()) continue;
    const folder = join(parent, entry.name);
    if (existsSync(join(folder, 'package.json'))) yield folder;
    else if (entry.name === '.pnpm' || entry.name.startsWith('@')) yield* packageFolders(folder);
    yield* packageFolders(join(folder, 'node_modules'));
  }
}

function text(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

function sectionOf(id: string, manifest: Manifest): string {
  if (id.startsWith('@types/')) return 'types';
  if (manifest.os) return 'platform';
  return manifest.bin ? 'command' : 'library';
}

/** Markdown without its code blocks, badges, addresses and tags, which make poor snippets. */
function plainText(markdown: string): string {
  return markdown
    .replace(/```[^]*?```|!\[[^\]]*\](\([^)]*\)|\[[^\]]*\])|<[^>]*>|^\[[^\]]*\]:.*/gm, ' ')
    .replace(/\[([^\]]*)\](\([^)]*\)|\[[^\]]*\])/g, '$1')
    .replace(/https?:\/\/\S+|^[#>]+|[*`|]+|[-=]{3,}/gm, '')
    .replace(/\s+/g, ' ')
    .trim();
}

function bytesIn(folder: string): number {
  return readdirSync(folder, { withFileTypes: true }).reduce((bytes, entry) => {
    const path = join(folder, entry.name);
    if (entry.isFile()) return bytes + statSync(path).size;
    return entry.isDirectory() && entry.name !== 'node_modules' ? bytes + bytesIn(path) : bytes;
  }, 0);
}
