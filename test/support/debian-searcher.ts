/** Opens the index at the path in its argument, runs the searches on its standard input, and prints their counts. */
import { json } from 'node:stream/consumers';
import { SearchConnection } from 'xapling';

/** One search: its filters are joined by AND. */
export interface DebianSearch {
  readonly word?: string;
  readonly section?: string;
  readonly withoutTag?: string;
  readonly size?: readonly [number | null, number | null];
  readonly refine?: Readonly<Record<string, readonly string[]>>;
}

const searches = (await json(process.stdin)) as DebianSearch[];
const conn = await SearchConnection.open(process.argv[2]);
const answers = [];
for (const { word, section, withoutTag, size, refine } of searches) {
  let query = word ? conn.queryParse(`"${word}"`) : conn.queryAll();
  if (section) query = conn.queryFilter(query, conn.queryFacet('section', section));
  if (withoutTag) query = conn.queryFilter(query, conn.queryFacet('tags', withoutTag), { exclude: true });
  if (size) query = conn.queryFilter(query, conn.queryRange('size', ...size));
  const { matchesEstimated, facets } = await conn.search(query, { facets: true, refine, maxFacetValues: Infinity });
  answers.push({ unrefined: await conn.count(query), total: matchesEstimated, facets });
}
await conn.close();
process.stdout.write(JSON.stringify(answers));
