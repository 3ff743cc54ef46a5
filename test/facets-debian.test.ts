import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { defineSchema, IndexerConnection, type RangeFacet, type ValueFacet } from 'xapling';
import type { DebianSearch } from './support/debian-searcher.js';
import { describeWith, ROOT, sharedData } from './support/requirements.js';
import { temporaryFile } from './support/temporary-folder.js';

interface Package {
  id: string;
  title: string;
  body: string;
  section: string;
  priority: string;
  source: string;
  tags: string[];
  size: number;
}

const LABELS = ['section', 'priority', 'source', 'tags'] as const;
type Label = (typeof LABELS)[number];
type Answer = { unrefined: number; total: number; facets: Record<Label, ValueFacet> & { size: RangeFacet } };

const debian = defineSchema({
  name: 'package',
  id: 'id',
  fields: {
    title: { INDEX_FREETEXT: { weight: 3, language: 'en' } },
    body: { INDEX_FREETEXT: { language: 'en' }, store: false },
    section: { FACET: true },
    priority: { FACET: true },
    source: { FACET: true },
    tags: { type: 'string[]', FACET: { separator: '::' } },
    size: { type: 'number', SORTABLE: true, FACET: true },
  },
});

const SEARCHES: DebianSearch[] = [
  {},
  { section: 'games' },
  { size: [100, 5000], withoutTag: 'role::shared-lib' },
  { word: 'chess' },
  { word: 'spreadsheet', size: [null, 1000], refine: { section: ['python', 'perl', 'none'] } },
  { refine: { section: ['net', 'mail'], tags: ['interface', 'role::program'], priority: ['optional'] } },
];

function labelsOf(record: Package, field: Label): string[] {
  if (field !== 'tags') return [record[field]];
  const levels = record.tags.flatMap((tag) => tag.split('::').map((_, i, parts) => parts.slice(0, i + 1).join('::')));
  return [...new Set(levels)];
}

function matches(record: Package, { word, section, withoutTag, size }: DebianSearch): boolean {
  return (
    (!word || new RegExp(`(?<![a-z0-9])${word}(?![a-z0-9])`, 'i').test(`${record.title} ${record.body}`)) &&
    (!section || record.section === section) &&
    (!withoutTag || !record.tags.includes(withoutTag)) &&
    (!size || (record.size >= (size[0] ?? -Infinity) && record.size <= (size[1] ?? Infinity)))
  );
}

const passes = (record: Package, { refine = {} }: DebianSearch, except?: Label) =>
  LABELS.every(
    (field) => field === except || (refine[field]?.some((v) => labelsOf(record, field).includes(v)) ?? true),
  );

describeWith('shared', "all of Debian's packages, reopened in a new process", () => {
  let records: Package[];
  let answers: Answer[];

  beforeAll(async () => {
    const lines = gunzipSync(readFileSync(sharedData('debian.jsonl.gz')))
      .toString()
      .trim()
      .split('\n');
    records = lines.map((line) => JSON.parse(line) as Package);
    const path = temporaryFile();
    const indexer = await IndexerConnection.open(path, debian);
    await indexer.addAll(records);
    await indexer.close();
    const output = execFileSync(process.execPath, ['--import', 'tsx', 'test/support/debian-searcher.ts', path], {
      cwd: ROOT,
      input: JSON.stringify(SEARCHES),
      maxBuffer: 2 ** 28,
    });
    answers = JSON.parse(output.toString()) as Answer[];
  }, 300_000);

  test('every record is there', () => {
    expect(answers[0].total).toBe(63_436);
  });

  test.each(SEARCHES)('totals and counts equal array filters for %j', (search) => {
    const { unrefined, total, facets } = answers[SEARCHES.indexOf(search)];
    const matching = records.filter((record) => matches(record, search));
    const refined = matching.filter((record) => passes(record, search));
    expect(refined.length).toBeGreaterThan(0);
    expect([unrefined, total]).toEqual([matching.length, refined.length]);

    for (const field of LABELS) {
      const counts = new Map(search.refine?.[field]?.map((value) => [value, 0]));
      for (const record of matching.filter((one) => passes(one, search, field))) {
        for (const value of labelsOf(record, field)) counts.set(value, (counts.get(value) ?? 0) + 1);
      }
      const expected = [...counts].sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1));
      expect(facets[field].values.map(({ value, count }) => `${value},${count}`)).toEqual(expected.map(String));
    }

    const sizes = refined.map(({ size }) => size).sort((a, b) => a - b);
    const { ranges, stats } = facets.size;
    expect(stats).toEqual({ min: sizes[0], max: sizes.at(-1) });
    expect(ranges.reduce((sum, { count }) => sum + count, 0)).toBe(total);
    for (const { min = NaN, max = NaN, count } of ranges) {
      expect(count).toBe(sizes.filter((size) => size >= min && size <= max).length);
    }
  });
});
