import { expect, test } from 'vitest';
import { defineSchema, IndexerConnection } from 'xapling';
import { Random } from './support/random.js';

const item = defineSchema({
  name: 'item',
  id: 'id',
  fields: {
    text: { INDEX_FREETEXT: true },
    colour: { FACET: true, COLLAPSE: true },
    tags: { type: 'string[]', FACET: true },
    shelf: { type: 'string[]', FACET: { separator: '/' } },
    sale: { type: 'boolean', FACET: true },
    price: { type: 'number', FACET: true, SORTABLE: true },
    sizes: { type: 'number[]', FACET: true },
    added: { type: 'date', FACET: true, timeZone: 'Europe/Oslo' },
  },
});

type Scalar = string | number | boolean | Date;
type Bounds = { min?: number | Date; max?: number | Date; above?: number | Date; below?: number | Date };
type Choice = Scalar | Bounds;
type Facet = (typeof FACETS)[number];
type Item = { text: string } & Partial<Record<Facet, Scalar | Scalar[]>>;
type Refine = Partial<Record<Facet, Choice[]>>;

const FACETS = ['colour', 'tags', 'shelf', 'sale', 'price', 'sizes', 'added'] as const;
const RANGED = ['price', 'sizes', 'added'] as const;
const WORDS = ['oak', 'pine', 'table', 'chair', 'lamp', 'rug'];
const LABELS = ['Red', 'RED', 'red', '', 'a/b', '__proto__', 'constructor', 'é', 'e\u0301', '1', '😀', 'x y', '\uffff'];

function makers(random: Random): Record<Facet, () => Scalar> {
  return {
    colour: () => random.zipf(LABELS),
    tags: () => random.zipf(LABELS),
    shelf: () => random.array(random.int(1, 3), () => random.pick(['a', 'b', 'ab'])).join('/'),
    sale: () => random.chance(0.3),
    price: () => random.int(-20, 400) / 4,
    sizes: () => random.int(0, 30),
    added: () => new Date(Date.UTC(2023, 10, 1) + random.int(0, 800) * 6 * 3_600_000),
  };
}

function randomItem(random: Random): Item {
  const made: Item = { text: random.array(random.int(1, 4), () => random.zipf(WORDS)).join(' ') };
  for (const [facet, make] of Object.entries(makers(random))) {
    const isArray = ['tags', 'shelf', 'sizes'].includes(facet);
    if (random.chance(0.85)) made[facet as Facet] = isArray ? random.array(random.int(0, 3), make) : make();
  }
  return made;
}

function randomRefine(random: Random): Refine {
  const make = makers(random);
  const choice = (facet: Facet): Choice => {
    if (!RANGED.some((name) => name === facet) || random.chance(0.2)) return make[facet]();
    const ends = [random.pick(['min', 'above']), random.pick(['max', 'below'])];
    return Object.fromEntries(random.sample(ends, random.int(1, 2)).map((end) => [end, make[facet]()]));
  };
  const facets = random.sample(FACETS, random.int(0, 3));
  return Object.fromEntries(facets.map((facet) => [facet, random.array(random.int(0, 3), () => choice(facet))]));
}

const isBounds = (choice: Choice): choice is Bounds => typeof choice === 'object' && !(choice instanceof Date);

function valuesOf(entity: Item, facet: Facet): Scalar[] {
  const values = [entity[facet] ?? []].flat();
  if (facet !== 'shelf') return values;
  return values.flatMap((path) =>
    String(path)
      .split('/')
      .map((_, i, parts) => parts.slice(0, i + 1).join('/')),
  );
}

function holds(entity: Item, facet: Facet, choice: Choice): boolean {
  return valuesOf(entity, facet).some((value) => {
    if (!isBounds(choice)) return value.valueOf() === choice.valueOf();
    const { min = -Infinity, max = Infinity, above = -Infinity, below = Infinity } = choice;
    return +value >= +min && +value <= +max && +value > +above && +value < +below;
  });
}

const passes = (entity: Item, refine: Refine, except?: Facet) =>
  FACETS.every(
    (facet) => facet === except || !refine[facet]?.length || refine[facet].some((one) => holds(entity, facet, one)),
  );

function expectedValues(entities: Item[], facet: Facet, choices: Choice[], limit: number) {
  const selected = choices.filter((choice): choice is Scalar => !isBounds(choice));
  const seen = [...entities.flatMap((entity) => valuesOf(entity, facet)), ...selected];
  return [...new Map(seen.map((value) => [value.valueOf(), value])).values()]
    .map((value) => ({
      value,
      count: entities.filter((entity) => holds(entity, facet, value)).length,
      selected: selected.some((choice) => choice.valueOf() === value.valueOf()),
    }))
    .sort((a, b) => b.count - a.count || (a.value < b.value ? -1 : 1))
    .filter((entry, rank) => rank < limit || entry.selected);
}

