import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as orm from 'xapling';
import * as core from 'xapling/core';
import * as web from 'xapling/web';
import { ROOT } from './support/locations.js';

const page = readFileSync(join(ROOT, 'docs', 'limits.md'), 'utf8');

const sources = readdirSync(join(ROOT, 'packages')).flatMap((name) => {
  const folder = join(ROOT, 'packages', name, 'src');
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.ts') && !path.endsWith('.test.ts'))
    .map((path) => readFileSync(join(folder, path), 'utf8'));
});

/** A code is the first constant that an error is made with, or the `code` of an answer or a warning. */
const CODE = /(?<=(?:\bsuper|\bnew \w*Error)\(\s*(?:status, )?'|\bcode: ')[A-Z][A-Z_]+(?=')/g;
const distinct = (codes: readonly string[]) => [...new Set(codes)].sort();

test('the page on errors lists the codes that the source has, and no others', () => {
  const firstCells = page.slice(0, page.indexOf('\n## Limits')).match(/^\|[^|]+/gm) ?? [];
  const listed = [...(firstCells.join().match(/(?<=`)[A-Z_]+(?=`)/g) ?? []), ...(page.match(/XAPLING_[A-Z_]+/g) ?? [])];
  expect(listed).toContain('DUPLICATE_ID');
  expect(distinct(listed)).toEqual(distinct(sources.flatMap((text) => text.match(CODE) ?? [])));
});

test('it names every error class that is exported', () => {
  const classes = Object.keys({ ...orm, ...core, ...web }).filter((name) => name.endsWith('Error'));
  expect(classes).toContain('RequestError');
  expect(classes.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
