// Puts the files that the search page loads into dist/web/assets. InstantSearch's bundle is copied in, so that the
// package does not depend on its whole tree.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { compile, manifestOf, write } from './files.js';
import { licencesOf } from './licences.js';

/** Dependencies of InstantSearch that its bundle does not hold. */
const NOT_BUNDLED = /^(@types\/|react$|search-insights$)/;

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

/** Returns the text of each file, by its name. */
export async function buildPage() {
  const library = realpathSync('node_modules/instantsearch.js');
  const assets = await compile('packages/web/page');
  const styles = ['page', 'cards'].map((name) => readFileSync(`packages/web/page/${name}.css`, 'utf8'));
  assets.set('page.css', styles.join('\n'));
  assets.set('instantsearch.js', readFileSync(join(library, 'dist/instantsearch.production.min.js'), 'utf8'));
  assets.set('instantsearch-licences.txt', licencesOf(withDependencies(library)));
  for (const [name, text] of assets) write(join('dist/web/assets', name), text);
  return assets;
}
