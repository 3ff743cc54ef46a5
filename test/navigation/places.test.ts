import { describe, expect, expectTypeOf, test } from 'vitest';
import { defineSchema, Geo, Id, IndexerConnection, Query, Searchable, Sortable, type Area, type Place } from 'xapling';
import { Random } from '../support/random.js';
import { idsOf, Mirror, pageThrough } from './indexes.js';

const site = defineSchema({
  name: 'site',
  fields: { tenant: { INDEX_EXACT: true }, kind: { FACET: true }, place: { GEO: true } },
});
type Site = { id: number; tenant: string; kind: string; place?: Place | Place[] | undefined };

const SPOTS = [
  [0, 180],
  [0, -180],
  [90, 0],
  [-90, 0],
  [60, 10],
  [-17, 179.9],
  [0, 0],
];
const wrap = (lon: number) => (Math.abs(lon) <= 180 ? lon : lon - Math.sign(lon) * 360);
const rounded = (degrees: number) => Math.round(degrees * 1e5) / 1e5;

/** Places crowd at the date line and the poles, and some coincide. */
function somePlace(random: Random): Place {
  const [lat, lon] = random.pick(SPOTS);
  const spread = random.pick([0, 0.01, 1, 8, 8, 90]);
  const step = () => (random.next() * 2 - 1) * spread;
  const turn = Math.abs(lat) === 90 ? random.int(-180, 180) : step();
  return { lat: rounded(Math.max(-90, Math.min(90, lat + step()))), lon: rounded(wrap(lon + turn)) };
}

/** By the angle between two vectors, which shares no formula with the engine's. */
function metres(a: Place, b: Place): number {
  const [u, v] = [a, b].map(({ lat, lon }) => {
    const [p, q] = [(lat * Math.PI) / 180, (lon * Math.PI) / 180];
    return [Math.cos(p) * Math.cos(q), Math.cos(p) * Math.sin(q), Math.sin(p)];
  });
  const cross = Math.hypot(u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]);
  return 6_371_008.8 * Math.atan2(cross, u[0] * v[0] + u[1] * v[1] + u[2] * v[2]);
}

const placesOf = ({ place }: Site) => [place ?? []].flat();
const nearest = (row: Site, near: Place) => Math.min(...placesOf(row).map((place) => metres(place, near)));

function someArea(random: Random): [Area, (place: Place) => boolean] {
  const centre = somePlace(random);
  if (random.chance(0.4)) {
    const radius = random.pick([0.5, 2000, 150_000, 900_000, 12e6, 30e6]);
    return [{ ...centre, radius }, (place) => metres(place, centre) <= radius];
  }
  if (random.chance(0.5)) {
    const other = somePlace(random);
    const box = {
      north: Math.max(centre.lat, other.lat),
      south: Math.min(centre.lat, other.lat),
      west: centre.lon,
      east: other.lon,
    };
    const east = box.east < box.west ? box.east + 360 : box.east;
    const spans = (lon: number) => [lon - 360, lon, lon + 360].some((one) => one >= box.west && one <= east);
    return [{ box }, ({ lat, lon }) => lat >= box.south && lat <= box.north && (Math.abs(lat) === 90 || spans(lon))];
  }
  // A star around the centre, tested by its winding angle on a map that is centred there.
  const count = random.int(3, 40);
  const corners = random.array(count, (i) => {
    const [angle, reach] = [(2 * Math.PI * (i + random.next() / 3)) / count, 0.5 + random.next() * 9];
    return { lat: Math.max(-79, Math.min(79, centre.lat)) + reach * Math.sin(angle), lon: reach * Math.cos(angle) };
  });
  const polygon = [...corners, corners[0]].map(({ lat, lon }) => ({ lat, lon: wrap(centre.lon + lon) }));
  const winds = ({ lat, lon }: Place) => {
    const angles = corners.map((corner) => Math.atan2(corner.lat - lat, corner.lon - wrap(lon - centre.lon)));
    const turns = angles
      .map((angle, i) => angles[(i + 1) % count] - angle)
      .map((d) => Math.atan2(Math.sin(d), Math.cos(d)));
    return Math.abs(turns.reduce((sum, turn) => sum + turn)) > 1;
  };
  return [{ polygon }, winds];
}

