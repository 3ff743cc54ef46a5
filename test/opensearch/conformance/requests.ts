// Seeded searches of the catalogue. Each is made twice from one seed, once for each connection.
import type { Query, SearchConnection } from 'xapling';
import type { Random } from '../../support/random.js';
import { BRANDS, COLOURS, IDS, MAKERS, PATHS, placeNear, TAGS, WORDS } from './catalogue.js';

type Maker = (conn: SearchConnection, random: Random) => Query;

export function mistyped(random: Random, word: string): string {
  const letters = [...word];
  const at = random.int(0, letters.length - 1);
  const slips = [[], ['e'], [letters[at], 'r']];
  if (random.chance(0.25) && at > 0) return letters.toSpliced(at - 1, 2, letters[at], letters[at - 1]).join('');
  return letters.toSpliced(at, 1, ...random.pick(slips)).join('') || word;
}

const word = (random: Random) => (random.chance(0.5) ? random.zipf(WORDS) : random.pick(WORDS));
const words = (random: Random, count: number) => random.array(count, () => word(random)).join(' ');
const start = (random: Random) => [...word(random)].slice(0, random.int(1, 6)).join('');

function operand(random: Random): string {
  return random.pick([
    () => word(random),
    () => word(random),
    () => `title:${word(random)}`,
    () => `note:"${words(random, 2)}"`,
    () => `"${words(random, 2)}"`,
    () => `"${words(random, random.int(2, 3))}"~${random.int(1, 6)}`,
    () => `"${word(random)} ${start(random)}"*`,
    () => `${word(random)} ${random.pick(['NEAR', 'ADJ'])}/${random.int(1, 5)} ${word(random)}`,
    () => `${start(random)}*`,
    () => `${mistyped(random, word(random))}~${random.pick(['', '1', '2'])}`,
    () => `-${word(random)}`,
    () => `tags:${random.pick(['sale', 'new', 's*', '"a b"'])}`,
    () => `path:"${random.pick(PATHS)}"`,
    () => `price:${random.pick(['>', '<=', '', '..'])}${random.int(0, 90)}`,
    () => `added:${random.pick(['2022', '2023-03', '2022-05..2023'])}`,
  ])();
}

function parsedText(random: Random, depth = 2): string {
  if (depth === 0 || random.chance(0.35)) return operand(random);
  const operator = random.pick([' ', ' ', ' OR ', ' OR ', ' AND ', ' XOR ', ' NOT ']);
  return `(${random.array(random.int(2, 3), () => parsedText(random, depth - 1)).join(operator)})`;
}

export function typedText(random: Random): string {
  const one = () =>
    random.pick([
      () => word(random),
      () => word(random),
      () => word(random),
      () => mistyped(random, word(random)),
      () => word(random) + word(random),
      () => `"${words(random, 2)}"`,
      () => random.pick(['zzzqq', 'muffler', 'moon beam', 'mueller', 'user name', 'internatoinalisat', 'refrigarat']),
    ])();
  return [...random.array(random.int(0, 3), one), random.chance(0.3) ? start(random) : one()].join(' ');
}

const inElement: Maker = (conn, random) =>
  random.pick([
    () => conn.queryField('variants.colour', random.pick(COLOURS)),
    () => conn.queryRange('variants.cost', random.int(0, 10), random.int(8, 20)),
    () =>
      conn.queryParse(`variants.label:(${random.pick([word(random), `"${words(random, 2)}"`, `${start(random)}*`])})`),
    () => conn.queryMissing('variants.colour'),
    () => conn.queryField('fresh', true),
    () => conn.queryComposite(random.pick(['and', 'or'] as const), [inElement(conn, random), inElement(conn, random)]),
    () => conn.queryFilter(inElement(conn, random), inElement(conn, random), { exclude: random.chance(0.5) }),
  ])();

