// The build replaces this module with one that holds the files' text, so that a bundle needs nothing beside it. What
// stands here serves the sources when they run unbuilt, as in the tests.
import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';

const FOLDER = join(import.meta.dirname, '../../../../dist/web/assets');

/** The text of the page's scripts and styles, by name. */
export const ASSET_FILES: ReadonlyMap<string, string> = new Map(
  readdirSync(FOLDER, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.includes('.'))
    .map((name) => [name.replaceAll(sep, '/'), readFileSync(join(FOLDER, name), 'utf8')]),
);