test.each([1, 2, 4])('areas, distances and rings equal brute force (seed %i)', async (seed) => {
  const random = new Random(seed);
  const place = () =>
    random.chance(0.1)
      ? undefined
      : seed < 4 && random.chance(0.3)
        ? random.array(3, () => somePlace(random))
        : somePlace(random);
  await using mirror = await Mirror.open<Site>(site, random, 400, (id) => ({
    id,
    tenant: random.pick(['a', 'b']),
    kind: random.zipf([...'pqrstuvwxyz']),
    place: place(),
  }));
  await mirror.relabel(() => ({ place: place() }));
  await mirror.inEveryState(async (conn, rows) => {
    for (let round = 0; round < 25; round++) {
      const [area, holds] = someArea(random);
      const within = Query.unserialise(conn.queryWithin('place', area).serialise());
      const { hits } = await conn.search(within, { limit: 1000, select: [] });
      expect(idsOf(hits), JSON.stringify(area)).toEqual(idsOf(rows.filter((row) => placesOf(row).some(holds))));
    }
    for (let round = 0; round < 6; round++) {
      const near = somePlace(random);
      const kind = random.pick([undefined, 'p', 'y']);
      const query = kind ? conn.queryField('kind', kind) : conn.queryAll();
      const matching = rows.filter((row) => !kind || row.kind === kind);
      const distances = matching.map((row) => nearest(row, near)).sort((a, b) => a - b);
      const sortBy = { field: 'place', near };
      const all = await conn.search(query, { sortBy, limit: 1000, select: [] });
      const wrong = all.hits.filter(
        (hit, i) =>
          !(hit.distance === undefined ? distances[i] === Infinity : Math.abs(hit.distance - distances[i]) < 0.01),
      );
      expect([all.hits.length, idsOf(wrong)]).toEqual([matching.length, []]);
      expect(idsOf((await conn.search(query, { sortBy, limit: 3, select: [] })).hits)).toEqual(
        idsOf(all.hits.slice(0, 3)),
      );
      expect(idsOf(await pageThrough(conn, query, { sortBy, limit: 37, select: [] }))).toEqual(idsOf(all.hits));

      const edges = [0.5, 100_000, 1e6];
      const ring = { near, min: 0.5, below: 100_000 };
      const inRing = (min: number, below: number) =>
        matching.filter((row) => placesOf(row).some((one) => metres(one, near) >= min && metres(one, near) < below));
      const refined = await conn.search(query, {
        facets: { place: { near, ranges: edges, missing: true } },
        refine: { place: ring },
      });
      const { ranges, missing } = refined.facets.place;
      expect(ranges!.map(({ count }) => count)).toEqual(
        [0, ...edges].map((min, i) => inRing(min, edges[i] ?? Infinity).length),
      );
      expect(ranges!.map(({ selected }) => selected)).toEqual([false, true, false, false]);
      expect([refined.matchesEstimated, missing]).toEqual([
        inRing(0.5, 100_000).length,
        distances.filter((d) => d === Infinity).length,
      ]);

      const boosted = await conn.search(query.adjust(conn.queryNear('place', near, { scale: 5000 })), { limit: 3 });
      boosted.hits.forEach((hit, i) => expect(hit.weight).toBeCloseTo(5000 / (5000 + distances[i]), 5));
    }
  });
});

test('few matches in a large index, which are listed and not put in sets, are counted alike', async () => {
  const random = new Random(2);
  const somewhere = () => ({ lat: rounded(random.next() * 40), lon: rounded(random.next() * 40) });
  await using mirror = await Mirror.open<Site>(
    site,
    random,
    16_000,
    (id) => ({
      id,
      tenant: random.pick(['a', 'b']),
      kind: random.zipf([...'pqrstuvwxyz']),
      place: random.chance(0.1) ? [somewhere(), somewhere()] : somewhere(),
    }),
    20,
  );
  await mirror.inEveryState(async (conn, rows) => {
    for (const radius of [10, 100_000, 205_000, 215_000, 600_000]) {
      const near = { lat: 5 + random.int(0, 5), lon: 20 };
      const inside = rows.filter((row) => nearest(row, near) <= radius);
      const options = { facets: { kind: { missing: true } }, limit: 5, select: [] };
      const results = await conn.search(conn.queryWithin('place', { ...near, radius }), options);
      const counts = new Map(inside.map(({ kind }) => [kind, inside.filter((row) => row.kind === kind).length]));
      expect([idsOf(results), results.matchesEstimated, results.estimateIsExact]).toEqual([
        idsOf(inside.slice(0, 5)),
        inside.length,
        true,
      ]);
      expect(new Map(results.facets.kind.values.map(({ value, count }) => [value, count]))).toEqual(counts);
    }
  });
});

