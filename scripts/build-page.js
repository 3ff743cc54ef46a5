// Puts the files that the search page loads into dist/web/assets. InstantSearch's bundle is copied in, so that the
// package does not depend on its whole tree.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import process from 'node:process';

const ASSETS = 'dist/web/assets';
/** Dependencies of InstantSearch that its bundle does not hold. */
const NOT_BUNDLED = /^(@types\/|react$|search-insights$)/;

const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** The folders of a package and of all that it depends on. */
function withDependencies(folder, found = new Set()) {
  if (found.has(folder)) return found;
  found.add(folder);
  const places = createRequire(join(folder, 'package.json'));
  for (const name of Object.keys(manifestOf(folder).dependencies ?? {}).filter((name) => !NOT_BUNDLED.test(name))) {
    const place = places.resolve.paths(`${name}/`).find((modules) => existsSync(join(modules, name)));
    withDependencies(realpathSync(join(place, name)), found);
  }
  return found;
}

function notice(folder) {
  const { name, license } = manifestOf(folder);
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `===== ${name} =====\n\n${file ? readFileSync(join(folder, file), 'utf8').trim() : `Licence: ${license}`}\n`;
}

process.chdir(join(import.meta.dirname, '..'));
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const { status } = spawnSync(process.execPath, [tsc, '-p', 'packages/web/page'], { stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);

const library = realpathSync('node_modules/instantsearch.js');
writeFileSync(join(ASSETS, 'page.css'), readFileSync('packages/web/page/page.css'));
writeFileSync(join(ASSETS, 'instantsearch.js'), readFileSync(join(library, 'dist/instantsearch.production.min.js')));
writeFileSync(
  join(ASSETS, 'instantsearch-licences.txt'),
  [...new Set([...withDependencies(library)].map(notice))].join('\n'),
);