export const filter: Maker = (conn, random) => {
  const ends = { excludeBegin: random.chance(0.3), excludeEnd: random.chance(0.3) };
  const [one, other, third] = random.array(3, () => placeNear(random));
  const box = {
    north: Math.max(one.lat, other.lat),
    south: Math.min(one.lat, other.lat),
    west: one.lon,
    east: other.lon,
  };
  const corners = [
    [0, 0],
    [0.3, 0.1],
    [0.1, 0.4],
    [-0.2, 0.2],
    [0, 0],
  ].map(([lat, lon]) => ({
    lat: Math.min(90, third.lat + lat),
    lon: ((third.lon + lon + 180) % 360) - 180,
  }));
  return random.pick([
    () => conn.queryField('tags', random.sample(TAGS, random.int(1, 3))),
    () => conn.queryField('brand', random.pick(BRANDS)),
    () => conn.queryField('tenant', 'a'),
    () => conn.queryField('price', random.pick([0, -0, 1e21, 0.1 + 0.2, 0.3])),
    () => conn.queryRange('price', random.pick([null, -Infinity, 0, 20]), random.pick([null, Infinity, 0, 60]), ends),
    () => conn.queryRange('sizes', random.int(30, 40), random.int(36, 46), ends),
    () => conn.queryRange('tags', random.pick(TAGS), random.pick([null, ...TAGS]), ends),
    () => conn.queryRange('maker', random.pick(MAKERS), random.pick([null, ...MAKERS]), ends),
    () => conn.queryMissing(random.pick(['brand', 'tags', 'price', 'body', 'place', 'tenant', 'path', 'variants'])),
    () => conn.queryId(random.sample(IDS, 200)),
    () => conn.queryWithin('place', { ...one, radius: random.pick([0, 5000, 30_000, 1.5e7]) }),
    () => conn.queryWithin('place', { box }),
    () => conn.queryWithin('place', { polygon: corners }),
    () => conn.queryNested('variants', inElement(conn, random)),
    () => conn.queryNested('variants', inElement(conn, random)),
  ])();
};

export const parsed: Maker = (conn, random) =>
  conn.queryParse(parsedText(random), {
    defaultOp: random.pick(['and', 'or'] as const),
    partial: random.chance(0.15),
    fuzzy: random.chance(0.1),
  });

export const typed: Maker = (conn, random) => conn.queryText(typedText(random), { partial: random.chance(0.4) });

/** Wraps a query in what applications put around one. */
export function dressed(conn: SearchConnection, random: Random, query: Query): Query {
  if (random.chance(0.3)) query = conn.queryFilter(query, filter(conn, random), { exclude: random.chance(0.2) });
  if (!random.chance(0.2)) return query;
  const boost = random.pick([
    () => conn.queryField('stars'),
    () => conn.queryNear('price', 20, { scale: 5 }),
    () => conn.queryNear('place', placeNear(random), { scale: 5000 }),
    () => conn.queryField('tags', 'sale', { weight: 2 }),
  ])();
  return conn.queryAdjust(query, conn.queryMultweight(boost, 0.5));
}

export function sortBy(random: Random): unknown[] {
  const key = () =>
    random.pick(['', '-']) +
    random.pick(['price', 'sizes', 'added', 'fresh', 'maker', 'tags', 'family', 'variants.cost']);
  return random.array(random.int(1, 2), () =>
    random.chance(0.15) ? { field: 'place', near: placeNear(random) } : key(),
  );
}

export function refine(random: Random): object {
  const choices = {
    brand: random.sample(BRANDS, 2),
    tags: random.sample(TAGS, 4),
    path: random.pick(PATHS),
    price: random.pick([{ min: 10, below: 70 }, { missing: true }]),
    sizes: [{ max: 33 }, 40],
    added: '2023',
    fresh: true,
    'variants.colour': random.sample([...COLOURS, { missing: true }], 2),
    'variants.cost': { min: 5 },
  };
  return Object.fromEntries(random.sample(Object.entries(choices), random.int(0, 3)));
}

export function facets(random: Random): object {
  const more = () => ({ missing: random.chance(0.3), zero: random.chance(0.15) });
  const requests = {
    brand: more(),
    tags: { ...more(), limit: random.int(2, 20) },
    path: more(),
    price: random.chance(0.5) ? true : { ranges: [0, 25, 50], missing: true },
    sizes: random.chance(0.5) ? true : { ranges: [{ max: 40 }, { min: 35 }] },
    added: { interval: random.pick(['year', 'month']) },
    fresh: more(),
    place: { near: placeNear(random), missing: true },
    'variants.colour': more(),
    'variants.cost': { ranges: [5, 15] },
  };
  return Object.fromEntries(random.sample(Object.entries(requests), random.int(1, 4)));
}