describe('a model with a place', () => {
  @Searchable('shop')
  class Shop {
    @Id() id!: string;
    @Geo() place!: Place;
    @Sortable({ type: 'number' }) price!: number;
    @Sortable({ type: 'date' }) opened!: Date;
  }
  const oslo = { lat: 59.9139, lon: 10.7522 };
  async function open() {
    const indexer = await IndexerConnection.open(':memory:', Shop);
    await indexer.add({ id: 'oslo', place: oslo, price: 20, opened: '2024-03-31' });
    await indexer.add({ id: 'bergen', place: { lat: 60.3913, lon: 5.3221 }, price: 25, opened: '2024-02-29' });
    await indexer.add({ id: 'pole', place: { lat: 89.5, lon: -120 }, price: 5 });
    await indexer.flush();
    return indexer;
  }

  test('gives distances in metres, and weights that halve at the scale', async () => {
    await using indexer = await open();
    await using conn = await indexer.searcher();
    const { hits, facets } = await conn.search(conn.queryAll(), {
      sortBy: { field: 'place', near: oslo },
      facets: { place: { near: oslo } },
    });
    expect(hits.map(({ distance }) => Math.round(distance! / 1000))).toEqual([0, 305, 3382]);
    expect(hits[0].entity.place).toEqual(oslo);
    expectTypeOf(facets.place.ranges[0].near).toEqualTypeOf<Place>();
    expect(await conn.count(conn.queryAll(), { refine: { place: facets.place.ranges[0] } })).toBe(1);
    const weights = async (query: Query) => (await conn.search(query.toJSON())).hits.map(({ weight }) => weight);
    expect(await weights(conn.queryNear('price', 20, { scale: 5 }))).toEqual([1, 0.5, 0.25]);
    expect(await weights(conn.queryNear('opened', '2024-03', { scale: 86_400_000 }))).toEqual([1, 0.5]);
  });

  test('sorts a document with a great many places by its nearest', async () => {
    await using indexer = await open();
    const route = Array.from({ length: 30_000 }, (_, i) => ({ lat: 59.9 - i / 1e4, lon: 10.7522 }));
    await indexer.add({ id: 'route', place: route as never });
    await indexer.flush();
    await using conn = await indexer.searcher();
    const { hits } = await conn.search(conn.queryAll(), { sortBy: { field: 'place', near: oslo }, select: [] });
    expect(hits.map(({ id, distance }) => `${id} ${Math.round(distance! / 1000)}`).slice(0, 3)).toEqual([
      'oslo 0',
      'route 2',
      'bergen 305',
    ]);
  });

  test('takes a ring round the Earth to enclose the nearer pole', async () => {
    await using indexer = await open();
    await using conn = await indexer.searcher();
    const polygon = [0, 120, -120, 0].map((lon) => ({ lat: 80, lon }));
    expect(idsOf(await conn.search(conn.queryWithin('place', { polygon })))).toEqual(['pole']);
  });

  test('refuses what is no place or area, and loses nothing', async () => {
    await using indexer = await open();
    await indexer.add({ id: 'kept', place: oslo });
    const add = (place: unknown) => indexer.add({ id: 'bad', place: place as Place });
    await expect(add({ lat: 151.2, lon: -33.9 })).rejects.toThrow(
      /Shop "bad": place has the number 151.2 as its lat.*swapped/,
    );
    await expect(add({ lat: 1, lng: 2 })).rejects.toThrow(/undefined as its lon/);
    await expect(add([10, 59])).rejects.toThrow(/holds places/);
    await indexer.flush();
    await using conn = await indexer.searcher();
    expect([await conn.hasDocument('kept'), await conn.hasDocument('bad')]).toEqual([true, false]);

    const within = (area: unknown) => () => conn.queryWithin('place', area as Area);
    const corners = [oslo, { lat: 0, lon: 0 }, { lat: 0, lon: 20 }, { lat: 5, lon: 25 }];
    expect(within({ lat: 0, lon: 181, radius: 1 })).toThrow(/lon must be a number from -180 to 180/);
    expect(within({ ...oslo, radius: -1 })).toThrow(/radius must be/);
    expect(within({ ...oslo, radius: 5, unit: 'km' })).toThrow(/property of a circle.*"unit"/);
    expect(() => conn.queryRange('place', null, null)).toThrow(/Use queryWithin/);
    expect(within(oslo)).toThrow(/radius in metres/);
    expect(within({ box: { north: 1, south: 2, east: 1, west: 0 } })).toThrow(/south, 2, above its north/);
    expect(within({ polygon: corners })).toThrow(/polygon is open/);
    expect(within({ polygon: new Array(20_000).fill(oslo) })).toThrow(/limit is 10000/);
    expect(() => conn.queryWithin('price', { ...oslo, radius: 1 })).toThrow(/holds no places/);
    expect(() => conn.queryNear('price', 1, { scale: 0 })).toThrow(/above 0/);
    await expect(conn.search(conn.queryAll(), { sortBy: 'place' })).rejects.toThrow(/sorted by distance/);
  });
});
