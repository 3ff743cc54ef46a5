import { expect, it } from 'vitest';
import { Random } from '../../../../test/support/random.js';
import { defineSchema, IndexerConnection } from '../index.js';

const mail = defineSchema({
  name: 'mail',
  fields: {
    body: { INDEX_FREETEXT: true },
    thread: { COLLAPSE: true, INDEX_EXACT: true },
    number: { type: 'number', COLLAPSE: true },
    date: { type: 'number', SORTABLE: true },
    label: { FACET: true },
  },
});

it.each([1, 2, 3])('equals grouping every hit by hand, with %i shards', async (shards) => {
  const random = new Random(shards);
  const rows = random.array(150, (id) => {
    const number = random.chance(0.1) ? undefined : random.int(0, 25);
    const body = random.array(random.int(1, 4), () => random.pick(['x', 'y', 'z', 'w'])).join(' ');
    return { id, body, number, thread: number?.toString(), date: random.int(0, 40), label: random.pick(['a', 'b']) };
  });
  await using indexer = await IndexerConnection.open(
    random.array(shards, () => ':memory:'),
    mail,
  );
  for (const row of rows) await Promise.all([indexer.add(row), random.chance(0.03) && indexer.flush()]);
  for (const { id } of rows.splice(20, 15)) await indexer.delete(id);
  await indexer.flush();
  await using conn = await indexer.searcher();

  for (let round = 0; round < 25; round++) {
    const query = conn.queryParse(random.pick(['x', 'x y', 'z OR w', 'absent']));
    const shared = {
      sortBy: random.pick([undefined, '-date'] as const),
      refine: random.pick([undefined, { label: 'a' }]),
    };
    const [by, offset, maxHits] = [
      random.pick(['thread', 'number'] as const),
      random.int(0, 25),
      random.pick([1, 2, undefined]),
    ];
    const among = random.chance(0.3) ? conn.queryFacet('label', 'a') : undefined;

    const { hits } = await conn.search(query, { ...shared, limit: Infinity });
    const byKey = new Map<unknown, typeof hits>();
    for (const hit of hits) byKey.set(hit.entity[by] ?? hit, [...(byKey.get(hit.entity[by] ?? hit) ?? []), hit]);
    const expected = [...byKey.values()].slice(offset, offset + 8).map((members) => {
      const key = members[0].entity[by];
      const total =
        key === undefined ? 1 : rows.filter((row) => row[by] === key && (!among || row.label === 'a')).length;
      return { key, matched: members.length, total, hits: members.slice(0, maxHits).map(({ id }) => id) };
    });

    const { groups, ...totals } = await conn.searchGroups(query, { ...shared, by, offset, limit: 8, maxHits, among });
    expect(groups.map((group) => ({ ...group, hits: group.hits.map(({ entity }) => entity.id) }))).toEqual(expected);
    expect(totals).toMatchObject({
      groupCount: byKey.size,
      matchCount: hits.length,
      moreGroups: offset + 8 < byKey.size,
    });
  }
});