test.each(Array.from({ length: 10 }, (_, seed) => seed))('facets equal brute force, with seed %i', async (seed) => {
  const random = new Random(seed);
  const shards = random.array(random.pick([1, 1, 3]), () => ':memory:');
  await using indexer = await IndexerConnection.open(shards, item);
  await indexer.flush();
  await using conn = await indexer.searcher();
  const live = new Map<number, Item>();

  for (let stage = 0; stage < 4; stage++) {
    const flushChance = random.pick([0, 0.03, 0.3]);
    for (let change = random.pick([3, 40, 150]); change > 0; change--) {
      const id = random.int(0, 120);
      const made = randomItem(random);
      const old = live.get(id);
      if (random.chance(0.2)) {
        live.delete(id);
        await indexer.delete(id);
      } else if (old && random.chance(0.4)) {
        const facet = random.pick(FACETS);
        live.set(id, { ...old, [facet]: made[facet] });
        await indexer.update(id, { [facet]: made[facet] ?? null });
      } else {
        live.set(id, made);
        await indexer.replace({ id, ...made } as never);
      }
      if (random.chance(flushChance)) await indexer.flush();
    }
    await indexer.flush();
    if (random.chance(0.2)) await indexer.compact();
    await conn.reopen();

    for (let round = 0; round < 10; round++) {
      const words = random.sample(WORDS, random.int(0, 2));
      const query = words.length > 0 ? conn.queryParse(words.join(' '), { defaultOp: 'or' }) : conn.queryAll();
      const matching = [...live].filter(([, { text }]) => !words.length || words.some((word) => text.includes(word)));
      const refine = randomRefine(random);
      const maxFacetValues = random.pick([1, 4, Infinity]);
      const sortBy = random.pick([undefined, '-price'] as const);
      const limit = random.pick([0, 3, 200]);
      const results = await conn.search(query, {
        facets: true,
        refine: refine as never,
        maxFacetValues,
        sortBy,
        limit,
      });

      const context = JSON.stringify({ stage, words, refine });
      const ids = matching.filter(([, entity]) => passes(entity, refine)).map(([id]) => id);
      expect([results.matchesEstimated, results.estimateIsExact], context).toEqual([ids.length, true]);
      expect(results.hits.filter(({ id }) => ids.includes(Number(id))).length).toBe(Math.min(limit, ids.length));

      const counted = (facet: Facet) => matching.map(([, entity]) => entity).filter((e) => passes(e, refine, facet));
      for (const facet of FACETS) {
        const expected = expectedValues(counted(facet), facet, refine[facet] ?? [], maxFacetValues);
        expect(results.facets[facet].values, `${facet} ${context}`).toEqual(expected);
      }

      for (const facet of RANGED) {
        const { ranges, selectedRanges, stats } = results.facets[facet];
        const entities = counted(facet);
        const values = entities.flatMap((entity) => valuesOf(entity, facet)).sort((a, b) => +a - +b);
        expect(stats).toEqual({ min: values.at(0), max: values.at(-1) });
        expect(
          values.filter((v) => ranges.filter((r) => holds({ text: '', [facet]: v }, facet, r)).length !== 1),
        ).toEqual([]);
        expect(selectedRanges).toMatchObject(refine[facet]?.filter(isBounds) ?? []);
        for (const range of [...ranges, ...selectedRanges]) {
          expect(range.count, context).toBe(entities.filter((entity) => holds(entity, facet, range)).length);
        }

        if (ranges.length === 0) continue;
        const range = random.pick<(typeof ranges)[number]>(ranges);
        const sent = JSON.parse(JSON.stringify(range));
        const again = await conn.search(query, { facets: [facet], refine: { ...refine, [facet]: sent } as never });
        expect(again.matchesEstimated, context).toBe(range.count);
        expect(again.facets[facet].ranges.filter(({ selected }) => selected)).toEqual([{ ...range, selected: true }]);
      }

      const facet = random.pick(FACETS);
      const [choice] = randomRefine(random)[facet] ?? [makers(random)[facet]()];
      if (choice === undefined) continue;
      expect(await conn.count(conn.queryFilter(query, conn.queryFacet(facet, choice as never)))).toBe(
        matching.filter(([, entity]) => holds(entity, facet, choice)).length,
      );
    }
  }
});
