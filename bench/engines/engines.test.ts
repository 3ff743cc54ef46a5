import { expect, test } from 'vitest';
import { Random } from '../../test/support/random.js';
import { temporaryFile } from '../../test/support/temporary-folder.js';
import { writeRows, type PlainDocument } from '../corpus/rows.js';
import {
  drawQueries,
  parseClauses,
  SEVEN_KINDS,
  SORT_RANGE,
  type BenchQuery,
  type Clause,
} from '../corpus/workload.js';
import { difference, expectedResult } from '../harness/agreement.js';
import * as fts5 from './fts5.js';
import { TOP, type Answer } from './protocol.js';
import * as xapling from './xapling.js';

const random = new Random(5);
const WORDS = 'the of and or not near cat dog bird fish tree rock rain snow wind fire'.split(' ');
const documents: PlainDocument[] = random.array(300, (n) => ({
  id: `d${n}`,
  text: random.array(random.int(4, 12), () => random.zipf(WORDS)).join(' '),
  section: `s${random.int(1, 15)}`,
  size: random.int(0, 8000),
}));
const queries: BenchQuery[] = [
  ...drawQueries(documents)
    .filter(({ kind }) => SEVEN_KINDS.some((each) => each === kind))
    .slice(0, 140),
  ...['+cat dog', '+cat -dog -fish', '+"the of" +rain', 'snow fire -the'].map((text) => {
    return { kind: 'web-mixed', text, clauses: parseClauses(text, '?') } as const;
  }),
];

function bruteForce({ kind, clauses }: BenchQuery): Answer {
  const [required, optional, excluded] = ['+', '?', '-'].map((sign) => clauses.filter((each) => each.sign === sign));
  const matches = documents.filter(({ text, size }) => {
    const has = ({ words }: Clause) => ` ${text} `.includes(` ${words.join(' ')} `);
    if (kind === 'sort' && (size < SORT_RANGE.min || size > SORT_RANGE.max)) return false;
    return (required.length > 0 ? required.every(has) : optional.some(has)) && !excluded.some(has);
  });
  const facets: Record<string, number> = {};
  for (const { section } of matches) facets[section] = (facets[section] ?? 0) + 1;
  const top = matches.sort((a, b) => b.size - a.size).slice(0, kind === 'count' ? 0 : TOP);
  return { total: matches.length, ids: top.map(({ id }) => id), facets: kind === 'facet' ? facets : undefined };
}

test.each([
  ['Xapling', xapling],
  ['FTS5', fts5],
])("the benchmark's %s engine does the work that each kind of query asks for", async (_, engine) => {
  const [file, target] = [temporaryFile('plain.tsv'), temporaryFile()];
  writeRows(file, documents.map(Object.values));
  await engine.index(file, target);
  const searcher = await engine.open(target);
  const sizeOf = (id: string) => documents[Number(id.slice(1))].size;
  for (const query of queries) {
    const expected = bruteForce(query);
    const name = `${query.kind} ${query.text}`;
    expect(difference(query.kind, await searcher.answer!(query), expected, sizeOf), name).toBeUndefined();
    expect(await searcher.run(query), name).toBe(expectedResult(query.kind, expected.total));
  }
  await searcher.close!();
});
