import { styleText } from 'node:util';
import type { Hit, SearchConnection } from 'xapling';
import type { Package } from './package.js';

const FACETS = ['section', 'license', 'tags'] as const;
const PAGE = { limit: 5, facets: FACETS, maxFacetValues: 5 };

/**
 * Searches for `text` with facet counts, refines by one of the counted values, and finds packages like the best hit.
 * The text is read as a search box would read it, or with `syntax` in the query language.
 */
export async function tour(conn: SearchConnection<Package>, text: string, { syntax = false } = {}): Promise<void> {
  const query = syntax ? conn.queryParse(text) : conn.queryText(text);
  const start = performance.now();
  const { hits, facets, relaxed, matchesEstimated: total } = await conn.search(query, PAGE);
  heading(`Search for "${text}": ${matches(total)} in ${(performance.now() - start).toFixed(0)} ms`);
  const corrected = await conn.spellCorrect(text);
  if (corrected !== text) console.log(`  Did you mean "${printable(corrected)}"?`);
  else if (hits.length === 0) console.log('  Try other words.');
  if (hits.length === 0) return;
  if (relaxed)
    console.log(`  No package has all the words. The first lacks: ${printable(hits[0].missingWords.join(', '))}`);
  for (const hit of hits) {
    showHit(hit);
    showSnippet(hit);
  }

  heading('Facets');
  for (const field of FACETS) {
    const counts = facets[field].values.map(({ value, count }) => `${printable(value)} (${count})`);
    if (counts.length > 0) console.log(`  ${field.padEnd(8)} ${counts.join(', ')}`);
  }

  const choices = FACETS.flatMap((field) => facets[field].values.map((value) => ({ field, ...value })));
  const choice = choices.find(({ count }) => count > 1 && count <= total / 2) ?? choices.at(0);
  if (choice) {
    const refined = await conn.search(query, { ...PAGE, refine: { [choice.field]: choice.value } });
    heading(`Refined to ${choice.field} "${choice.value}": ${matches(refined.matchesEstimated)}`);
    refined.hits.forEach(showHit);
  }

  const best = hits[0].entity.id;
  const similar = await conn.search(conn.querySimilar([best], { excludeSources: true }), {
    limit: 5,
    collapse: 'source',
  });
  heading(`Packages like ${best}`);
  similar.hits.forEach(showHit);
}

function showHit({ rank, entity }: Hit<Package>): void {
  const title = printable(entity.title ?? '');
  const shown = title.length > 80 ? `${title.slice(0, 79)}…` : title;
  console.log(`  ${rank + 1}. ${styled('cyan', printable(entity.id))}  ${shown}`);
}

function showSnippet(hit: Hit<Package>): void {
  const parts = hit.summaryParts('body', { maxLength: 100 });
  const snippet = parts.map(({ text, match }) => styled(match ? 'yellow' : 'dim', printable(text))).join('');
  if (snippet) console.log(`     ${snippet}`);
}

function heading(text: string): void {
  console.log(`\n${styled('bold', printable(text))}`);
}

function matches(count: number): string {
  return count === 1 ? '1 match' : `${count.toLocaleString('en')} matches`;
}

/** Package descriptions are other people's text, and a control character in one could drive the terminal. */
function printable(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, ' ');
}

function styled(style: 'bold' | 'cyan' | 'dim' | 'yellow', text: string): string {
  return process.stdout.isTTY && process.stdout.hasColors() ? styleText(style, text) : text;
}
