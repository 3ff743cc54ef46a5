import { expect, test } from 'vitest';
import { Document, Enquire, Query, QueryParser, UnitRangeProcessor, WritableDatabase } from 'xapling/core';
import { Random } from '../support/random.js';

test.each([1, 2])('? and * anywhere in a word match what a regular expression does (seed %i)', async (seed) => {
  const random = new Random(seed);
  const letters = (from: string, most: number) =>
    random.array(random.int(1, most), () => random.pick([...from])).join('');
  await using writer = await WritableDatabase.open(seed % 2 ? [':memory:', ':memory:'] : ':memory:');
  const all = random.array(150, (id) => ({ id, body: letters('abж', 5), title: letters('abж', 5) }));
  for (const { id, body, title } of all) {
    const document = new Document();
    document.addTerm(body);
    document.addTerm(`S${title}`);
    await writer.replaceDocument(id, document);
    if (id % 60 === 0) await writer.commit();
  }
  for (const { id } of all) if (id % 9 === 0) await writer.deleteDocument(id);
  await writer.commit();
  const parser = new QueryParser({ flags: { glob: true } }).addPrefix('title', 'S');
  for (let round = 0; round < 80; round++) {
    if (round === 40) await writer.compact();
    const pattern = random.shuffle([...letters('abж', 3), ...letters('*?', 2)]).join('');
    const field = random.pick(['body', 'title'] as const);
    const expression = new RegExp(`^${pattern.replaceAll('*', '.*').replaceAll('?', '.')}$`);
    const query = parser.parseQuery(`${field === 'title' ? 'title:' : ''}${pattern.toUpperCase()}`);
    const { items } = await new Enquire(await writer.view(), Query.unserialise(query.serialise())).getMSet(0, 200);
    const expected = all.filter((row) => row.id % 9 !== 0 && expression.test(row[field]));
    expect(new Set(items.map(({ id }) => id)), pattern).toEqual(new Set(expected.map(({ id }) => id)));
  }
});

test('wildcards with no letter, or without the flag, only part words', () => {
  const plain = String(new QueryParser().parseQuery('gr y'));
  expect(String(new QueryParser().parseQuery('gr?y'))).toBe(plain);
  expect(String(new QueryParser({ flags: { glob: true } }).parseQuery('gr *? y'))).toBe(plain);
});

test.each([
  ['size:500K..2M', Query.valueRange('size', 512_000, 2_097_152)],
  ['size:3..10K', Query.valueRange('size', 3072, 10_240)],
  ['size:..1.5G', Query.valueRange('size', null, 1_610_612_736)],
  ['size:10B..', Query.valueRange('size', 10, null)],
  ['5mm..2m', Query.valueRange('length', 5, 2000)],
  ['size:3K..10', undefined],
  ['size:3..10', undefined],
  ['5mm..2ft', undefined],
])('the range %s is read with its units', (text, expected) => {
  const parser = new QueryParser()
    .addRangeProcessor(new UnitRangeProcessor('size', { prefix: 'size:' }))
    .addRangeProcessor(new UnitRangeProcessor('length', { units: { m: 1000, mm: 1 } }));
  if (expected) expect(String(parser.parseQuery(text))).toBe(String(expected.scale(0)));
  else expect(() => parser.parseQuery(text)).toThrow(/No range processor understands/);
});
